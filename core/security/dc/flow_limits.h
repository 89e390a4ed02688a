#pragma once

#include "core/dc/model.h"

namespace gridsplit::dc {

/// An overload below this is rounding.
inline constexpr double kNegligibleMw = 1e-7;

/// A flow near or beyond its limit on the intact grid.
struct Loading {
    int branch = 0;
    double share = 0;     ///< Of the limit in the direction of the flow, or of 1 MW if that is more.
    double excessMw = 0;  ///< Negative within the limit.
};

/// Each branch's limits. One that is not live has none.
///
/// The network's interfaces are numbered after the branches, and a function that takes a `flow` takes either.
struct FlowLimits {
    struct Corridor {
        std::vector<Term> terms;  ///< Of its live branches.
        Window intact;
        Window emergency;
    };

    explicit FlowLimits(const Model& model);

    int branchCount() const { return count(intact); }
    int flowCount() const { return count(intact) + count(interfaces); }
    /// Into the network's interfaces; -1 for a branch.
    int interfaceOf(int flow) const { return flow < branchCount() ? -1 : flow - branchCount(); }
    Window beforeContingency(int flow) const {
        return flow < branchCount() ? intact[flow] : interfaces[interfaceOf(flow)].intact;
    }
    Window afterContingency(int flow) const {
        return flow < branchCount() ? Window{-emergency[flow], emergency[flow]}
                                    : interfaces[interfaceOf(flow)].emergency;
    }
    /// The branches whose weighted sum it is.
    std::vector<Term> termsOf(int flow) const {
        return flow < branchCount() ? std::vector<Term>{{flow, 1}} : interfaces[interfaceOf(flow)].terms;
    }
    double mwOf(int flow, std::span<const double> branchMw) const;
    /// Screens the intact grid: the branches and interfaces that are loaded beyond this share, in their order.
    std::vector<Loading> loadedBeyond(double share, std::span<const double> flows) const;

    std::vector<Window> intact;
    std::vector<double> emergency;
    std::vector<Corridor> interfaces;
};

/// Whether the intact grid has this overload already, and a contingency adds under 1% of the limit to it.
bool isNoWorse(const FlowLimits& limits, int flow, std::span<const double> intactFlows, double mwAfter);

}  // namespace gridsplit::dc
