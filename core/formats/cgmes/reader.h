#pragma once

#include <string>
#include <vector>

#include "core/base/input.h"
#include "core/formats/cgmes/header.h"
#include "core/grid/network.h"

namespace gridsplit {

/// CGMES 2.4.15 or 3.0, from its XML files in any order. Other files among them are passed over.
Network readCgmes(const std::string& caseName, std::vector<InputFile> files);

}  // namespace gridsplit
