#include "core/schedule/profiles.h"

#include <map>

namespace gridsplit {
namespace {

std::map<int, double> areaLoads(const Network& network) {
    std::map<int, double> loads;
    for (const Bus& bus : network.buses) {
        loads[bus.area] += bus.inService() ? bus.loadMw : 0;
    }
    return loads;
}

}  // namespace

std::vector<double> busLoadsIn(const Network& network, const Profiles& profiles, int period) {
    const double scale = profiles.loadScale.empty() ? 1 : profiles.loadScale[period];
    std::map<int, double> areaScales;
    if (!profiles.areaLoads.empty()) {
        std::map<int, double> caseLoads = areaLoads(network);
        for (const Profile& area : profiles.areaLoads) {
            const double caseLoad = caseLoads[area.target];
            areaScales[area.target] = caseLoad == 0 ? 0 : area.mw[period] / caseLoad;
        }
    }
    std::vector<double> loads;
    loads.reserve(network.buses.size());
    for (const Bus& bus : network.buses) {
        const auto area = areaScales.find(bus.area);
        loads.push_back(bus.inService() ? bus.loadMw * (area == areaScales.end() ? scale : area->second) : 0);
    }
    for (const Profile& bus : profiles.busLoads) {
        loads[bus.target] = network.buses[bus.target].inService() ? bus.mw[period] : 0;
    }
    return loads;
}

}  // namespace gridsplit
