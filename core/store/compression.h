#pragma once

#include <string>
#include <string_view>

namespace gridsplit {

/// With Zstandard, and its checksum.
std::string compressed(std::string_view bytes);
/// Empty for bytes that are damaged.
std::string expanded(std::string_view packed);

}  // namespace gridsplit
