#pragma once

#include <string>
#include <vector>

#include "core/base/input.h"
#include "core/grid/network.h"

namespace gridsplit {

/// A MATPOWER .m or .mat case, a PSS/E RAW or RAWX file, a UCTE-DEF file or a CGMES archive, told apart by extension or
/// else by content. The network is valid: its bus numbers are distinct, its figures are numbers and its live units have
/// Pmin <= Pmax.
Network readCase(const InputFile& file);
/// A CGMES case whose boundary set is apart.
Network readCase(const InputFile& file, const InputFile& boundary);

/// What readCase takes: the file at `path`, or else one archive of the CGMES files that the folder holds, or that
/// belong with the loose CGMES file there.
InputFile readCaseFiles(const std::string& path);

/// A plain MATPOWER version 2 case, from which readCase gives the same figures again, bit for bit, but for what
/// lostInMatpower names. Names, fuels, DC lines and the ids of units and circuits are kept.
std::string writeMatpower(const Network& network);
/// A warning for each thing in the network that a MATPOWER case cannot hold.
std::vector<std::string> lostInMatpower(const Network& network);

}  // namespace gridsplit
