#include "core/dispatch/present_balance.h"

#include <algorithm>
#include <cmath>

#include "core/security/aftermath.h"

namespace gridsplit {
namespace {

/// A surplus beyond this share of an island's load is not taken for losses.
constexpr double kMostLossShare = 0.1;

struct Island {
    std::vector<int> units;
    double loadMw = 0;
    double surplusMw = 0;
    bool hasResistance = false;
};

std::vector<Island> islandsOf(const Network& network) {
    const Energisation alive = findEnergisation(network);
    std::vector<Island> islands(alive.islands.size());
    const auto islandOf = [&](int bus) -> Island& { return islands[alive.islands.ofBus[bus]]; };
    for (int index = 0; index < count(network.buses); ++index) {
        if (const Bus& bus = network.buses[index]; alive.reaches(index)) {
            islandOf(index).loadMw += std::abs(bus.loadMw);
            islandOf(index).surplusMw -= bus.loadMw + bus.shuntMw;
        }
    }
    for (int index = 0; index < count(network.generators); ++index) {
        if (const Generator& unit = network.generators[index]; network.isLive(unit)) {
            islandOf(unit.bus).units.push_back(index);
            islandOf(unit.bus).surplusMw += unit.pMw;
        }
    }
    for (int index = 0; index < count(network.dcLines); ++index) {
        if (const DcLine& line = network.dcLines[index]; alive.dcLineRuns[index]) {
            islandOf(line.from).surplusMw -= line.pMw;
            islandOf(line.from).loadMw += std::abs(line.pMw);
            islandOf(line.to).surplusMw += line.deliveredMw(line.pMw);
        }
    }
    for (const Branch& branch : network.branches) {
        if (network.isLive(branch) && branch.r > 0) {
            islandOf(branch.from).hasResistance = true;
        }
    }
    return islands;
}

}  // namespace

PresentBalance presentBalanceOf(const Network& network) {
    PresentBalance present{.unitLossesMw = std::vector<double>(network.generators.size())};
    std::vector<double> losslessMw(network.generators.size());
    std::ranges::transform(network.generators, losslessMw.begin(), &Generator::pMw);
    for (const Island& island : islandsOf(network)) {
        const bool isLosses =
            island.hasResistance && island.surplusMw > 0 && island.surplusMw <= kMostLossShare * island.loadMw;
        const double leftMw =
            isLosses ? -security::makeUp(network, island.units, -island.surplusMw, losslessMw) : island.surplusMw;
        present.lossesMw += island.surplusMw - leftMw;
        present.mismatchMw += leftMw;
    }
    for (int unit = 0; unit < count(losslessMw); ++unit) {
        present.unitLossesMw[unit] = network.generators[unit].pMw - losslessMw[unit];
    }
    return present;
}

std::vector<double> withPresentLosses(const Network& network, const PresentBalance& present,
                                      std::vector<double> unitMw) {
    for (const Island& island : present.lossesMw > 0 ? islandsOf(network) : std::vector<Island>()) {
        double uncoveredMw = 0;
        for (const int unit : island.units) {
            const double asked = unitMw[unit] + present.unitLossesMw[unit];
            unitMw[unit] = std::min(asked, network.generators[unit].pMax);
            uncoveredMw += asked - unitMw[unit];
        }
        if (uncoveredMw > 0) {
            security::makeUp(network, island.units, uncoveredMw, unitMw);
        }
    }
    return unitMw;
}

}  // namespace gridsplit
