#pragma once

#include "core/base/input.h"
#include "core/grid/contingency.h"
#include "core/grid/network.h"

namespace gridsplit {

/// A PSS/E .con file, a MATPOWER change table or a table of name,kind,bus,to_bus,circuit, told apart by extension or
/// else by content. Each contingency returned has live equipment only, and some. One with an entry that matches nothing
/// or is not supported is left out whole, with a warning and an entry in `notChecked`. A file that leaves no
/// contingency at all is an InputError.
ContingencyList readContingencies(const InputFile& file, const Network& network);

}  // namespace gridsplit
