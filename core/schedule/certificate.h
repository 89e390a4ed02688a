#pragma once

#include <optional>

#include "core/admm/convergence.h"
#include "core/schedule/forms/form.h"

namespace gridsplit::scheduling {

/// The cheapest balanced plan and the highest bound so far. The convergence test is told of each change.
class Certificate {
public:
    Certificate(const Day& day, admm::ConvergenceTest& convergence) : day_(day), convergence_(convergence) {}

    /// Forgets both bounds. `duals` stand in until others have given one.
    void restart(Duals duals);
    /// Returns about the least gap that a repair of the point's plan could reach.
    double raiseBound(const Point& point);
    void tryRepair(const Point& point);

    /// Whether the gap meets the tolerance.
    bool holds() const { return plan_ && upper_ - lower_ <= allowedGap(upper_); }
    /// The gap that the tolerance allows around the bound.
    double allowedGap() const { return allowedGap(lower_); }

    const std::optional<Plan>& plan() const { return plan_; }
    const Duals& duals() const { return duals_; }
    double lowerBound() const { return lower_; }

private:
    double allowedGap(double cost) const;
    bool gainsFromImbalance(const Plan& plan, double cost) const;
    void show();

    const Day& day_;
    admm::ConvergenceTest& convergence_;
    std::optional<Plan> plan_;
    double upper_ = kInfinity;
    Duals duals_;
    double lower_ = -kInfinity;
};

}  // namespace gridsplit::scheduling
