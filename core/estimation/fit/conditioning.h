#pragma once

#include <vector>

#include "core/estimation/fit/meter.h"

namespace gridsplit::estimation {

/// Each step's multiplier update cuts a zero injection's miss by about this factor.
inline constexpr double kZeroInjectionWeight = 200;

/// Raises the sigmas that are too tight for the gain matrix to hold. Returns how many of them belong to readings.
int loosenStiffMeters(const Incidence& incidence, std::vector<Meter>& meters);

}  // namespace gridsplit::estimation
