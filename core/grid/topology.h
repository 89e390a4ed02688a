#pragma once

#include <span>
#include <vector>

#include "core/grid/network.h"

namespace gridsplit {

/// The parts that live AC branches join, numbered in the order of their first buses.
struct Islands {
    std::vector<int> ofBus;      ///< -1 for a bus out of service.
    std::vector<int> reference;  ///< Each island's first reference bus, else its first bus.

    int size() const { return count(reference); }
};

Islands findIslands(const Network& network, std::span<const int> withoutBranches = {});

/// A live branch whose loss splits its island, and the side with fewer buses.
struct Bridge {
    int branch = 0;
    int buses = 0;
    double loadMw = 0;
    double generationMw = 0;
    int end = 0;  ///< The branch's bus on that side.
};

/// In branch order. `outputMw` has one entry for each generator.
std::vector<Bridge> findBridges(const Network& network, std::span<const double> outputMw);

}  // namespace gridsplit
