#pragma once

#include <cmath>
#include <span>
#include <stop_token>
#include <vector>

#include "core/grid/network.h"

namespace gridsplit {

/// A place on the map in any one unit of length, with x to the east and y to the north.
struct Position {
    double x = kUnknown;
    double y = kUnknown;

    bool isKnown() const { return std::isfinite(x) && std::isfinite(y); }
    bool operator==(const Position&) const = default;
};

/// Turns longitudes (x) and latitudes (y) in degrees into km on a plane that is true at their middle.
std::vector<Position> projectDegrees(std::span<const Position> degrees);

/// A position for each bus, the same on every call; empty if stopped.
///
/// `given` is empty or has one entry for each bus. Its known positions are kept, except that buses on one spot are
/// fanned out, and the other buses are set among their neighbours. With fewer than two spots known, the whole network
/// gets a stress layout in which a line is the longer the higher its reactance, and a usual one is about 1 long.
std::vector<Position> layOut(const Network& network, std::span<const Position> given = {},
                             const std::stop_token& stop = {});

}  // namespace gridsplit
