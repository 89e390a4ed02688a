#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/base/numbers.h"

namespace gridsplit::raw {

/// `steps` values from `low` to `high`.
inline std::vector<double> evenSteps(double low, double high, int steps) {
    std::vector<double> values(steps, low);
    for (int i = 1; i < steps; ++i) {
        values[i] = low + (high - low) * i / (steps - 1);
    }
    return values;
}

/// A RAW file stores a setting, which need not lie on a step. Puts it among the rising `steps`, in place of one that
/// differs by rounding alone, and returns its position.
inline int placeAmong(std::vector<double>& steps, double setting) {
    const double rounding = count(steps) > 1 ? 0.01 * (steps.back() - steps.front()) / (count(steps) - 1) : 0;
    auto place = std::lower_bound(steps.begin(), steps.end(), setting - rounding);
    if (place == steps.end() || *place > setting + rounding) {
        place = steps.insert(place, setting);
    }
    *place = setting;
    return static_cast<int>(place - steps.begin());
}

}  // namespace gridsplit::raw
