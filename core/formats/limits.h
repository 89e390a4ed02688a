#pragma once

#include <cstddef>

namespace gridsplit {

// What the readers accept. Each limit lies well above real use, and input past one is refused at once.

inline constexpr std::size_t kMaxFileBytes = std::size_t{256} << 20;
inline constexpr int kMaxBuses = 1'000'000;
/// Of each kind: units, branches, DC lines, contingencies.
inline constexpr int kMaxElements = 2'000'000;
/// Of all tap changers and switched shunts together.
inline constexpr int kMaxSteps = 10'000'000;
inline constexpr int kMaxTableRows = 5'000'000;
inline constexpr int kMaxTableColumns = 200'000;
/// Brackets within brackets, and blocks within blocks, in a MATPOWER file.
inline constexpr int kMaxNesting = 64;
/// Of an archive, with the archives within it. Each member is held to kMaxFileBytes too.
inline constexpr std::size_t kMaxUnpackedBytes = std::size_t{1024} << 20;
inline constexpr int kMaxArchiveMembers = 10'000;
/// The outermost archive counts as 1.
inline constexpr int kMaxArchiveNesting = 4;
/// Tags and attributes in one XML file.
inline constexpr int kMaxXmlNodes = 30'000'000;

}  // namespace gridsplit
