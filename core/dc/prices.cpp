#include "core/dc/prices.h"

#include <algorithm>

namespace gridsplit::dc {

std::vector<BusPrice> pricesAtBuses(const Model& model, std::span<const Injector> movable,
                                    std::span<const double> islandPrices, std::span<const double> branchWeights,
                                    std::span<const double> loadMw) {
    constexpr double kLeastLoadMw = 1e-12;
    struct Island {
        bool served = false;
        double load = 0;
        double loadCharge = 0;
    };
    const std::vector<int>& islandOfBus = model.islands().ofBus;
    std::vector<Island> islands(islandPrices.size());
    for (const Injector& injector : movable) {
        for (const Terminal& terminal : injector) {
            islands[islandOfBus[terminal.bus]].served = true;
        }
    }
    const std::vector<double> charges = model.weightedSensitivity(branchWeights);
    for (int bus = 0; bus < count(charges); ++bus) {
        if (const int island = islandOfBus[bus]; island >= 0) {
            const double load = std::max(loadMw[bus], kLeastLoadMw);
            islands[island].load += load;
            islands[island].loadCharge += load * charges[bus];
        }
    }
    std::vector<BusPrice> prices(charges.size());
    for (int bus = 0; bus < count(charges); ++bus) {
        if (const int island = islandOfBus[bus]; island >= 0 && islands[island].served) {
            prices[bus] = {islandPrices[island] - charges[bus],
                           islandPrices[island] - islands[island].loadCharge / islands[island].load};
        }
    }
    return prices;
}

}  // namespace gridsplit::dc
