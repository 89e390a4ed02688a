#pragma once

#include "core/ac/power_flow.h"

namespace gridsplit::ac {

// A limit counts as broken only by more than these.
inline constexpr double kMvaMargin = 0.01;
inline constexpr double kVoltageMargin = 1e-4;

inline bool isOverloaded(double mva, double rating) {
    return mva > rating + kMvaMargin;
}

inline bool isTooHigh(double vm, const Bus& bus) {
    return vm > bus.vmMax + kVoltageMargin;
}

inline bool isTooLow(double vm, const Bus& bus) {
    return vm < bus.vmMin - kVoltageMargin;
}

/// What a branch's rating holds: the MVA at the end that carries more, or for a current, the MVA at 1 p.u.
inline double ratedFlow(const Branch& branch, const BranchFlow& flow, double vmFrom, double vmTo) {
    if (!branch.ratedByCurrent || !(vmFrom > 0 && vmTo > 0)) {
        return flow.mva();
    }
    return BranchFlow{flow.fromMw / vmFrom, flow.fromMvar / vmFrom, flow.toMw / vmTo, flow.toMvar / vmTo}.mva();
}

inline double ratedFlow(const Network& network, const PowerFlowResult& state, int index) {
    const Branch& branch = network.branches[index];
    return ratedFlow(branch, state.branches[index], state.buses[branch.from].vm, state.buses[branch.to].vm);
}

}  // namespace gridsplit::ac
