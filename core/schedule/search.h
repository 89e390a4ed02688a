#pragma once

#include "core/admm/convergence.h"
#include "core/schedule/day.h"
#include "core/schedule/diagnosis.h"

namespace gridsplit::scheduling {

/// Proves the day infeasible, or iterates until the best balanced plan and the best dual bound meet.
/// Fills in the result's summary, and the schedule if one was found.
/// Returns why there is none, where that is proven.
std::optional<Obstacle> search(const Day& day, admm::ConvergenceTest& convergence, ScheduleResult& result);

}  // namespace gridsplit::scheduling
