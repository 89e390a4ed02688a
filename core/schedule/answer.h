#pragma once

#include "core/schedule/bounds.h"

namespace gridsplit::scheduling {

/// Fills in the costs and the lists of a result from a balanced plan and its prices, and adds the devices' warnings.
void writeAnswer(const Day& day, const Plan& plan, const Duals& duals, ScheduleResult& result);

}  // namespace gridsplit::scheduling
