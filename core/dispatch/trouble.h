#pragma once

#include <optional>
#include <string>

#include "core/dispatch/result.h"

namespace gridsplit {

/// All that a dispatch leaves wrong, after the contingencies in its objective and after the others alike.
struct DispatchTrouble {
    struct Overload {
        /// Its `contingency` counts the result's contingencies, and then those of the result's islanding.
        LimitReport limit;
        const Contingency* after = nullptr;  ///< Null on the intact grid.
        bool inObjective = true;
    };
    struct Imbalance {
        const Contingency* after = nullptr;
        double mw = 0;
    };

    /// The result must outlive this.
    explicit DispatchTrouble(const DispatchResult& result);

    /// The first, and so the worst, overload of each branch.
    std::vector<Overload> worstOfEachBranch() const;
    bool any() const { return !overloads.empty() || worstShedding.mw > 0 || worstSurplus.mw > 0; }

    std::vector<Overload> overloads;  ///< Worst first.
    Imbalance worstShedding;
    Imbalance worstSurplus;
    int contingenciesChecked = 0;
    int redispatched = 0;
};

}  // namespace gridsplit
