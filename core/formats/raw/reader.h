#pragma once

#include <string>
#include <string_view>

#include "core/formats/network_builder.h"

namespace gridsplit {

/// PSS/E RAW, versions 29 to 36.
Network readRaw(const std::string& fileName, std::string_view text);
/// PSS/E RAWX, which holds the same records as JSON.
Network readRawx(const std::string& fileName, std::string_view text);

}  // namespace gridsplit
