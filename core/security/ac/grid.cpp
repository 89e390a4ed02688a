#include "core/security/ac/grid.h"

#include <algorithm>

#include "core/ac/block_lu.h"

namespace gridsplit::security {
namespace {

constexpr VoltageBand kCollapseBand{0.5, 2};
constexpr double kLowestFloor = 0.1;

std::vector<int> energisedInOrder(const Network& network, const Energisation& energisation) {
    std::vector<int> buses;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (energisation.reaches(bus)) {
            buses.push_back(bus);
        }
    }
    return ac::eliminationOrder(ac::AdmittanceMatrix(network, std::move(buses)));
}

/// As in the intact power flow, the converter that feeds an island with no unit holds its voltage.
std::vector<ac::Source> sourcesWithFeeders(const Network& network, const Energisation& energisation) {
    std::vector<ac::Source> sources = ac::sourcesOf(network, energisation);
    for (const auto& [island, line] : energisation.feeds) {
        for (ac::Source& source : sources) {
            if (source.dcLine == line && energisation.islands.ofBus[source.bus] == island && !source.regulates) {
                source.regulates = true;
                source.vmSet = network.buses[source.bus].vm;
                source.qMin = -kInfinity;
                source.qMax = kInfinity;
            }
        }
    }
    return sources;
}

}  // namespace

AcGrid::AcGrid(const Network& operating, bool reactiveLimits)
    : network(operating),
      qLimits(reactiveLimits),
      finder(operating),
      admittance(operating, energisedInOrder(operating, finder.intact())),
      sources(sourcesWithFeeders(operating, finder.intact())),
      links(operating.branches.size()) {
    for (const int index : admittance.branches()) {
        if (const Branch& branch = network.branches[index]; branch.inService) {
            links[index] = {admittance.nodeOf(branch.from), admittance.nodeOf(branch.to),
                            ac::piModelOf(branch, ac::kSwitchReactance)};
            if (std::isfinite(branch.emergencyRating())) {
                rated.push_back(
                    {index, branch.ratedByCurrent, branch.emergencyRating() / network.baseMva, links[index]});
            }
        }
    }
    for (int node = 0; node < size(); ++node) {
        const Bus& bus = network.buses[admittance.buses()[node]];
        islandOf.push_back(finder.intact().islands.ofBus[admittance.buses()[node]]);
        loads.emplace_back(bus.loadMw / network.baseMva, bus.loadMvar / network.baseMva);
        double sum = 1;
        for (int at = admittance.starts()[node]; at < admittance.starts()[node + 1]; ++at) {
            sum += std::abs(admittance.values()[at]) / 2;
        }
        strength.push_back(sum);
        const VoltageBand band{std::max(bus.emergencyMin(), kLowestFloor), bus.emergencyMax()};
        emergencyBands.push_back(band);
        collapseBands.push_back(
            {std::min(band.floor, kCollapseBand.floor), std::max(band.ceiling, kCollapseBand.ceiling)});
    }
    for (const ac::Source& source : sources) {
        if (source.regulates && source.vmSet > 0) {
            for (auto* bands : {&emergencyBands, &collapseBands}) {
                VoltageBand& band = (*bands)[admittance.nodeOf(source.bus)];
                band = {std::min(band.floor, source.vmSet), std::max(band.ceiling, source.vmSet)};
            }
        }
    }
}

std::vector<ac::Source> AcGrid::sourcesAfter(const Aftermath& aftermath) const {
    std::vector<ac::Source> left;
    left.reserve(sources.size());
    for (ac::Source source : sources) {
        if (std::ranges::binary_search(aftermath.lostUnits, source.generator) ||
            std::ranges::binary_search(aftermath.stoppedDcLines, source.dcLine)) {
            continue;
        }
        if (source.generator >= 0 && !aftermath.unitMw.empty()) {
            source.mw = aftermath.unitMw[source.generator];
            if (const auto ratio = ac::fixedMvarPerMw(network.generators[source.generator])) {
                source.mvar = *ratio * source.mw;
            }
        }
        left.push_back(source);
    }
    return left;
}

// By Pmax. An island with no such capacity falls back on all its sources alike.
std::vector<double> AcGrid::lossShares(const std::vector<ac::Source>& left) const {
    const Islands& islands = finder.intact().islands;
    std::vector<double> shares;
    shares.reserve(left.size());
    std::vector<double> capacity(islands.size(), 0);
    std::vector<int> number(islands.size(), 0);
    for (const ac::Source& source : left) {
        shares.push_back(source.generator < 0 ? 0 : participationOf(network.generators[source.generator]));
        capacity[islands.ofBus[source.bus]] += shares.back();
        ++number[islands.ofBus[source.bus]];
    }
    for (int index = 0; index < count(left); ++index) {
        const int island = islands.ofBus[left[index].bus];
        shares[index] = capacity[island] > 0 ? shares[index] / capacity[island] : 1.0 / number[island];
    }
    return shares;
}

void AcGrid::findSchedule(const Aftermath& aftermath, std::vector<NodeSchedule>& schedule) const {
    schedule.resize(size());
    for (int node = 0; node < size(); ++node) {
        const bool sheds = !aftermath.servedShare.empty() && loads[node].real() > 0;
        schedule[node] = {-loads[node] * (sheds ? aftermath.servedShare[islandOf[node]] : 1)};
    }
    const std::vector<ac::Source> left = sourcesAfter(aftermath);
    const std::vector<double> shares = lossShares(left);
    for (int index = 0; index < count(left); ++index) {
        const ac::Source& source = left[index];
        NodeSchedule& node = schedule[admittance.nodeOf(source.bus)];
        node.injection += ac::Complex(source.mw, source.regulates ? 0 : source.mvar) / network.baseMva;
        node.share += shares[index];
        if (source.regulates) {
            node.qMin += qLimits ? source.qMin / network.baseMva : -kInfinity;
            node.qMax += qLimits ? source.qMax / network.baseMva : kInfinity;
            node.setPoint = source.vmSet > 0 ? source.vmSet : 1;
        }
    }
}

}  // namespace gridsplit::security
