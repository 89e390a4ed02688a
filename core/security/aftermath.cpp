#include "core/security/aftermath.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::security {
namespace {

constexpr double kBoundlessMw = 1e12;
constexpr double kNegligibleMw = 1e-6;

/// The islands' balance while a contingency takes its course.
class Course {
public:
    Course(const Network& network, const Energisation& intact, const Contingency& contingency,
           const std::vector<int>& cutOff)
        : network_(network),
          intact_(intact),
          isDead_(network.buses.size(), false),
          fails_(network.generators.size(), false),
          deficitMw_(intact.islands.size(), 0),
          units_(intact.islands.size()) {
        for (const int unit : contingency.generators) {
            fails_[unit] = true;
        }
        for (const int bus : cutOff) {
            isDead_[bus] = true;
            const double mw = network.buses[bus].loadMw + network.buses[bus].shuntMw;
            outcome_.loadLostMw += mw;
            deficitMw_[islandOf(bus)] -= mw;
        }
        outcome_.deadBuses = cutOff;
        outcome_.busesCutOff = count(cutOff);
    }

    Aftermath run(std::span<const double> redispatchMw, std::span<const double> plannedSheddingMw) {
        loseUnits(redispatchMw);
        const std::vector<bool> fed = islandsStillFed();
        blackOutAllBut(fed);
        stopDcLines();
        for (int island = 0; island < count(fed); ++island) {
            if (fed[island]) {
                rebalance(island, plannedSheddingMw.empty() ? 0 : plannedSheddingMw[island]);
            }
        }
        return std::move(outcome_);
    }

private:
    int islandOf(int bus) const { return intact_.islands.ofBus[bus]; }

    void loseUnits(std::span<const double> redispatchMw) {
        outcome_.unitMw.assign(network_.generators.size(), 0);
        for (int index = 0; index < count(network_.generators); ++index) {
            const Generator& unit = network_.generators[index];
            if (!network_.isLive(unit)) {
                continue;
            }
            if (fails_[index] || isDead_[unit.bus]) {
                outcome_.lostUnits.push_back(index);
                (unit.pMw >= 0 ? outcome_.generationLostMw : outcome_.loadLostMw) += std::abs(unit.pMw);
            } else {
                units_[islandOf(unit.bus)].push_back(index);
                outcome_.unitMw[index] = unit.pMw + (redispatchMw.empty() ? 0 : redispatchMw[index]);
            }
            deficitMw_[islandOf(unit.bus)] += unit.pMw - outcome_.unitMw[index];
        }
    }

    bool goesOn(int line) const {
        return intact_.dcLineRuns[line] && !isDead_[network_.dcLines[line].from] && !isDead_[network_.dcLines[line].to];
    }

    std::vector<bool> islandsStillFed() const {
        std::vector<bool> fed(units_.size());
        std::transform(units_.begin(), units_.end(), fed.begin(),
                       [](const std::vector<int>& units) { return !units.empty(); });
        std::vector<bool> usable(network_.dcLines.size());
        for (int line = 0; line < count(usable); ++line) {
            usable[line] = goesOn(line);
        }
        energiseThroughDcLines(network_, intact_.islands, usable, fed);
        return fed;
    }

    void blackOutAllBut(const std::vector<bool>& fed) {
        if (fed == intact_.ofIsland) {
            return;
        }
        for (int bus = 0; bus < count(network_.buses); ++bus) {
            if (intact_.reaches(bus) && !fed[islandOf(bus)] && !isDead_[bus]) {
                isDead_[bus] = true;
                outcome_.deadBuses.push_back(bus);
                outcome_.loadShedMw += std::max(0.0, network_.buses[bus].loadMw);
            }
        }
    }

    void stopDcLines() {
        for (int index = 0; index < count(network_.dcLines); ++index) {
            if (const DcLine& line = network_.dcLines[index]; intact_.dcLineRuns[index] && !goesOn(index)) {
                outcome_.stoppedDcLines.push_back(index);
                deficitMw_[islandOf(line.from)] -= line.pMw;
                deficitMw_[islandOf(line.to)] += line.deliveredMw(line.pMw);
            }
        }
    }

    void rebalance(int island, double plannedSheddingMw) {
        const double wanted = deficitMw_[island] - plannedSheddingMw;
        const double left = wanted == 0 ? 0 : makeUp(network_, units_[island], wanted, outcome_.unitMw);
        if (left < -kNegligibleMw) {
            outcome_.surplusMw -= left;
            spill(island, -left);
        }
        if (const double shedMw = plannedSheddingMw + std::max(0.0, left); shedMw > kNegligibleMw) {
            outcome_.loadShedMw += shedMw;
            shed(island, shedMw);
        }
    }

    void spill(int island, double mw) {
        double output = 0;
        for (const int unit : units_[island]) {
            output += std::max(0.0, outcome_.unitMw[unit]);
        }
        for (const int unit : units_[island]) {
            outcome_.unitMw[unit] *= outcome_.unitMw[unit] > 0 ? 1 - mw / output : 1;
        }
    }

    void shed(int island, double mw) {
        double load = 0;
        for (int bus = 0; bus < count(network_.buses); ++bus) {
            load += islandOf(bus) == island && !isDead_[bus] ? std::max(0.0, network_.buses[bus].loadMw) : 0;
        }
        outcome_.servedShare.resize(units_.size(), 1);
        outcome_.servedShare[island] = load > mw ? 1 - mw / load : 0;
    }

