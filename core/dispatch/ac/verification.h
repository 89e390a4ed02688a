#pragma once

#include "core/dispatch/ac/assessment.h"

namespace gridsplit::acopf {

/// Runs the security analysis on a described dispatch: on the contingencies that the objective leaves out, and on all
/// the others too if the dispatch claims to withstand them. Returns what could not be checked.
std::vector<std::string> verify(const Setup& setup, const Assessor& assessor, const Assessment& at,
                                const RunControl& control, DispatchResult& result);

}  // namespace gridsplit::acopf
