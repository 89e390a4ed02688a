#pragma once

#include "core/base/input.h"
#include "core/grid/network.h"

namespace gridsplit {

/// Sets the units' costs, and hasCosts, from a table that gives each unit by `gen` (its row from 1, name or file id)
/// or by `bus` and `id`. A row gives either `c2`, `c1` and `c0` or one point of a curve, `mw` and `cost`. Units that
/// the file leaves out keep the case's costs; where the case has none, leaving out a unit that can move is an
/// InputError. Adds to the network's warnings and omissions. After an error the network is as it was.
void applyCosts(const InputFile& file, Network& network);

}  // namespace gridsplit
