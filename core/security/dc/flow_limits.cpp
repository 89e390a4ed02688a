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
    for (const Interface& given : network.interfaces) {
        Corridor& corridor = interfaces.emplace_back(
            Corridor{{}, {given.minMw, given.maxMw}, {given.emergencyMinMw, given.emergencyMaxMw}});
        for (const auto& [branch, weight, atFrom] : given.terms) {
            if (network.isLive(network.branches[branch])) {
                corridor.terms.push_back({branch, atFrom ? weight : -weight});
            }
        }
    }
}

double FlowLimits::mwOf(int flow, std::span<const double> branchMw) const {
    if (flow < branchCount()) {
        return branchMw[flow];
    }
    double mw = 0;
    for (const auto& [branch, weight] : interfaces[interfaceOf(flow)].terms) {
        mw += weight * branchMw[branch];
    }
    return mw;
}

std::vector<Loading> FlowLimits::loadedBeyond(double share, std::span<const double> flows) const {
    std::vector<Loading> loaded;
    for (int branch = 0; branch < flowCount(); ++branch) {
        const auto [lower, upper] = beforeContingency(branch);
        const double flow = branch < branchCount() ? flows[branch] : mwOf(branch, flows);
        const double excess = std::max(flow - upper, lower - flow);
        const double limit = std::max(1.0, std::abs(flow - upper > lower - flow ? upper : lower));
        if (excess > (share - 1) * limit) {
            loaded.push_back({branch, 1 + excess / limit, excess});
        }
    }
    return loaded;
}

bool isNoWorse(const FlowLimits& limits, int flow, std::span<const double> intactFlows, double mwAfter) {
    constexpr double kWorseShare = 0.01;
    constexpr double kLeastOverloadMw = 1e-3;
    const double before = limits.mwOf(flow, intactFlows);
    const Window after = limits.afterContingency(flow);
    const double limit = std::abs(mwAfter > after.upper ? after.upper : after.lower);
    const double side = mwAfter > after.upper ? 1 : -1;
    const Window normal = limits.beforeContingency(flow);
    return side * (before - (side > 0 ? normal.upper : normal.lower)) > kLeastOverloadMw &&
           side * (mwAfter - before) <= kWorseShare * limit;
}

}  // namespace gridsplit::dc
