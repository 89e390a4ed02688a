#include "core/dispatch/solver/warm_start.h"

#include <cmath>
#include <map>

#include "core/dispatch/solver/dual_bound.h"
#include "core/dispatch/solver/rebalance.h"

namespace gridsplit::scopf {
namespace {

constexpr int kGone = -2;

/// Each earlier contingency's number now.
std::vector<int> matchContingencies(const Setup& setup, const DispatchResult& earlier) {
    std::map<std::pair<std::vector<int>, std::vector<int>>, int> byEquipment;
    for (int index = 0; index < count(setup.contingencies.secured); ++index) {
        const Contingency& contingency = setup.contingencies.secured[index];
        byEquipment.try_emplace({contingency.branches, contingency.generators}, index);
    }
    std::vector<int> numbers;
    for (const ContingencyReport& report : earlier.contingencies) {
        const auto found = byEquipment.find({report.contingency.branches, report.contingency.generators});
        numbers.push_back(found == byEquipment.end() ? kGone : found->second);
    }
    return numbers;
}

/// A redispatch is free, so a unit that stops short of its reach sees a price of zero. That gives the balance price.
void estimateIslandPrices(const Setup& setup, const std::vector<double>& baseMw, State& state) {
    const std::vector<double> charges = congestionCharges(setup, state);
    std::vector<double> mostRoom(state.islandPrices.size(), -kInfinity);
    for (int control = 0; control < setup.controlCount(); ++control) {
        const dc::Window window = setup.controls[control].windowAround(baseMw[control]);
        const double room = std::min(state.mw[control] - window.lower, window.upper - state.mw[control]);
        const int island = setup.model.islands().ofBus[setup.injectors[control][0].bus];
        if (setup.controls[control].reach > 0 && room > mostRoom[island]) {
            mostRoom[island] = room;
            state.islandPrices[island] = charges[control];
        }
    }
}

}  // namespace

bool fits(const Network& network, const DispatchResult& earlier) {
    return earlier.prices.size() == network.buses.size() && earlier.branches.size() == network.branches.size() &&
           earlier.generatorMw.size() == network.generators.size() && earlier.dcLineMw.size() == network.dcLines.size();
}

std::vector<double> startingOutputs(const Setup& setup, const DispatchResult* earlier) {
    std::vector<double> mw(setup.controlCount(), 0);
    for (int index = 0; index < count(mw); ++index) {
        const Control& control = setup.controls[index];
        if (control.kind == Control::Kind::Generator) {
            mw[index] = earlier ? earlier->generatorMw[control.index] : setup.network.generators[control.index].pMw;
        } else if (control.kind == Control::Kind::DcLine) {
            mw[index] = earlier ? earlier->dcLineMw[control.index] : setup.network.dcLines[control.index].pMw;
        }
    }
    return mw;
}

WorkingSet workingSetOf(const Setup& setup, const DispatchResult& earlier) {
    WorkingSet working(setup, rebalanced(setup, startingOutputs(setup, &earlier)));
    const std::vector<int> numbers = matchContingencies(setup, earlier);
    std::vector<LimitKey> keys;
    std::map<std::pair<int, int>, double> multipliers;
    for (const auto* reports : {&earlier.binding, &earlier.violated}) {
        for (const LimitReport& report : *reports) {
            const int contingency = report.contingency < 0 ? kIntact : numbers[report.contingency];
            const double rating = setup.limits.emergency[report.branch];
            const dc::Window window =
                contingency == kIntact ? setup.limits.intact[report.branch] : dc::Window{-rating, rating};
            const bool isGone = report.interfaceIndex >= 0 || contingency == kGone ||
                                (contingency != kIntact && isOutAfter(setup, contingency, report.branch));
            if (!isGone && std::isfinite(report.flowMw > 0 ? window.upper : window.lower)) {
                keys.push_back({contingency, report.branch});
                multipliers[{contingency, report.branch}] =
                    std::copysign(std::min(report.shadowPrice, setup.penalty), report.flowMw);
            }
        }
    }
    working.hold(std::move(keys));

    State& base = working.states[0];
    for (int island = 0; island < count(base.islandPrices); ++island) {
        const double lmp = earlier.prices[setup.model.islands().reference[island]].lmp;
        base.islandPrices[island] = std::isnan(lmp) ? 0 : lmp;
    }
    for (State& state : working.states) {
        for (Limit& limit : state.limits) {
            limit.multiplier = multipliers[{limit.contingency, limit.branch}];
        }
        if (state.contingency == kIntact) {
            continue;
        }
        const auto report = std::find(numbers.begin(), numbers.end(), state.contingency) - numbers.begin();
        for (const Move& move : earlier.contingencies[report].generatorMoves) {
            if (const int control = setup.controlOfGenerator[move.index]; control >= 0) {
                state.mw[control] += move.mw;
            }
        }
        estimateIslandPrices(setup, base.mw, state);
        kernels::addScaled(-1, state.islandPrices, base.islandPrices);
    }
    return working;
}

}  // namespace gridsplit::scopf
