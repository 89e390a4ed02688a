#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace gridsplit::estimation {

inline constexpr std::uint64_t kPrime = 2'147'483'647;

/// Columns with their coefficients modulo kPrime, in any order. Those of one column add up.
using ModularRow = std::vector<std::pair<int, std::uint64_t>>;

/// A label for each column, equal for two columns when they are equal in every x with Ax = 0.
/// The arithmetic is exact, so no tolerance decides on the rank.
std::vector<std::uint64_t> nullSpaceLabels(int columns, std::vector<ModularRow> rows);

}  // namespace gridsplit::estimation
