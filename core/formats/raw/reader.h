#pragma once

#include <string>
#include <string_view>

#include "core/grid/network.h"

namespace gridsplit {

/// Ends the name of the bus that stands for the star point of a three-winding transformer.
inline constexpr std::string_view kStarPointSuffix = " star point";

/// PSS/E RAW, versions 32 to 35.
Network readRaw(const std::string& fileName, std::string_view text);

}  // namespace gridsplit
