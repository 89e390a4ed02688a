#pragma once

#include <span>
#include <vector>

#include "core/study/compare.h"

namespace gridsplit {

/// Whether two runs put the same question, by whatever method.
bool sameProblem(const Request& one, const Request& other);

/// A table of the inputs and options in which the runs differ, then one for each figure of their cases and results
/// that differs. Every contender must have a run.
std::vector<Table> differencesOf(std::span<const Contender> contenders);

}  // namespace gridsplit
