#pragma once

#include "core/schedule/forms/form.h"

namespace gridsplit::scheduling {

/// Chooses the few flow limits that the grid form holds, out of all branches in all periods.
class WorkingSet {
public:
    /// Starts with the limits that `point` prices and, if there are any, those that it comes near.
    WorkingSet(const Day& day, const Point& point);

    const HeldLimits& held() const { return held_; }

    /// Looks at the flows of `plan`. If the limits that are not held cost more than `tolerated` in penalties, it takes
    /// on the worst of them, lets go of slack ones, and says so.
    bool update(const Plan& plan, const Duals& duals, double tolerated);

private:
    /// One period's branches that are near or over a limit, worst first, and the MW over those that are not held.
    struct Look {
        std::vector<dc::Loading> near;
        double unheldMw = 0;
    };

    Look look(const Plan& plan, int period) const;
    void revise(int period, const Look& look, const PeriodDuals& duals);

    const Day& day_;
    HeldLimits held_;
    HeldLimits dropped_;  ///< A limit is let go only once, so that the choice settles.
    int intake_;          ///< The most limits that a period takes on at a time.
};

}  // namespace gridsplit::scheduling
