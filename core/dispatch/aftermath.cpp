#include "core/dispatch/aftermath.h"

#include <algorithm>
#include <cmath>

#include "core/dc/injectors.h"
#include "core/dc/live_grid.h"
#include "core/dispatch/solver/contingency_set.h"
#include "core/security/aftermath.h"

namespace gridsplit {
namespace {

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
    const dc::LiveGrid grid(network);
    return scopf::chooseContingencies(dc::Model(grid.network()), options, given).secured;
}

Redispatch plannedAction(const Network& network, const DispatchResult& result, const Contingency& contingency) {
    Redispatch action;
    if (result.security != Security::Corrective) {
        return action;
    }
    const auto isIt = [&](const auto& report) {
        return report.contingency.branches == contingency.branches &&
               report.contingency.generators == contingency.generators;
    };
    const auto addMoves = [&](const std::vector<Move>& moves) {
        for (const Move& move : moves) {
            action.unitMw.resize(network.generators.size());
            action.unitMw[move.index] = move.mw;
        }
    };
    if (const auto split = std::ranges::find_if(result.islanding, isIt); split != result.islanding.end()) {
        addMoves(split->generatorMoves);
    }
    if (const auto report = std::ranges::find_if(result.contingencies, isIt); report != result.contingencies.end()) {
        addMoves(report->generatorMoves);
        action.sheddingMw.resize(report->islandShedding.empty() ? 0 : findIslands(network).size());
        for (const Move& shed : report->islandShedding) {
            action.sheddingMw[shed.index] = std::max(shed.mw, 0.0);
        }
    }
    return action;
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
    const Network dispatched = dispatchedNetwork(network, result);
    const Redispatch action =
        moment == Moment::AfterRedispatch ? plannedAction(network, result, contingency) : Redispatch();
    return security::networkAfter(
        dispatched, contingency,
        security::AftermathFinder(dispatched).after(contingency, action.unitMw, action.sheddingMw));
}

std::vector<double> dcFlows(const Network& whole) {
    const dc::LiveGrid grid(whole);
    const Network& network = grid.network();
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
