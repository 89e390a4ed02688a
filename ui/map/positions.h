#pragma once

#include "core/base/input.h"
#include "core/layout/layout.h"

namespace gridsplit {

struct Run;

/// The positions in a file of coordinates, on a plane, for layOut() to complete. Throws InputError.
std::vector<Position> readPositions(const InputFile& file, const Network& network);
/// Likewise those that the case itself gives; none where it places no bus.
std::vector<Position> positionsInCase(const Network& network);
/// A place for every bus of a run's network: by its coordinates if they can be read, and else laid out.
std::vector<Position> positionsOf(const Run& run);

}  // namespace gridsplit
