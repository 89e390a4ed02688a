#include "core/study/case_totals.h"

#include <algorithm>

#include "core/grid/topology.h"

namespace gridsplit {

CaseTotals::CaseTotals(const Network& network) {
    const Islands found = findIslands(network);
    const auto addAt = [&](int bus, const auto& add) {
        add(whole);
        add(areas[network.buses[bus].area]);
        if (found.ofBus[bus] >= 0) {
            add(islands[network.buses[found.reference[found.ofBus[bus]]].number]);
        }
    };
    for (int index = 0; index < count(network.buses); ++index) {
        const Bus& bus = network.buses[index];
        busesOut += bus.inService() ? 0 : 1;
        addAt(index, [&](Totals& totals) {
            ++totals.buses;
            if (bus.inService()) {
                totals.loadMw += bus.loadMw;
                totals.loadMvar += bus.loadMvar;
            }
        });
    }
    for (const Generator& unit : network.generators) {
        addAt(unit.bus, [&](Totals& totals) {
            ++totals.generators;
            if (network.isLive(unit)) {
                totals.generationMw += unit.pMw;
                totals.capacityMw += unit.pMax;
            }
        });
    }
    const auto countOut = [&](const auto& elements) {
        return static_cast<int>(std::ranges::count_if(elements, [&](const auto& one) { return !network.isLive(one); }));
    };
    generatorsOut = countOut(network.generators);
    branchesOut = countOut(network.branches);
    dcLinesOut = countOut(network.dcLines);
}

}  // namespace gridsplit
