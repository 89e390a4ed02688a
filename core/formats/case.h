#pragma once

#include <string>

#include "core/base/input.h"
#include "core/grid/network.h"

namespace gridsplit {

/// A MATPOWER .m or .mat case or a PSS/E RAW file, told apart by extension or else by content.
/// The network is valid: its bus numbers are distinct, its figures are numbers and its live units have Pmin <= Pmax.
Network readCase(const InputFile& file);

/// A plain MATPOWER version 2 case, from which readCase gives the same network again, bit for bit, but for its
/// warnings. Names, fuels, DC lines and the ids of units and circuits are kept.
std::string writeMatpower(const Network& network);

}  // namespace gridsplit
