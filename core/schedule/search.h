#pragma once

#include "core/admm/monitor.h"
#include "core/schedule/day.h"

namespace gridsplit::scheduling {

/// Proves the day infeasible, or iterates until the best balanced plan and the best dual bound meet.
/// Fills in the result's summary, and the schedule if one was found.
void search(const Day& day, admm::Monitor& monitor, ScheduleResult& result);

}  // namespace gridsplit::scheduling
