#pragma once

#include <string>
#include <vector>

#include "core/base/numbers.h"

namespace gridsplit {

// Limits as a control room states them, beside the ratings of the case.

/// A weighted sum of the MW that enter branches at their metered ends, with its limits. An open branch counts as 0.
struct Interface {
    struct Term {
        int branch = 0;
        double weight = 1;
        bool atFrom = true;
    };
    std::string name;
    std::vector<Term> terms;
    double minMw = -kInfinity;
    double maxMw = kInfinity;
    double emergencyMinMw = -kInfinity;  ///< After a contingency.
    double emergencyMaxMw = kInfinity;
};

/// An interface in one state.
struct InterfaceFlow {
    int index = 0;  ///< Into Network::interfaces.
    double flowMw = 0;
    double limitMw = kUnknown;  ///< The nearer of its limits in that state.
    double excessMw = 0;
};

/// A part of the grid. A branch is in it if either of its buses is.
struct Region {
    std::vector<int> areas;  ///< Empty for all.
    double minKv = 0;
    double maxKv = kInfinity;

    bool operator==(const Region&) const = default;
};

/// What a study looks at. The default is everything, at the ratings of the case.
struct Scope {
    double ratingMargin = 0;  ///< The share of every rating that is held back: at 0.05 a flow stays within 95%.
    Region monitored;         ///< Whose limits are held.
    Region outages;           ///< Whose equipment may fail.

    bool operator==(const Scope&) const = default;
};

}  // namespace gridsplit
