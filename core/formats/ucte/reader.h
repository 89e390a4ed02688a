#pragma once

#include <string>
#include <string_view>

#include "core/grid/network.h"

namespace gridsplit {

/// UCTE-DEF, the UCTE data exchange format for load flow, of 2003 or 2007.
Network readUcte(const std::string& fileName, std::string_view text);

}  // namespace gridsplit
