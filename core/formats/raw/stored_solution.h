#pragma once

#include "core/grid/network.h"

namespace gridsplit::raw {

/// A RAW file does not store what a line-commutated converter draws, but a solved one implies it: it is what the
/// converter's bus lacks at the stored voltages. That replaces the estimate at each bus whose MW balance, which shows
/// that the file is solved. Every DC line in the network must be of that kind.
void adoptStoredConverterMvar(Network& network);

}  // namespace gridsplit::raw
