#pragma once

#include <cmath>

#include "core/schedule/bounds.h"

namespace gridsplit::scheduling {

/// Digits far below the solver's accuracy would double the size of the printed result, and the time to write it.
inline double shortened(double value, double perUnit = 1e6) {
    return std::nearbyint(value * perUnit) / perUnit + 0.0;
}

/// Fills in the limits that bind or are exceeded, the load that is shed, and the contingencies that they speak of.
/// Contingencies that take power or split the grid are judged in the state that every study finds after them.
void writeLimits(const Day& day, const Plan& plan, const Duals& duals, ScheduleResult& result);

}  // namespace gridsplit::scheduling
