#pragma once

#include <vector>

#include "core/grid/topology.h"

namespace gridsplit {

/// An island with no unit, and the DC line that energises it.
struct DcFeed {
    int island = 0;
    int line = 0;
};

/// What is alive, for every study. An island is energised by a unit of its own, or by a DC line that can deliver to it
/// from an energised island. A DC line runs only between energised islands.
struct Energisation {
    Islands islands;
    std::vector<bool> ofIsland;
    std::vector<bool> dcLineRuns;
    std::vector<int> deadBuses;  ///< In service, and not energised.
    double deadLoadMw = 0;
    std::vector<DcFeed> feeds;  ///< Each comes after that of the island that it draws on.

    bool reaches(int bus) const { return islands.ofBus[bus] >= 0 && ofIsland[islands.ofBus[bus]]; }
    /// Every island, with its feeder or -1. One that lives on a DC line comes before the one that must give what it
    /// takes.
    std::vector<DcFeed> balancingOrder() const;
};

Energisation findEnergisation(const Network& network);

/// Adds to the `energised` islands those that they feed through the `usable` DC lines.
std::vector<DcFeed> energiseThroughDcLines(const Network& network, const Islands& islands,
                                           const std::vector<bool>& usable, std::vector<bool>& energised);

/// The network with its dead buses out of service, so that Network::isLive() answers for them and their DC lines.
Network energisedPart(const Network& network, const Energisation& energisation);

}  // namespace gridsplit
