#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gridsplit::raw {

inline constexpr int kOldestVersion = 29;
inline constexpr int kNewestVersion = 36;

/// A kind of section of a RAW file.
struct SectionKind {
    std::string_view name;  ///< As in RAWX.
    std::string_view title;
    bool isEssential = false;  ///< A file that ends before it is refused.
};

/// The sections of that version after the system-wide data, in their order.
std::vector<const SectionKind*> sectionsOf(int version);
/// The section that a line such as "0 / END OF BUS DATA, BEGIN LOAD DATA" says it ends, or null.
const SectionKind* sectionEndedBy(std::string_view line);
/// The names of a section's fields, as far as they are read, for Section::nameAll.
std::string layoutOf(std::string_view section, int version);

}  // namespace gridsplit::raw
