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
struct FlowLimits {
    explicit FlowLimits(const Model& model);

    Window afterContingency(int branch) const { return {-emergency[branch], emergency[branch]}; }
    /// Screens the intact grid: the branches that are loaded beyond this share, in their order.
    std::vector<Loading> loadedBeyond(double share, std::span<const double> flows) const;

    std::vector<Window> intact;
    std::vector<double> emergency;
};

}  // namespace gridsplit::dc
