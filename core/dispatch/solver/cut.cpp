// Benders optimality cuts (Benders, 1962), from the multipliers of a contingency's redispatch.

#include "core/dispatch/solver/cut.h"

#include "core/dispatch/solver/dual_bound.h"

namespace gridsplit::scopf {

std::vector<Stretch> allStretches(const Setup& setup) {
    std::vector<Stretch> stretches;
    for (int index = 0; index < setup.controlCount(); ++index) {
        std::array<double, 4> ends = stretchesOf(setup.controls[index]);
        if (setup.security != Security::Corrective) {
            ends[1] = ends[2] = ends[3];
        }
        for (int stretch = 0; stretch < 3; ++stretch) {
            if (ends[stretch] < ends[stretch + 1]) {
                stretches.push_back({index, ends[stretch], ends[stretch + 1]});
            }
        }
    }
    return stretches;
}

Cut cutOf(const Setup& setup, const std::vector<Stretch>& stretches, const State& state, int index) {
    const StateBound bound = boundOf(setup, state);
    Cut cut{index, {}, state.islandPrices, bound.constant / setup.penalty};
    for (const Limit& limit : state.limits) {
        cut.multipliers.push_back(limit.multiplier);
    }
    const auto least = [&](int control, double mw) {
        const dc::Window after = setup.controls[control].windowAround(mw);
        const double price = bound.prices[control] / setup.penalty;
        return -price * (price > 0 ? after.upper : after.lower);
    };
    for (int control = 0; control < setup.controlCount(); ++control) {
        cut.constant += least(control, setup.controls[control].cost.lower());
    }
    for (const auto& [control, from, to] : stretches) {
        cut.row.push_back((least(control, to) - least(control, from)) / (to - from));
    }
    return cut;
}

// Under a penalty far above the prices, the cut would be so flat that the simplex takes its violation for rounding.
// Multipliers stay valid when scaled up, as long as they stay within the penalty.
Cut weightedCutOf(const Setup& setup, const std::vector<Stretch>& stretches, State state, int index) {
    constexpr double kUsualPenalty = 2000;
    double largest = 0;
    for (const Limit& limit : state.limits) {
        largest = std::max(largest, std::abs(limit.multiplier));
    }
    for (const double price : state.islandPrices) {
        largest = std::max(largest, std::abs(price));
    }
    const double scale = std::max(1.0, setup.penalty / std::max(2 * largest, kUsualPenalty * setup.priceUnit));
    for (Limit& limit : state.limits) {
        limit.multiplier *= scale;
    }
    for (double& price : state.islandPrices) {
        price *= scale;
    }
    Cut cut = cutOf(setup, stretches, state, index);
    cut.weight = setup.penalty / scale;
    return cut;
}

void mixCuts(const std::vector<Cut>& cuts, double penalty, std::vector<State>& states) {
    for (int index = 1; index < count(states); ++index) {
        std::fill(states[index].islandPrices.begin(), states[index].islandPrices.end(), 0.0);
        for (Limit& limit : states[index].limits) {
            limit.multiplier = 0;
        }
    }
    for (const Cut& cut : cuts) {
        State& state = states[cut.state];
        kernels::addScaled(cut.weight / penalty, cut.islandPrices, state.islandPrices);
        for (int limit = 0; limit < count(cut.multipliers); ++limit) {
            double& mixed = state.limits[limit].multiplier;
            mixed = std::clamp(mixed + cut.weight / penalty * cut.multipliers[limit], -penalty, penalty);
        }
    }
}

}  // namespace gridsplit::scopf
