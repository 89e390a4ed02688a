#pragma once

#include "core/schedule/day.h"

namespace gridsplit::scheduling {

// Costs and bounds here are sums over the periods of $/h.

/// The multipliers of one period, from which every price follows.
struct PeriodDuals {
    std::vector<double> islandPrices;    ///< At each island's reference bus.
    std::vector<PricedLimit> limits;     ///< Those whose multiplier is not 0.
    std::vector<const Limit*> unpriced;  ///< The others that the problem held.
};

using Duals = std::vector<PeriodDuals>;

/// Completes these limits with the islands' prices that come nearest to the movable devices' own.
PeriodDuals dualsNearest(const Day& day, std::vector<double> devicePrices, std::vector<PricedLimit> limits);
std::vector<double> devicePrices(const Day& day, const PeriodDuals& duals);
std::vector<double> busPrices(const Day& day, const PeriodDuals& duals, int period);

struct DualBound {
    double value = -kInfinity;  ///< No schedule costs less.
    double regret = 0;          ///< What the devices lose at these prices by keeping to the plan.
};

DualBound dualBound(const Day& day, const Duals& duals, const Plan& plan);

struct PlanCost {
    double generation = 0;
    double unserved = 0;
    double penalty = 0;

    double total() const { return generation + unserved + penalty; }
};

/// The true cost, against every limit in every state.
PlanCost costOf(const Day& day, const Plan& plan);

}  // namespace gridsplit::scheduling
