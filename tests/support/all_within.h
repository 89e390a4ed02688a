#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace gridsplit::test {

/// False also when the lengths differ or a value is NaN.
inline bool allWithin(const std::vector<double>& found, const std::vector<double>& expected, double allowed) {
    return std::ranges::equal(found, expected, [allowed](double a, double b) { return std::abs(a - b) < allowed; });
}

}  // namespace gridsplit::test
