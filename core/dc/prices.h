#pragma once

#include "core/dc/injectors.h"

namespace gridsplit::dc {

/// $/MWh. Unknown on a bus that is out of service, or in an island where nothing can move.
struct BusPrice {
    double lmp = kUnknown;
    double energy = kUnknown;  ///< The island's load-weighted mean price; its plain mean if it has no load.
    double congestion = kUnknown;
};

/// By bus, from the multipliers of each island's balance and of the limits, summed by branch.
std::vector<double> locationalPrices(const Model& model, std::span<const double> islandPrices,
                                     std::span<const double> branchWeights);

/// `lmps` and `loadMw` are by bus.
std::vector<BusPrice> splitPrices(const Islands& islands, std::span<const Injector> movable,
                                  std::span<const double> lmps, std::span<const double> loadMw);

}  // namespace gridsplit::dc
