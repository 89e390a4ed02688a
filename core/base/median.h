#pragma once

#include <algorithm>
#include <vector>

#include "core/base/numbers.h"

namespace gridsplit {

/// Of at least one value. Of an even number of them, the upper of the two in the middle.
inline double median(std::vector<double> values) {
    std::ranges::nth_element(values, values.begin() + count(values) / 2);
    return values[values.size() / 2];
}

}  // namespace gridsplit
