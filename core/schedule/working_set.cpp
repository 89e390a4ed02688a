#include "core/schedule/working_set.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"

namespace gridsplit::scheduling {
namespace {

constexpr int kFirstIntake = 8;
constexpr double kTakenShare = 0.98;  ///< A limit is taken on from this loading,
constexpr double kKeptShare = 0.9;    ///< and let go below this one.

bool contains(const std::vector<int>& branches, int branch) {
    return std::ranges::find(branches, branch) != branches.end();
}

}  // namespace

WorkingSet::WorkingSet(const Day& day, const Point& point)
    : day_(day), held_(day.periods()), dropped_(day.periods()), intake_(kFirstIntake) {
    for (int t = 0; t < day.periods(); ++t) {
        for (const PricedLimit& limit : point.duals[t].limits) {
            held_[t].push_back(limit.branch);
        }
    }
    if (std::ranges::any_of(held_, [](const std::vector<int>& branches) { return !branches.empty(); })) {
        update(point.plan, point.duals, -kInfinity);
    }
}

WorkingSet::Look WorkingSet::look(const Plan& plan, int period) const {
    const std::vector<double> flows = day_.model.flows(day_.injections(plan, period));
    Look look{day_.limits.loadedBeyond(kKeptShare, flows)};
    for (const auto& [branch, share, excessMw] : look.near) {
        look.unheldMw += excessMw > 0 && !contains(held_[period], branch) ? excessMw : 0;
    }
    std::ranges::stable_sort(look.near, std::greater{}, &dc::Loading::share);
    return look;
}

void WorkingSet::revise(int period, const Look& look, const PeriodDuals& duals) {
    std::vector<int>& held = held_[period];
    std::erase_if(held, [&](int branch) {
        const bool stays = std::ranges::find(duals.limits, branch, &PricedLimit::branch) != duals.limits.end() ||
                           std::ranges::find(look.near, branch, &dc::Loading::branch) != look.near.end() ||
                           contains(dropped_[period], branch);
        if (!stays) {
            dropped_[period].push_back(branch);
        }
        return !stays;
    });
    const int most = count(held) + intake_;
    for (const auto& [branch, share, excessMw] : look.near) {
        if (share >= kTakenShare && count(held) < most && !contains(held, branch)) {
            held.push_back(branch);
        }
    }
}

bool WorkingSet::update(const Plan& plan, const Duals& duals, double tolerated) {
    std::vector<Look> looks(day_.periods());
    parallelFor(day_.periods(), [&](int t) { looks[t] = look(plan, t); });
    double unheldMw = 0;
    for (const Look& each : looks) {
        unheldMw += each.unheldMw;
    }
    if (!(day_.penalty * unheldMw > tolerated)) {
        return false;
    }
    for (int t = 0; t < day_.periods(); ++t) {
        revise(t, looks[t], duals[t]);
    }
    intake_ = std::min(2 * intake_, count(day_.limits.intact));
    return true;
}

}  // namespace gridsplit::scheduling
