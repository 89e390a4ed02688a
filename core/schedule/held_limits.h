#pragma once

#include <map>
#include <set>
#include <vector>

#include "core/schedule/bounds.h"

namespace gridsplit::scheduling {

/// The limits that the problem holds in one period.
///
/// A branch that cannot be relieved is overloaded after hundreds of contingencies. Most of those limits are then held
/// as one sum, which is exact for as long as each of them stays exceeded.
class PeriodLimits {
public:
    /// How many limits one revision may take on.
    struct Intake {
        int rows = 0;
        int listedPerFlow = 1;
    };

    /// Starts with the limits that `duals` prices. A form with a device for each line holds no intact branch.
    PeriodLimits(const Day& day, int period, const PeriodDuals& duals, bool holdsBranches);

    /// With the sum last, if there is one.
    std::vector<const Limit*> held() const;

    /// Returns the MW of overload that the held limits do not account for.
    double look(const Plan& plan, const Intake& intake);
    /// After look(): takes on the worst limits, lets go of slack ones, and prices a new sum in `duals`.
    void revise(const Plan& plan, const Intake& intake, PeriodDuals& duals);

private:
    struct Candidate {
        LimitKey key;
        double share = 0;  ///< Of its limit.
        double excessMw = 0;
    };

    const PeriodGrid& grid() const { return day_->gridIn(period_); }
    double mwOf(const Limit& limit, const Plan& plan) const { return Day::mwOf(limit, flows_, plan, period_); }
    bool isOwnAffair(LimitKey key) const;
    bool reviseSum(const Plan& plan, PeriodDuals& duals);
    void dropSlackRows(const Plan& plan, const PeriodDuals& duals);

    const Day* day_;
    int period_;
    bool holdsBranches_;
    std::vector<const Limit*> rows_;
    std::vector<PricedLimit> summed_;
    const Limit* sum_ = nullptr;
    std::set<LimitKey> held_;            ///< Of the rows and the summed.
    std::set<LimitKey> dropped_;         ///< A row is let go only once, so that the choice settles.
    std::map<LimitKey, int> evictions_;  ///< From the sum.
    std::vector<double> flows_;          ///< At the last look.
    std::vector<Candidate> candidates_;  ///< Likewise, worst first.
};

}  // namespace gridsplit::scheduling
