#pragma once

#include "core/grid/network.h"

namespace gridsplit {

/// Makes the ids of each bus's units, and of each bus pair's circuits, distinct: an empty or repeated one becomes the
/// lowest free number from 1, in file order. Returns how many were repeats.
int completeIds(Network& network);

}  // namespace gridsplit
