#pragma once

#include <cstddef>

namespace gridsplit {

// What the readers accept. Each limit lies well above real use, and input past one is refused at once.

inline constexpr std::size_t kMaxFileBytes = std::size_t{256} << 20;
inline constexpr int kMaxBuses = 1'000'000;
/// Of each kind: units, branches, DC lines, contingencies.
inline constexpr int kMaxElements = 2'000'000;
inline constexpr int kMaxTableRows = 5'000'000;
inline constexpr int kMaxTableColumns = 200'000;
/// Brackets within brackets, and blocks within blocks, in a MATPOWER file.
inline constexpr int kMaxNesting = 64;

}  // namespace gridsplit
