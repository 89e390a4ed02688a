#pragma once

#include "core/admm/convergence.h"
#include "core/schedule/day.h"

namespace gridsplit::scheduling {

/// Where a solved schedule leaves overloads that only the penalty's size keeps, notes what their cure costs.
void priceTheCure(const Day& day, ScheduleOptions options, const admm::ConvergenceTest& convergence,
                  ScheduleResult& result);

}  // namespace gridsplit::scheduling
