#pragma once

#include "core/grid/network.h"

namespace gridsplit {

/// Buses numbered from 1, row by row, each joined to its neighbours in the row and the column.
inline Network latticeGrid(int columns, int rows) {
    Network network;
    for (int bus = 0; bus < columns * rows; ++bus) {
        network.buses.push_back({.number = bus + 1, .loadMw = 10, .baseKv = 220});
        if (bus % columns > 0) {
            network.branches.push_back({.from = bus - 1, .to = bus, .circuit = "1", .x = 0.1, .rateA = 100});
        }
        if (bus >= columns) {
            network.branches.push_back({.from = bus - columns, .to = bus, .circuit = "1", .x = 0.1, .rateA = 100});
        }
    }
    return network;
}

}  // namespace gridsplit
