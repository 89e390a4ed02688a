#pragma once

#include <string>
#include <vector>

#include "core/study/run.h"

namespace gridsplit {

// A gap is something that a run left out and that could hide an alarm. Each is a phrase that can follow "Not checked:".

/// Those that the study reports, and those that lie in its case.
std::vector<std::string> gapsOf(const Run& run);

/// Adds the gaps to the findings' own. Findings that have any, and no alarm, become incomplete and name them first.
void admitGaps(Findings& findings, const std::vector<std::string>& gaps);

/// Ends the verdict with the scope that the user chose, if any.
void nameScope(Findings& findings, const Network& network);

}  // namespace gridsplit
