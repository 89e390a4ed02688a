#include "core/grid/energisation.h"

namespace gridsplit {
namespace {

void energiseThroughDcLines(const Network& network, Energisation& found) {
    const auto feed = [&found](int from, int to) {
        const bool isNew = found.reaches(from) && !found.reaches(to);
        if (isNew) {
            found.ofIsland[found.islands.ofBus[to]] = true;
        }
        return isNew;
    };
    for (bool spreading = true; spreading;) {
        spreading = false;
        for (const DcLine& line : network.dcLines) {
            if (network.isLive(line)) {
                spreading |= (line.pMax > 0 || line.pMw > 0) && feed(line.from, line.to);
                spreading |= (line.pMin < 0 || line.pMw < 0) && feed(line.to, line.from);
            }
        }
    }
}

}  // namespace

Energisation findEnergisation(const Network& network) {
    Energisation found{findIslands(network)};
    found.ofIsland.assign(found.islands.size(), false);
    for (const Generator& unit : network.generators) {
        if (network.isLive(unit)) {
            found.ofIsland[found.islands.ofBus[unit.bus]] = true;
        }
    }
    energiseThroughDcLines(network, found);
    for (const DcLine& line : network.dcLines) {
        found.dcLineRuns.push_back(line.inService && found.reaches(line.from) && found.reaches(line.to));
    }
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (network.buses[bus].inService() && !found.reaches(bus)) {
            found.deadBuses.push_back(bus);
            found.deadLoadMw += network.buses[bus].loadMw;
        }
    }
    return found;
}

Network energisedPart(const Network& network, const Energisation& energisation) {
    Network part = network;
    for (const int bus : energisation.deadBuses) {
        part.buses[bus].type = BusType::Isolated;
    }
    return part;
}

}  // namespace gridsplit
