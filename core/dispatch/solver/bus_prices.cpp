// A bus's price is the derivative of the Lagrangian by its load, summed over the states (the envelope theorem).

#include "core/dispatch/solver/bus_prices.h"

#include <map>

#include "core/dc/prices.h"

namespace gridsplit::scopf {
namespace {

void addWeights(const Limit& limit, std::vector<double>& weights) {
    for (const Term& term : limit.branchTerms) {
        weights[term.index] += limit.multiplier * term.weight;
    }
}

/// Load that a contingency cuts off is not there after it. So it owes nothing for that state, and when preventive the
/// units that served it back down. `limits` are that contingency's, and `state` holds them.
void correctCutOffBuses(const Setup& setup, const State& state, int contingency,
                        const std::vector<const Limit*>& limits, std::vector<double>& lmps) {
    const Loss& loss = setup.contingencies.losses[contingency];
    std::vector<double> weights(setup.network.branches.size(), 0);
    std::vector<double> savings(setup.demand.size(), 0);
    for (const Limit* limit : limits) {
        addWeights(*limit, weights);
        if (const int island = limit->branch - setup.limits.flowCount(); island >= 0) {
            savings[island] += limit->multiplier;
        }
    }
    const std::vector<double> charges = setup.model.weightedPtdf(weights);
    for (const int island : loss.islands) {
        if (state.contingency != kIntact) {
            savings[island] = state.islandPrices[island];
            continue;
        }
        for (const auto& [bus, share] : pickUpPattern(setup, loss, island)) {
            savings[island] += share * charges[bus];
        }
    }
    for (const int bus : loss.cutOff) {
        lmps[bus] += charges[bus] - savings[setup.model.islands().ofBus[bus]];
    }
}

std::vector<double> lmpsOf(const Setup& setup, const std::vector<State>& states) {
    std::vector<double> islandPrices(setup.demand.size(), 0);
    std::vector<double> weights(setup.network.branches.size(), 0);
    for (const State& state : states) {
        kernels::addScaled(1, state.islandPrices, islandPrices);
        for (const Limit& limit : state.limits) {
            addWeights(limit, weights);
        }
    }
    std::vector<double> lmps = dc::locationalPrices(setup.model, islandPrices, weights);
    const auto cutsOffPower = [&](int contingency) {
        return setup.takesPower(contingency) && !setup.contingencies.losses[contingency].cutOff.empty();
    };
    for (const State& state : states) {
        std::map<int, std::vector<const Limit*>> byContingency;
        if (cutsOffPower(state.contingency)) {
            byContingency[state.contingency] = {};
        }
        for (const Limit& limit : state.limits) {
            if (limit.multiplier != 0 && cutsOffPower(limit.contingency)) {
                byContingency[limit.contingency].push_back(&limit);
            }
        }
        for (const auto& [contingency, limits] : byContingency) {
            correctCutOffBuses(setup, state, contingency, limits, lmps);
        }
    }
    return lmps;
}

}  // namespace

std::vector<Price> busPrices(const Setup& setup, const std::vector<State>& states) {
    std::vector<dc::Injector> movable;
    for (int control = 0; control < setup.controlCount(); ++control) {
        if (setup.controls[control].cost.range() > 0) {
            movable.push_back(setup.injectors[control]);
        }
    }
    std::vector<double> loads(setup.network.buses.size());
    std::ranges::transform(setup.network.buses, loads.begin(), &Bus::loadMw);
    std::vector<Price> prices;
    prices.reserve(loads.size());
    for (const auto& [lmp, energy, congestion] :
         dc::splitPrices(setup.model.islands(), movable, lmpsOf(setup, states), loads)) {
        prices.push_back({lmp, energy, congestion});
    }
    return prices;
}

}  // namespace gridsplit::scopf
