#include "core/dispatch/ac/warm_start.h"

#include <cmath>

#include "core/dispatch/ac/start.h"

namespace gridsplit::acopf {
namespace {

/// A bus that was dead then keeps its flat start.
Optimum earlierOptimum(const Setup& setup, const DispatchResult& earlier) {
    const double base = setup.network.baseMva;
    Optimum optimum{flatStart(setup)};
    State& state = optimum.state;
    for (int node = 0; node < setup.nodes(); ++node) {
        const int bus = setup.busOfNode[node];
        if (const BusVoltage& voltage = earlier.ac.state.buses[bus]; std::isfinite(voltage.vm + voltage.vaDeg)) {
            state[Setup::angleOf(node)] = voltage.vaDeg * kRadiansPerDegree;
            state[Setup::voltageOf(node)] = voltage.vm;
        }
        const double price = earlier.prices[bus].lmp;
        optimum.nodePrices.emplace_back(std::isfinite(price) ? price : setup.typicalPrice);
    }
    for (const Injection& injection : setup.injections) {
        const auto& [unit, line, mwVariable, cost, reach] = setup.controls[injection.control];
        if (injection.variable == mwVariable) {
            state[mwVariable] = (unit >= 0 ? earlier.generatorMw[unit] : earlier.dcLineMw[line]) / base;
        } else if (unit >= 0) {
            state[injection.variable] = earlier.ac.state.generators[unit].mvar / base;
        } else {
            const bool atFrom = setup.busOfNode[injection.node] == setup.network.dcLines[line].from;
            state[injection.variable] = (atFrom ? earlier.ac.dcLineFromMvar : earlier.ac.dcLineToMvar)[line] / base;
        }
    }
    return optimum;
}

}  // namespace

WarmStart::WarmStart(const Setup& setup, const DispatchResult& earlier)
    : optimum(earlierOptimum(setup, earlier)), plans(setup.secured.size()) {
    std::map<std::pair<std::vector<int>, std::vector<int>>, int> numbers;
    for (int index = 0; index < count(setup.secured); ++index) {
        numbers[{setup.secured[index].branches, setup.secured[index].generators}] = index;
    }
    const auto numberOf = [&](int report) {
        const Contingency& contingency = earlier.contingencies[report].contingency;
        const auto found = numbers.find({contingency.branches, contingency.generators});
        return found != numbers.end() ? found->second : -1;
    };
    for (const LimitReport& limit : earlier.binding) {
        const int contingency = limit.contingency < 0 ? -1 : numberOf(limit.contingency);
        if (contingency >= 0 && limit.interfaceIndex < 0 &&
            std::isfinite(setup.network.branches[limit.branch].emergencyRating())) {
            held[contingency].push_back({{Limit::Kind::Flow, limit.branch}});
        }
    }
    for (int report = 0; report < count(earlier.contingencies); ++report) {
        const int contingency = numberOf(report);
        for (const auto& [unit, mw] : earlier.contingencies[report].generatorMoves) {
            if (contingency >= 0 && setup.isCorrective() && setup.controlOfGenerator[unit] >= 0) {
                plans[contingency].moves.resize(setup.controls.size(), 0);
                plans[contingency].moves[setup.controlOfGenerator[unit]] = mw / setup.network.baseMva;
            }
        }
    }
}

}  // namespace gridsplit::acopf
