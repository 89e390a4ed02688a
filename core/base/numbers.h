#pragma once

#include <limits>

namespace gridsplit {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// A figure that is not known. JSON shows it as null, and a table as an empty cell.
inline constexpr double kUnknown = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kRadiansPerDegree = 3.14159265358979323846 / 180;

/// A container's size as the int that indexes it.
template <class Container>
constexpr int count(const Container& container) {
    return static_cast<int>(container.size());
}

}  // namespace gridsplit
