#pragma once

#include <string>

#include "core/formats/matlab/value.h"
#include "core/grid/network.h"

namespace gridsplit {

/// The case among the variables of a .m or .mat file: the fields of one struct, or loose tables as in version 1.
Network networkFromMatpower(const std::string& fileName, const matlab::Workspace& workspace);

}  // namespace gridsplit
