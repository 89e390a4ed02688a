#include "core/dispatch/aftermath.h"

#include <algorithm>
#include <cmath>

#include "core/dc/injectors.h"
#include "core/dispatch/solver/contingency_set.h"

namespace gridsplit {
namespace {

void shedProRata(Network& network, const Islands& islands, const Move& shed) {
    const auto sheds = [&](int bus) { return islands.ofBus[bus] == shed.index && network.buses[bus].loadMw > 0; };
    double total = 0;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        total += sheds(bus) ? network.buses[bus].loadMw : 0;
    }
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (sheds(bus)) {
            network.buses[bus].loadMw *= 1 - shed.mw / total;
            network.buses[bus].loadMvar *= 1 - shed.mw / total;
        }
    }
}

void setVoltagesAndMvar(Network& network, const AcDispatch& dispatch) {
    const auto isEnergised = [&](int bus) { return !std::isnan(dispatch.state.buses[bus].vm); };
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (isEnergised(bus)) {
            network.buses[bus].vm = dispatch.state.buses[bus].vm;
            network.buses[bus].vaDeg = dispatch.state.buses[bus].vaDeg;
        }
    }
    for (int index = 0; index < count(network.generators); ++index) {
        if (Generator& unit = network.generators[index]; network.isLive(unit)) {
            unit.qMvar = dispatch.state.generators[index].mvar;
            unit.vmSet = network.buses[unit.bus].vm;
        }
    }
    for (int index = 0; index < count(network.dcLines); ++index) {
        if (DcLine& line = network.dcLines[index]; line.inService && isEnergised(line.from) && isEnergised(line.to)) {
            line.qFromMvar = dispatch.dcLineFromMvar[index];
            line.qToMvar = dispatch.dcLineToMvar[index];
            line.vmFrom = network.buses[line.from].vm;
            line.vmTo = network.buses[line.to].vm;
        }
    }
}

}  // namespace

std::vector<Contingency> securedContingencies(const Network& network, const DispatchOptions& options,
                                              const std::optional<ContingencyList>& given) {
    return scopf::chooseContingencies(network, options, given).secured;
}

Network dispatchedNetwork(const Network& network, const DispatchResult& result) {
    Network dispatched = network;
    for (int unit = 0; unit < count(result.generatorMw); ++unit) {
        dispatched.generators[unit].pMw = result.generatorMw[unit];
    }
    for (int line = 0; line < count(result.dcLineMw); ++line) {
        dispatched.dcLines[line].pMw = result.dcLineMw[line];
    }
    if (result.model == GridModel::Ac && result.hasDispatch()) {
        setVoltagesAndMvar(dispatched, result.ac);
    }
    return dispatched;
}

Network networkAfter(const Network& network, const DispatchResult& result, const Contingency& contingency,
                     Moment moment) {
    Network after = dispatchedNetwork(network, result);
    const auto report =
        std::find_if(result.contingencies.begin(), result.contingencies.end(), [&](const ContingencyReport& each) {
            return each.contingency.branches == contingency.branches &&
                   each.contingency.generators == contingency.generators;
        });
    const Islands islands = contingency.generators.empty() ? Islands() : findIslands(network);
    if (moment == Moment::AfterRedispatch && report != result.contingencies.end()) {
        for (const Move& move : report->generatorMoves) {
            after.generators[move.index].pMw += move.mw;
        }
        for (const Move& shed : report->islandShedding) {
            shedProRata(after, islands, shed);
        }
    } else {
        for (const int lost : contingency.generators) {
            const double mw = after.generators[lost].pMw;
            const std::vector<double> shares = scopf::pickUpShares(network, islands.ofBus, contingency, lost);
            for (int unit = 0; unit < count(shares); ++unit) {
                after.generators[unit].pMw += shares[unit] * mw;
            }
        }
    }
    for (const int lost : contingency.generators) {
        after.generators[lost].inService = false;
        after.generators[lost].pMw = 0;
    }
    for (const int lost : contingency.branches) {
        after.branches[lost].inService = false;
    }
    return after;
}

std::vector<double> dcFlows(const Network& network) {
    const dc::Model model(network);
    std::vector<double> injections = model.fixedInjections();
    for (const Generator& unit : network.generators) {
        injections[unit.bus] += network.isLive(unit) ? unit.pMw : 0;
    }
    for (const DcLine& line : network.dcLines) {
        for (const dc::Terminal& terminal : dc::injectorOf(line)) {
            injections[terminal.bus] += network.isLive(line) ? terminal.share * line.pMw : 0;
        }
    }
    return model.flows(injections);
}

}  // namespace gridsplit
