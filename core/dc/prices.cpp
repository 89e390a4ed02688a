// Locational marginal prices, LMP = λ − PTDFᵀμ (Schweppe, Caramanis, Tabors and Bohn, "Spot Pricing of Electricity"),
// split against a load-weighted reference so that the parts do not depend on the reference bus.

#include "core/dc/prices.h"

#include <algorithm>

namespace gridsplit::dc {

std::vector<double> locationalPrices(const Model& model, std::span<const double> islandPrices,
                                     std::span<const double> branchWeights) {
    std::vector<double> prices = model.weightedPtdf(branchWeights);
    for (int bus = 0; bus < count(prices); ++bus) {
        const int island = model.islands().ofBus[bus];
        prices[bus] = island < 0 ? kUnknown : islandPrices[island] - prices[bus];
    }
    return prices;
}

std::vector<BusPrice> splitPrices(const Islands& islands, std::span<const Injector> movable,
                                  std::span<const double> lmps, std::span<const double> loadMw) {
    constexpr double kLeastLoadMw = 1e-12;
    struct Sums {
        bool served = false;
        double load = 0;
        double congestionRent = 0;  ///< Against the reference bus, so that a uniform price has no rounding.
    };
    std::vector<Sums> sums(islands.size());
    for (const Injector& injector : movable) {
        for (const Terminal& terminal : injector) {
            sums[islands.ofBus[terminal.bus]].served = true;
        }
    }
    for (int bus = 0; bus < count(lmps); ++bus) {
        if (const int island = islands.ofBus[bus]; island >= 0) {
            const double load = std::max(loadMw[bus], kLeastLoadMw);
            sums[island].load += load;
            sums[island].congestionRent += load * (lmps[bus] - lmps[islands.reference[island]]);
        }
    }
    std::vector<BusPrice> prices(lmps.size());
    for (int bus = 0; bus < count(lmps); ++bus) {
        if (const int island = islands.ofBus[bus]; island >= 0 && sums[island].served) {
            const double energy = lmps[islands.reference[island]] + sums[island].congestionRent / sums[island].load;
            prices[bus] = {lmps[bus], energy, lmps[bus] - energy};
        }
    }
    return prices;
}

}  // namespace gridsplit::dc
