#include "core/security/dc_states.h"

#include <algorithm>
#include <cmath>

#include "core/ac/sources.h"
#include "core/security/dc/aftermath_flows.h"

namespace gridsplit::security {
namespace {

/// A flow beyond this is the mark of a singular network.
constexpr double kAbsurdMw = 1e11;

std::vector<double> injectionsOf(const Network& network, const Energisation& energisation) {
    std::vector<double> injections(network.buses.size(), 0);
    for (int bus = 0; bus < count(injections); ++bus) {
        injections[bus] = energisation.reaches(bus) ? -network.buses[bus].shuntMw - network.buses[bus].loadMw : 0;
    }
    for (const ac::Source& source : ac::sourcesOf(network, energisation)) {
        injections[source.bus] += source.mw;
    }
    return injections;
}

void balanceIslands(Network& network, const Energisation& energisation, bool spreadSlack) {
    for (const auto& [island, feeder] : energisation.balancingOrder()) {
        if (!energisation.ofIsland[island]) {
            continue;
        }
        const auto isElsewhere = [&, island = island](int bus) { return energisation.islands.ofBus[bus] != island; };
        const std::vector<double> injections = injectionsOf(network, energisation);
        double lackMw = 0;
        for (int bus = 0; bus < count(injections); ++bus) {
            lackMw -= isElsewhere(bus) ? 0 : injections[bus];
        }
        std::vector<ac::Source> sources = ac::sourcesOf(network, energisation);
        std::erase_if(sources, [&](const ac::Source& source) { return isElsewhere(source.bus); });
        const std::vector<double> shares =
            ac::imbalanceShares(sources, ac::slackOf(network, sources, feeder), spreadSlack);
        for (int index = 0; index < count(sources); ++index) {
            ac::Source& source = sources[index];
            source.mw += shares[index] * lackMw;
            if (source.generator >= 0) {
                network.generators[source.generator].pMw = source.mw;
            } else if (shares[index] > 0) {
                network.dcLines[source.dcLine].pMw = ac::transferOf(source, network);
            }
        }
    }
}

}  // namespace

PowerFlowResult dcPowerFlow(const Network& network, bool spreadSlack) {
    const Energisation energisation = findEnergisation(network);
    PowerFlowResult result{{.method = "dc", .warnings = network.warnings}, 0, energisation.deadLoadMw};
    result.spreadSlack = spreadSlack;
    Network balanced = network;
    balanceIslands(balanced, energisation, spreadSlack);
    const std::vector<double> injections = injectionsOf(balanced, energisation);
    const dc::Model model(balanced);
    const std::vector<double> angles = model.anglesDeg(injections);
    const std::vector<double> flows = model.flows(injections);
    for (int bus = 0; bus < count(angles); ++bus) {
        result.buses.push_back(energisation.reaches(bus) ? BusVoltage{1, angles[bus]} : BusVoltage());
    }
    for (int branch = 0; branch < count(flows); ++branch) {
        const double mw = energisation.reaches(network.branches[branch].from) ? flows[branch] : 0;
        result.branches.push_back({mw, 0, -mw, 0});
    }
    for (const Generator& unit : balanced.generators) {
        result.generators.push_back({balanced.isLive(unit) ? unit.pMw : 0, kUnknown});
    }
    for (int line = 0; line < count(network.dcLines); ++line) {
        result.dcLineMw.push_back(energisation.dcLineRuns[line] ? balanced.dcLines[line].pMw : 0);
    }
    return result;
}

DcStates::DcStates(const Network& operating)
    : grid_(operating),
      finder_(grid_.network()),
      model_(grid_.network()),
      intactFlows_(model_.flows(injectionsOf(grid_.network(), finder_.intact()))) {}

std::vector<double> DcStates::flowsAfter(Contingency contingency, const Aftermath& aftermath) const {
    const Network& network = grid_.network();
    std::erase_if(contingency.branches, [&](int branch) { return !network.isLive(network.branches[branch]); });
    const std::vector<double> flows = dc::flowsAfter(model_, network, intactFlows_, contingency, aftermath);
    const bool exists = std::ranges::all_of(flows, [](double mw) { return std::abs(mw) < kAbsurdMw; });
    return exists ? flows : std::vector<double>();
}

}  // namespace gridsplit::security
