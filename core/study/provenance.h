#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/study/run.h"

namespace gridsplit {

/// Lower-case hexadecimal, as sha256sum prints it.
std::string sha256(std::string_view bytes);

/// Where a run came from, as text to show.
struct Provenance {
    struct File {
        std::string role;
        std::string name;
        std::int64_t bytes = 0;
        std::string sha256;
    };
    struct Setting {
        std::string name;   ///< The flag, without its dashes.
        std::string value;  ///< "automatic" where the study chose.
    };
    std::vector<File> files;
    std::vector<Setting> options;
    std::string version;
    std::string time;
    std::vector<std::string> changes;  ///< The what-ifs in their order, led by those that came with the state.
};

Provenance provenanceOf(const Run& run);

/// The same as tables: "changes" if there are any, "files", and "settings", which ends with the version and the time.
std::vector<Table> provenanceTables(const Run& run);

}  // namespace gridsplit
