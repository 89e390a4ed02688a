// The Lagrangian dual function, which separates by control. By weak duality it bounds the cost at any multipliers.

#include "core/dispatch/solver/dual_bound.h"

#include <utility>

#include "core/base/parallel.h"
#include "core/dc/network_state.h"

namespace gridsplit::scopf {
namespace {

/// The least over p of  cost(p) − own·p − rise·min(upper, p + reach) − fall·max(lower, p − reach),  where `rise` sums
/// the contingency states' positive prices and `fall` their negative ones. It is convex, and simple on each stretch.
double leastNetCost(const Control& control, double own, double rise, double fall) {
    if (rise == 0 && fall == 0) {
        return control.cost.leastNetCost(own);
    }
    const std::array<double, 4> ends = stretchesOf(control);
    double least = kInfinity;
    for (int stretch = 0; stretch < 3; ++stretch) {
        const double middle = (ends[stretch] + ends[stretch + 1]) / 2;
        const double price = own + (middle + control.reach < control.cost.upper() ? rise : 0) +
                             (middle - control.reach > control.cost.lower() ? fall : 0);
        const double mw = std::clamp(control.cost.bestOutput(price), ends[stretch], ends[stretch + 1]);
        const dc::Window after = control.windowAround(mw);
        least = std::min(least, control.cost.at(mw) - own * mw - rise * after.upper - fall * after.lower);
    }
    return least;
}

}  // namespace

std::array<double, 4> stretchesOf(const Control& control) {
    const double one = control.cost.lower() + control.reach;
    const double other = control.cost.upper() - control.reach;
    return {control.cost.lower(), std::max(std::min(one, other), control.cost.lower()),
            std::min(std::max(one, other), control.cost.upper()), control.cost.upper()};
}

std::vector<double> congestionCharges(const Setup& setup, const State& state) {
    // The dispatch's own state may hold thousands of limits, and one sparse solve takes them all.
    const bool bySolve = state.contingency == kIntact;
    std::vector<double> charges(setup.controlCount(), 0);
    std::vector<double> weights(bySolve ? setup.idleFlows.size() : 0, 0);
    for (const Limit& limit : state.limits) {
        if (limit.multiplier == 0) {
            continue;
        }
        for (const Term& term : limit.branchTerms) {
            if (bySolve) {
                weights[term.index] += limit.multiplier * term.weight;
            } else {
                kernels::addScaled(limit.multiplier * term.weight, setup.ptdfs.of(term.index), charges);
            }
        }
        for (const Term& term : limit.controlTerms) {
            charges[term.index] += limit.multiplier * term.weight;
        }
    }
    if (bySolve) {
        kernels::addScaled(1, dc::valuesAtInjectors(setup.injectors, setup.model.weightedPtdf(weights)), charges);
    }
    return charges;
}

std::vector<double> controlPrices(const Setup& setup, const State& state) {
    std::vector<double> prices = congestionCharges(setup, state);
    for (int control = 0; control < count(prices); ++control) {
        prices[control] = -prices[control];
        for (const dc::Terminal& terminal : setup.injectors[control]) {
            prices[control] += terminal.share * state.islandPrices[setup.model.islands().ofBus[terminal.bus]];
        }
    }
    return prices;
}

StateBound boundOf(const Setup& setup, const State& state) {
    StateBound bound{kernels::dot(state.islandPrices, setup.demandAfter(state.contingency)),
                     controlPrices(setup, state)};
    for (const Limit& limit : state.limits) {
        bound.constant +=
            limit.multiplier * limit.idleFlow(setup) + dc::leastNetPenalty(limit.window, limit.multiplier);
    }
    for (const Detached& detached : setup.detachedBy(state.contingency)) {
        bound.constant += detached.cost->leastNetCost(std::exchange(bound.prices[detached.control], 0));
    }
    return bound;
}

double lowerBound(const Setup& setup, const std::vector<State>& states) {
    std::vector<StateBound> bounds(states.size());
    parallelFor(count(states), [&](int state) { bounds[state] = boundOf(setup, states[state]); });
    double total = bounds[0].constant;
    std::vector<double> rises(setup.controlCount(), 0);
    std::vector<double> falls(setup.controlCount(), 0);
    for (int state = 1; state < count(states); ++state) {
        total += bounds[state].constant;
        for (int control = 0; control < setup.controlCount(); ++control) {
            rises[control] += std::max(bounds[state].prices[control], 0.0);
            falls[control] += std::min(bounds[state].prices[control], 0.0);
        }
    }
    for (int control = 0; control < setup.controlCount(); ++control) {
        total += leastNetCost(setup.controls[control], bounds[0].prices[control], rises[control], falls[control]);
    }
    return total;
}

}  // namespace gridsplit::scopf
