#include "core/schedule/working_set.h"

#include <algorithm>
#include <numeric>

#include "core/base/parallel.h"

namespace gridsplit::scheduling {
namespace {

constexpr int kFirstIntake = 8;
constexpr int kFirstSecureIntake = 32;
constexpr int kMostIntake = 1 << 20;

}  // namespace

WorkingSet::WorkingSet(const Day& day, Point& point, NetworkForm form)
    : day_(day), intake_{day.options.security == Security::None ? kFirstIntake : kFirstSecureIntake} {
    periods_.reserve(day.periods());
    for (int t = 0; t < day.periods(); ++t) {
        periods_.emplace_back(day, t, point.duals[t], form == NetworkForm::Grid);
    }
    if (std::ranges::any_of(point.duals, [](const PeriodDuals& duals) { return !duals.limits.empty(); })) {
        update(point, -kInfinity);
    }
}

HeldLimits WorkingSet::held() const {
    HeldLimits all(periods_.size());
    std::ranges::transform(periods_, all.begin(), &PeriodLimits::held);
    return all;
}

bool WorkingSet::update(Point& point, double tolerated) {
    std::vector<double> unheldMw(day_.periods());
    parallelFor(day_.periods(), [&](int t) { unheldMw[t] = periods_[t].look(point.plan, intake_); });
    if (!(day_.penalty * std::accumulate(unheldMw.begin(), unheldMw.end(), 0.0) > tolerated)) {
        return false;
    }
    parallelFor(day_.periods(), [&](int t) { periods_[t].revise(point.plan, intake_, point.duals[t]); });
    intake_ = {std::min(2 * intake_.rows, kMostIntake), std::min(2 * intake_.listedPerFlow, kMostIntake)};
    return true;
}

}  // namespace gridsplit::scheduling
