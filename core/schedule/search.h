#pragma once

#include "core/admm/convergence.h"
#include "core/schedule/day.h"

namespace gridsplit::scheduling {

/// Proves the day infeasible, or iterates until the best balanced plan and the best dual bound meet.
/// Fills in the result's summary, and the schedule if one was found.
void search(const Day& day, admm::ConvergenceTest& convergence, ScheduleResult& result);

}  // namespace gridsplit::scheduling
