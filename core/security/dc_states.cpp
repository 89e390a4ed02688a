#include "core/security/dc_states.h"

#include <algorithm>
#include <cmath>

#include "core/ac/sources.h"
#include "core/dc/outage.h"

namespace gridsplit::security {
namespace {

/// A flow beyond this is the mark of a singular network.
constexpr double kAbsurdMw = 1e11;

std::vector<double> injectionsOf(const Network& network, const Energisation& energisation, const Aftermath& aftermath) {
    std::vector<double> injections(network.buses.size(), 0);
    for (int index = 0; index < count(network.buses); ++index) {
        if (const Bus& bus = network.buses[index]; energisation.reaches(index)) {
            const bool sheds = !aftermath.servedShare.empty() && bus.loadMw > 0;
            injections[index] =
                -bus.shuntMw - bus.loadMw * (sheds ? aftermath.servedShare[energisation.islands.ofBus[index]] : 1);
        }
    }
    for (const ac::Source& source : ac::sourcesOf(network, energisation)) {
        if (source.generator >= 0) {
            injections[source.bus] += aftermath.unitMw.empty() ? source.mw : aftermath.unitMw[source.generator];
        } else if (!std::ranges::binary_search(aftermath.stoppedDcLines, source.dcLine)) {
            injections[source.bus] += source.mw;
        }
    }
    for (const int bus : aftermath.deadBuses) {
        injections[bus] = 0;
    }
    return injections;
}

void balanceIslands(Network& network, const Energisation& energisation, bool spreadSlack) {
    for (const auto& [island, feeder] : energisation.balancingOrder()) {
        if (!energisation.ofIsland[island]) {
            continue;
        }
        const auto isElsewhere = [&, island = island](int bus) { return energisation.islands.ofBus[bus] != island; };
        const std::vector<double> injections = injectionsOf(network, energisation, {});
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
    const std::vector<double> injections = injectionsOf(balanced, energisation, {});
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
    : network_(operating),
      finder_(operating),
      model_(operating),
      intactFlows_(model_.flows(injectionsOf(operating, finder_.intact(), {}))) {}

// A dead part injects nothing, so it may go on hanging by one branch, which then carries nothing.
std::vector<double> DcStates::flowsAfter(const Contingency& contingency, const Aftermath& aftermath) const {
    Contingency opened;
    for (const int branch : contingency.branches) {
        opened.branches.push_back(branch);
        if (!finder_.intact().reaches(network_.branches[branch].from) || finder_.splits(opened)) {
            opened.branches.pop_back();
        }
    }
    std::vector<double> flows =
        aftermath.unitMw.empty() ? intactFlows_ : model_.flows(injectionsOf(network_, finder_.intact(), aftermath));
    dc::Outage(model_, opened.branches).apply(flows);
    if (!aftermath.deadBuses.empty() || !finder_.intact().deadBuses.empty()) {
        std::vector<bool> isDead(network_.buses.size(), false);
        for (const std::vector<int>* buses : {&aftermath.deadBuses, &finder_.intact().deadBuses}) {
            for (const int bus : *buses) {
                isDead[bus] = true;
            }
        }
        for (int index = 0; index < count(flows); ++index) {
            const Branch& branch = network_.branches[index];
            flows[index] = isDead[branch.from] || isDead[branch.to] ? 0 : flows[index];
        }
    }
    const bool exists = std::ranges::all_of(flows, [](double mw) { return std::abs(mw) < kAbsurdMw; });
    return exists ? flows : std::vector<double>();
}

}  // namespace gridsplit::security
