#include "core/schedule/screening.h"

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

Screening::Screening(const Day& day, const Point& point)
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

Screening::Look Screening::look(const Plan& plan, int period) const {
    const std::vector<double> flows = day_.model.flows(day_.injections(plan, period));
    Look look;
    for (int branch = 0; branch < count(flows); ++branch) {
        const auto [lower, upper] = day_.windows[branch];
        const double flow = flows[branch];
        const double over = std::max(flow - upper, lower - flow);
        const double limit = std::max(1.0, std::abs(flow - upper > lower - flow ? upper : lower));
        if (over > (kKeptShare - 1) * limit) {
            look.near.push_back({1 + over / limit, branch});
            look.unheldMw += over > 0 && !contains(held_[period], branch) ? over : 0;
        }
    }
    std::ranges::stable_sort(look.near, std::greater{}, &Loading::share);
    return look;
}

void Screening::revise(int period, const Look& look, const PeriodDuals& duals) {
    std::vector<int>& held = held_[period];
    std::erase_if(held, [&](int branch) {
        const bool stays = std::ranges::find(duals.limits, branch, &PricedLimit::branch) != duals.limits.end() ||
                           std::ranges::find(look.near, branch, &Loading::branch) != look.near.end() ||
                           contains(dropped_[period], branch);
        if (!stays) {
            dropped_[period].push_back(branch);
        }
        return !stays;
    });
    const int most = count(held) + intake_;
    for (const auto& [share, branch] : look.near) {
        if (share >= kTakenShare && count(held) < most && !contains(held, branch)) {
            held.push_back(branch);
        }
    }
}

bool Screening::update(const Plan& plan, const Duals& duals, double tolerated) {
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
    intake_ = std::min(2 * intake_, count(day_.windows));
    return true;
}

}  // namespace gridsplit::scheduling
