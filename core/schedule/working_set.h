#pragma once

#include "core/schedule/forms/form.h"
#include "core/schedule/held_limits.h"

namespace gridsplit::scheduling {

/// Chooses the few limits that the problem holds, out of all flows in all states and periods.
class WorkingSet {
public:
    /// Starts with the limits that `point` prices and, if there are any, those that it comes near.
    WorkingSet(const Day& day, Point& point, NetworkForm form);

    HeldLimits held() const;

    /// Looks at the flows of the point's plan. If the limits that are not held cost more than `tolerated` in penalties,
    /// it takes on the worst of them, lets go of slack ones, brings the point's duals into line, and says so.
    bool update(Point& point, double tolerated);

private:
    const Day& day_;
    std::vector<PeriodLimits> periods_;
    PeriodLimits::Intake intake_;
};

}  // namespace gridsplit::scheduling
