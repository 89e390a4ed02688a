#pragma once

#include <vector>

#include "core/dc/network_state.h"
#include "core/schedule/forms/form.h"

namespace gridsplit::scheduling {

/// The balance and the held limits of each period, as rows over the devices and two blocks.
class PeriodStates {
public:
    /// Adds the rows.
    PeriodStates(const Day& day, HeldLimits held, admm::Problem& problem);

    /// One for each period. The device's gain on them is 1 over its scale.
    std::vector<int> rowsOf(int device) const;
    /// These belong to the devices' group, and the network blocks to the other.
    void addLimitBlocks(admm::Problem& problem);
    void addNetworkBlocks(admm::Problem& problem, const Cluster& cluster);

    /// `duals` price only limits that are held.
    void write(const Plan& plan, const PeriodDuals& duals, int period, const admm::Problem& problem,
               admm::Iterate& iterate) const;
    std::vector<double> devicePrices(const admm::Iterate& iterate, int period) const {
        return states_[period].injectorPrices(iterate);
    }
    std::vector<PricedLimit> pricedLimits(const admm::Iterate& iterate, int period) const;

private:
    const Day& day_;
    HeldLimits held_;
    std::vector<dc::NetworkState> states_;
};

}  // namespace gridsplit::scheduling
