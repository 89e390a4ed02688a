#pragma once

#include <functional>

#include "core/schedule/day.h"

namespace gridsplit::scheduling {

/// An island balances when it misses its load by no more than this.
inline constexpr double kBalanceMw = 1e-4;

/// Moves the devices, cost and flow limits aside, until every island balances in every period.
/// Each device in turn takes up what it can of the shortfall, which is block coordinate descent on its square.
class Balancer {
public:
    enum class Outcome { Balanced, Impossible, Undecided };

    /// Each device must be able to follow its row of `plan`. `ignored` devices inject nothing.
    Balancer(const Day& day, Plan plan, std::vector<bool> ignored = {});

    Outcome run(int mostSweeps, const std::function<bool()>& shouldStop = {});

    const Plan& plan() const { return plan_; }
    /// By island and period. When impossible, it is close to the least in the sense of least squares.
    const Sheet& shortfall() const { return shortfall_; }
    /// When impossible: the most that a device can supply, with each MW weighted by the shortfall.
    double bestHelp(int device) const;

private:
    void sweep();
    /// The shortfall as a device sees it through its terminals. Returns the MW² that one MW of its power moves.
    double seenBy(const Device& device, std::vector<double>& seen) const;
    double provenShare() const;

    const Day& day_;
    Plan plan_;
    std::vector<bool> ignored_;
    Sheet shortfall_;
};

/// For each device, the schedule nearest to the middle of its limits.
Plan middlePlan(const Day& day);

}  // namespace gridsplit::scheduling
