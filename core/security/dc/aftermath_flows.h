#pragma once

#include "core/base/spread.h"
#include "core/security/aftermath.h"
#include "core/security/dc/flow_limits.h"

namespace gridsplit::dc {

/// The contingency's branches that an Outage can open. Each part that is cut off stays tied on by one branch, which
/// carries nothing once that part injects nothing.
std::vector<int> branchesToOpen(const Network& network, const Contingency& contingency, bool leavesDeadBuses);

/// Every branch's flow after one contingency, from the intact `flows`. `state` is as for checkAftermaths().
std::vector<double> flowsAfter(const Model& model, const Network& state, std::vector<double> flows,
                               const Contingency& contingency, const security::Aftermath& aftermath);

/// One contingency's state: what is lost, what the other units cannot make up, and the flows over their limits.
struct AftermathCheck {
    int busesCutOff = 0;
    double loadCutOffMw = 0;  ///< Without the buses' shunts.
    double generationCutOffMw = 0;
    double shedMw = 0;
    double surplusMw = 0;
    std::vector<Term> overloads;  ///< Each a branch or an interface, as FlowLimits numbers them, with its MW.

    void carry(Parcel& parcel) { parcel(busesCutOff, loadCutOffMw, generationCutOffMw, shedMw, surplusMw, overloads); }
};

/// Checks contingencies of any kind in the states that security::AftermathFinder gives. `state` is the model's network
/// with the outputs and transfers to be checked, and `flows` are its intact flows.
std::vector<AftermathCheck> checkAftermaths(const Model& model, const FlowLimits& limits, const Network& state,
                                            const std::vector<double>& flows,
                                            std::span<const Contingency> contingencies, Cluster& cluster);

}  // namespace gridsplit::dc
