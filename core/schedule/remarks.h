#pragma once

#include "core/schedule/day.h"

namespace gridsplit::scheduling {

/// Warns of what in a written answer needs its cause told: prices that ramps make negative, and DC lines that gain
/// power.
void addRemarks(const Day& day, const Plan& plan, ScheduleResult& result);

}  // namespace gridsplit::scheduling
