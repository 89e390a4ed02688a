#include "core/grid/energisation.h"

namespace gridsplit {

std::vector<DcFeed> energiseThroughDcLines(const Network& network, const Islands& islands,
                                           const std::vector<bool>& usable, std::vector<bool>& energised) {
    std::vector<DcFeed> feeds;
    const auto feed = [&](int line, int from, int to) {
        const bool isNew = energised[islands.ofBus[from]] && !energised[islands.ofBus[to]];
        if (isNew) {
            energised[islands.ofBus[to]] = true;
            feeds.push_back({islands.ofBus[to], line});
        }
        return isNew;
    };
    for (bool spreading = true; spreading;) {
        spreading = false;
        for (int index = 0; index < count(network.dcLines); ++index) {
            if (const DcLine& line = network.dcLines[index]; usable[index]) {
                spreading |= (line.pMax > 0 || line.pMw > 0) && feed(index, line.from, line.to);
                spreading |= (line.pMin < 0 || line.pMw < 0) && feed(index, line.to, line.from);
            }
        }
    }
    return feeds;
}

std::vector<DcFeed> Energisation::balancingOrder() const {
    std::vector<DcFeed> order(feeds.rbegin(), feeds.rend());
    for (int island = 0; island < islands.size(); ++island) {
        if (std::ranges::find(feeds, island, &DcFeed::island) == feeds.end()) {
            order.push_back({island, -1});
        }
    }
    return order;
}

Energisation findEnergisation(const Network& network) {
    Energisation found{findIslands(network)};
    found.ofIsland.assign(found.islands.size(), false);
    for (const Generator& unit : network.generators) {
        if (network.isLive(unit)) {
            found.ofIsland[found.islands.ofBus[unit.bus]] = true;
        }
    }
    std::vector<bool> live;
    live.reserve(network.dcLines.size());
    for (const DcLine& line : network.dcLines) {
        live.push_back(network.isLive(line));
    }
    found.feeds = energiseThroughDcLines(network, found.islands, live, found.ofIsland);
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
