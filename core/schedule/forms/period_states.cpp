#include "core/schedule/forms/period_states.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace gridsplit::scheduling {

PeriodStates::PeriodStates(const Day& day, HeldLimits held, admm::Problem& problem)
    : day_(day), held_(std::move(held)) {
    states_.reserve(day.periods());
    for (int t = 0; t < day.periods(); ++t) {
        std::vector<dc::FlowLimit> limits;
        limits.reserve(held_[t].size());
        for (const Limit* limit : held_[t]) {
            limits.push_back({limit->row(), day.idleMwOf(*limit, t), limit->window});
        }
        std::vector<double> demand = day.model.islandTotals(day.idle[t]);
        std::ranges::transform(demand, demand.begin(), std::negate{});
        states_.emplace_back(problem, *day.balance, demand, std::move(limits), day.penalty);
    }
}

std::vector<int> PeriodStates::rowsOf(int device) const {
    std::vector<int> rows(states_.size());
    std::ranges::transform(states_, rows.begin(), [device](const auto& state) { return state.rowOfInjector(device); });
    return rows;
}

void PeriodStates::addLimitBlocks(admm::Problem& problem) {
    for (dc::NetworkState& state : states_) {
        state.addLimitBlock(problem);
    }
}

void PeriodStates::addNetworkBlocks(admm::Problem& problem, const Cluster& cluster) {
    for (int t = 0; t < count(states_); ++t) {
        states_[t].addNetworkBlock(problem, cluster.ownerOf(t), cluster.rank());
    }
}

void PeriodStates::write(const Plan& plan, const PeriodDuals& duals, int period, const admm::Problem& problem,
                         admm::Iterate& iterate) const {
    const std::vector<const Limit*>& held = held_[period];
    std::vector<double> multipliers(held.size());
    for (const auto& [limit, multiplier] : duals.limits) {
        multipliers.at(std::ranges::find(held, limit) - held.begin()) = multiplier;
    }
    states_[period].start(iterate, problem, day_.powersIn(plan, period), scheduling::devicePrices(day_, duals),
                          multipliers);
}

std::vector<PricedLimit> PeriodStates::pricedLimits(const admm::Iterate& iterate, int period) const {
    const std::vector<double> multipliers = states_[period].limitMultipliers(iterate);
    std::vector<PricedLimit> limits(multipliers.size());
    for (int limit = 0; limit < count(limits); ++limit) {
        limits[limit] = {held_[period][limit], multipliers[limit]};
    }
    return limits;
}

}  // namespace gridsplit::scheduling
