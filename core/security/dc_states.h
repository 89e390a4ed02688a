#pragma once

#include <vector>

#include "core/ac/power_flow.h"
#include "core/dc/live_grid.h"
#include "core/dc/model.h"
#include "core/security/aftermath.h"

namespace gridsplit::security {

/// The DC flow at the network's own outputs, with each island's imbalance on the slack of its AC power flow, or spread.
PowerFlowResult dcPowerFlow(const Network& network, bool spreadSlack);

/// DC flows after any contingency at one balanced operating point. Safe to share among threads.
class DcStates {
public:
    /// The network must outlive this.
    explicit DcStates(const Network& operating);

    const AftermathFinder& finder() const { return finder_; }
    /// Each branch's MW. Empty where reactances cancel, so that there is no flow.
    std::vector<double> flowsAfter(Contingency contingency, const Aftermath& aftermath) const;

private:
    dc::LiveGrid grid_;
    AftermathFinder finder_;
    dc::Model model_;
    std::vector<double> intactFlows_;
};

}  // namespace gridsplit::security
