// The Lagrangian dual function, which separates by device, and the true cost. The optimum lies between them.

#include "core/schedule/bounds.h"

#include <numeric>

#include "core/base/parallel.h"
#include "core/dc/network_state.h"
#include "core/dc/prices.h"

namespace gridsplit::scheduling {
namespace {

double sumOf(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// The terms of the Lagrangian that do not depend on the devices.
double networkValue(const Day& day, const PeriodDuals& duals, int period) {
    double value = 0;
    for (int island = 0; island < day.islands.size(); ++island) {
        value += duals.islandPrices[island] * day.islandDemand[island][period];
    }
    for (int d = day.movableCount(); d < day.deviceCount(); ++d) {
        for (const Terminal& terminal : day.devices[d]->terminals()) {
            value -= duals.islandPrices[day.islands.ofBus[terminal.bus]] * terminal.share *
                     day.devices[d]->limits(period).lower;
        }
    }
    for (const auto& [limit, multiplier] : duals.limits) {
        value += multiplier * day.idleMwOf(*limit, period) + dc::leastNetPenalty(limit->window, multiplier);
    }
    return value;
}

}  // namespace

PeriodDuals dualsNearest(const Day& day, std::vector<double> devicePrices, std::vector<PricedLimit> limits) {
    std::vector<const Limit*> unpriced;
    for (const auto& [limit, multiplier] : limits) {
        if (multiplier == 0) {
            unpriced.push_back(limit);
        } else {
            kernels::addScaled(multiplier, limit->row(), devicePrices);
        }
    }
    std::erase_if(limits, [](const PricedLimit& limit) { return limit.multiplier == 0; });
    return {day.balance->islandPrices(devicePrices), std::move(limits), std::move(unpriced)};
}

std::vector<double> devicePrices(const Day& day, const PeriodDuals& duals) {
    std::vector<double> prices(day.movableCount());
    for (int d = 0; d < day.movableCount(); ++d) {
        for (const Terminal& terminal : day.injectors[d]) {
            prices[d] += terminal.share * duals.islandPrices[day.islands.ofBus[terminal.bus]];
        }
    }
    for (const auto& [limit, multiplier] : duals.limits) {
        kernels::addScaled(-multiplier, limit->row(), prices);
    }
    return prices;
}

std::vector<double> busPrices(const Day& day, const PeriodDuals& duals, int period) {
    std::vector<double> weights(day.network.branches.size());
    for (const auto& [limit, multiplier] : duals.limits) {
        for (const auto& [branch, weight] : limit->branchTerms) {
            weights[branch] += multiplier * weight;
        }
    }
    return dc::locationalPrices(day.gridIn(period).model(), duals.islandPrices, weights);
}

DualBound dualBound(const Day& day, const Duals& duals, const Plan& plan) {
    Sheet prices(day.movableCount(), day.periods());
    std::vector<double> ofPeriods(day.periods());
    parallelFor(day.periods(), [&](int t) {
        const std::vector<double> column = devicePrices(day, duals[t]);
        for (int d = 0; d < count(column); ++d) {
            prices[d][t] = column[d];
        }
        ofPeriods[t] = networkValue(day, duals[t], t);
    });
    std::vector<double> ofDevices(day.deviceCount());
    std::vector<double> regrets(day.deviceCount());
    parallelFor(day.deviceCount(), [&](int d) {
        ofDevices[d] = day.devices[d]->cost(plan[d]);
        if (d < day.movableCount()) {
            const double planned = ofDevices[d] - kernels::dot(prices[d], plan[d]);
            ofDevices[d] = day.devices[d]->leastValue(prices[d], 1);
            regrets[d] = planned - ofDevices[d];
        }
    });
    return {sumOf(ofPeriods) + sumOf(ofDevices), sumOf(regrets)};
}

PlanCost costOf(const Day& day, const Plan& plan) {
    PlanCost cost;
    for (int d = 0; d < day.deviceCount(); ++d) {
        const bool listed = day.origins[d].kind == Day::Origin::Kind::Listed;
        (listed ? cost.unserved : cost.generation) += day.devices[d]->cost(plan[d]);
    }
    std::vector<double> overloads(day.periods());
    parallelFor(day.periods(), [&](int t) {
        const std::vector<double> flows = day.flows(plan, t);
        overloads[t] = sumOf(day.screen(flows, plan, t).overloadMw);
        for (const dc::Loading& loading : day.gridIn(t).limits().loadedBeyond(1, flows)) {
            overloads[t] += loading.excessMw;
        }
    });
    cost.penalty = day.penalty * sumOf(overloads);
    return cost;
}

}  // namespace gridsplit::scheduling
