#pragma once

#include "core/grid/contingency.h"
#include "core/security/dc/flow_limits.h"

namespace gridsplit::dc {

/// What a screening watches: these limits, after these contingencies. Keeps references to all three.
struct WatchList {
    WatchList(const Model& model, const FlowLimits& limits, std::span<const Contingency> contingencies)
        : model(model), limits(limits), contingencies(contingencies), isBridge(limits.emergency.size(), false) {
        const Network& network = model.network();
        for (const Bridge& bridge : findBridges(network, std::vector<double>(network.generators.size()))) {
            isBridge[bridge.branch] = true;
        }
    }

    /// The loss of one branch that changes no injection, whose effect the LODFs give.
    bool isSimple(const Contingency& contingency) const {
        return contingency.branches.size() == 1 && contingency.generators.empty() && !isBridge[contingency.branches[0]];
    }

    const Model& model;
    const FlowLimits& limits;
    std::span<const Contingency> contingencies;
    std::vector<bool> isBridge;
};

}  // namespace gridsplit::dc
