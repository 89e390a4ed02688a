// Energy management by proximal steps of devices (Kraning, Chu, Lavaei and Boyd, 2013), with the whole network as one
// device in each period.

#include <algorithm>

#include "core/dc/network_state.h"
#include "core/schedule/forms/form.h"

namespace gridsplit::scheduling {
namespace {

class GridForm : public Form {
public:
    GridForm(const Day& day, const HeldLimits& held, const Cluster& cluster) : Form(day), held_(held) {
        states_.reserve(day.periods());
        for (int t = 0; t < day.periods(); ++t) {
            addState(t);
        }
        std::vector<int> rows(day.periods());
        for (int d = 0; d < day.movableCount(); ++d) {
            std::ranges::transform(states_, rows.begin(), [d](const auto& state) { return state.rowOfInjector(d); });
            addDevice({1 / day.balance->scales()[d]}, rows);
        }
        for (dc::NetworkState& state : states_) {
            state.addLimitBlock(problem_);
        }
        for (int t = 0; t < day.periods(); ++t) {
            states_[t].addNetworkBlock(problem_, cluster.ownerOf(t), cluster.rank());
        }
    }

private:
    void addState(int period) {
        std::vector<dc::FlowLimit> limits;
        limits.reserve(held_[period].size());
        for (const int branch : held_[period]) {
            limits.push_back({day_.ptdfs.of(branch), day_.idleFlows[period][branch], day_.limits.intact[branch]});
        }
        std::vector<double> demand = day_.model.islandTotals(day_.idle[period]);
        std::ranges::transform(demand, demand.begin(), std::negate{});
        states_.emplace_back(problem_, *day_.balance, demand, std::move(limits), day_.penalty);
    }

    void writePeriod(const Point& point, int period, admm::Iterate& iterate) const override {
        const std::vector<int>& held = held_[period];
        std::vector<double> multipliers(held.size());
        for (const auto& [branch, multiplier] : point.duals[period].limits) {
            multipliers.at(std::ranges::find(held, branch) - held.begin()) = multiplier;
        }
        states_[period].start(iterate, problem_, day_.powersIn(point.plan, period),
                              devicePrices(day_, point.duals[period]), multipliers);
    }

    PeriodDuals readPeriod(const admm::Iterate& iterate, int period) const override {
        const std::vector<double> multipliers = states_[period].limitMultipliers(iterate);
        std::vector<PricedLimit> limits(multipliers.size());
        for (int limit = 0; limit < count(limits); ++limit) {
            limits[limit] = {held_[period][limit], multipliers[limit]};
        }
        return dualsNearest(day_, states_[period].injectorPrices(iterate), std::move(limits));
    }

    HeldLimits held_;
    std::vector<dc::NetworkState> states_;
};

}  // namespace

std::unique_ptr<Form> makeGridForm(const Day& day, const HeldLimits& held, const Cluster& cluster) {
    return std::make_unique<GridForm>(day, held, cluster);
}

}  // namespace gridsplit::scheduling
