#include "core/security/dc/flow_limits.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::dc {

FlowLimits::FlowLimits(const Model& model) {
    const Network& network = model.network();
    for (int index = 0; index < count(network.branches); ++index) {
        const Branch& branch = network.branches[index];
        intact.push_back(model.intactWindow(index));
        emergency.push_back(network.isLive(branch) ? branch.emergencyRating() : kInfinity);
    }
}

std::vector<Loading> FlowLimits::loadedBeyond(double share, std::span<const double> flows) const {
    std::vector<Loading> loaded;
    for (int branch = 0; branch < count(flows); ++branch) {
        const auto [lower, upper] = intact[branch];
        const double flow = flows[branch];
        const double excess = std::max(flow - upper, lower - flow);
        const double limit = std::max(1.0, std::abs(flow - upper > lower - flow ? upper : lower));
        if (excess > (share - 1) * limit) {
            loaded.push_back({branch, 1 + excess / limit, excess});
        }
    }
    return loaded;
}

}  // namespace gridsplit::dc