    const Network& network_;
    const Energisation& intact_;
    std::vector<bool> isDead_;
    std::vector<bool> fails_;
    std::vector<double> deficitMw_;
    std::vector<std::vector<int>> units_;  ///< Those that go on, by island.
    Aftermath outcome_;
};

}  // namespace

double participationOf(const Generator& unit) {
    return std::clamp(unit.pMax, 0.0, kBoundlessMw);
}

double makeUp(const Network& network, const std::vector<int>& units, double neededMw, std::vector<double>& unitMw) {
    struct Helper {
        int unit;
        double weight;
        double roomMw;
    };
    const double sign = neededMw > 0 ? 1 : -1;
    std::vector<Helper> helpers;
    helpers.reserve(units.size());
    for (const int index : units) {
        const Generator& unit = network.generators[index];
        const double room = sign > 0 ? unit.pMax - unitMw[index] : unitMw[index] - unit.pMin;
        if (room > 0 && participationOf(unit) > 0) {
            helpers.push_back({index, participationOf(unit), room});
        }
    }
    // Each round takes out the units that their share would carry to their limits, which raises the others' shares.
    double left = std::abs(neededMw);
    while (!helpers.empty()) {
        double weight = 0;
        for (const Helper& each : helpers) {
            weight += each.weight;
        }
        const double perWeight = left / weight;
        const auto stopped = std::partition(helpers.begin(), helpers.end(),
                                            [&](const Helper& each) { return each.roomMw > perWeight * each.weight; });
        if (stopped == helpers.end()) {
            for (const Helper& each : helpers) {
                unitMw[each.unit] += sign * perWeight * each.weight;
            }
            return 0;
        }
        for (auto each = stopped; each != helpers.end(); ++each) {
            unitMw[each->unit] += sign * each->roomMw;
            left -= each->roomMw;
        }
        helpers.erase(stopped, helpers.end());
    }
    return sign * left;
}

AftermathFinder::AftermathFinder(const Network& network)
    : network_(network),
      intact_(findEnergisation(network)),
      adjacency_(network),
      cutOffEnds_(network.branches.size(), -1) {
    for (const Bridge& bridge : findBridges(network, std::vector<double>(network.generators.size()))) {
        cutOffEnds_[bridge.branch] = bridge.end;
    }
}

bool AftermathFinder::splits(const Contingency& contingency) const {
    return !busesCutOff(contingency).empty();
}

// Every part holds an end of an opened branch. The largest of an island goes on; on a tie, that with its reference bus.
std::vector<int> AftermathFinder::busesCutOff(const Contingency& contingency) const {
    const std::vector<int>& opened = contingency.branches;
    if (opened.empty() || (opened.size() == 1 && cutOffEnds_[opened[0]] < 0)) {
        return {};
    }
    std::vector<bool> reached(network_.buses.size(), false);
    if (opened.size() == 1 && intact_.reaches(cutOffEnds_[opened[0]])) {
        std::vector<int> cutOff = adjacency_.reachedFrom(cutOffEnds_[opened[0]], opened, reached);
        std::ranges::sort(cutOff);
        return cutOff;
    }
    std::vector<std::vector<int>> largest(intact_.islands.size());
    std::vector<int> cutOff;
    for (const int branch : opened) {
        for (const int end : {network_.branches[branch].from, network_.branches[branch].to}) {
            if (reached[end] || !intact_.reaches(end)) {
                continue;
            }
            const int island = intact_.islands.ofBus[end];
            std::vector<int> part = adjacency_.reachedFrom(end, opened, reached);
            const bool holdsReference = std::ranges::find(part, intact_.islands.reference[island]) != part.end();
            if (part.size() + (holdsReference ? 1 : 0) > largest[island].size()) {
                std::swap(part, largest[island]);
            }
            cutOff.insert(cutOff.end(), part.begin(), part.end());
        }
    }
    std::ranges::sort(cutOff);
    return cutOff;
}

Aftermath AftermathFinder::after(const Contingency& contingency, std::span<const double> redispatchMw,
                                 std::span<const double> plannedSheddingMw) const {
    const std::vector<int> cutOff = busesCutOff(contingency);
    if (cutOff.empty() && contingency.generators.empty() && redispatchMw.empty() && plannedSheddingMw.empty()) {
        return {};
    }
    return Course(network_, intact_, contingency, cutOff).run(redispatchMw, plannedSheddingMw);
}

Network networkAfter(const Network& network, const Contingency& contingency, const Aftermath& aftermath) {
    Network after = network;
    if (!aftermath.servedShare.empty()) {
        const Islands islands = findIslands(network);
        for (int index = 0; index < count(after.buses); ++index) {
            if (Bus& bus = after.buses[index]; bus.inService() && bus.loadMw > 0) {
                bus.loadMw *= aftermath.servedShare[islands.ofBus[index]];
                bus.loadMvar *= aftermath.servedShare[islands.ofBus[index]];
            }
        }
    }
    for (int unit = 0; unit < count(aftermath.unitMw); ++unit) {
        after.generators[unit].pMw = aftermath.unitMw[unit];
    }
    for (const int branch : contingency.branches) {
        after.branches[branch].inService = false;
    }
    for (const int bus : aftermath.deadBuses) {
        after.buses[bus].type = BusType::Isolated;
    }
    for (const int unit : aftermath.lostUnits) {
        after.generators[unit].inService = false;
    }
    for (const int line : aftermath.stoppedDcLines) {
        after.dcLines[line].inService = false;
    }
    return after;
}

}  // namespace gridsplit::security
