#pragma once

#include <string_view>
#include <vector>

namespace gridsplit {

struct EmbeddedFile {
    std::string_view name;
    std::string_view bytes;
};

/// The data files of cases/, by name. The build writes this function.
std::vector<EmbeddedFile> embeddedFiles();

}  // namespace gridsplit
