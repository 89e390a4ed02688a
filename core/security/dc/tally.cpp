#include "core/security/dc/tally.h"

#include <tuple>
#include <utility>

namespace gridsplit::dc {
namespace {

constexpr size_t kOverloadsBeforeThinning = 500;

}  // namespace

void keepWorst(std::vector<Overload>& overloads, const IsHeld& isHeld, int perBranch) {
    std::sort(overloads.begin(), overloads.end(), [](const Overload& a, const Overload& b) {
        return std::tie(a.branch, b.severityMw, a.contingency) < std::tie(b.branch, a.severityMw, b.contingency);
    });
    int branch = -1;
    int listed = 0;
    std::erase_if(overloads, [&](const Overload& overload) {
        listed = std::exchange(branch, overload.branch) == overload.branch ? listed : 0;
        return !isHeld(overload.contingency, overload.branch) && ++listed > perBranch;
    });
}

Tally::Tally(const WatchList& watch, const IsHeld& isHeld, int listedPerBranch, const std::vector<double>& knownPeakMw)
    : watch_(watch),
      isHeld_(isHeld),
      listedPerBranch_(listedPerBranch),
      knownPeakMw_(knownPeakMw),
      peakMw_(knownPeakMw),
      bars_(watch.limits.emergency),
      leastListed_(bars_.size(), 0),
      overloadMw_(watch.contingencies.size(), 0),
      thinAt_(kOverloadsBeforeThinning) {
    for (int branch = 0; branch < count(bars_); ++branch) {
        bars_[branch] += kNegligibleMw;
        if (!peakMw_.empty() && bars_[branch] < kInfinity) {
            bars_[branch] = std::min(bars_[branch], peakMw_[branch]);
        }
    }
}

void Tally::note(int contingency, int branch, double flow) {
    const double rating = watch_.limits.emergency[branch];
    if (!peakMw_.empty()) {
        peakMw_[branch] = std::max(peakMw_[branch], std::abs(flow));
        bars_[branch] = std::min(peakMw_[branch], rating + kNegligibleMw);
    }
    const double excess = std::abs(flow) - rating;
    if (excess <= kNegligibleMw) {
        return;
    }
    overloadMw_[contingency] += excess;
    if (listedPerBranch_ > 0 && (excess >= leastListed_[branch] || isHeld_(contingency, branch))) {
        overloads_.push_back({contingency, branch, flow, excess});
    }
    if (overloads_.size() > thinAt_) {
        thin();
    }
}

/// Once a branch has its full list, anything milder than the last of it need not be noted.
void Tally::thin() {
    keepWorst(overloads_, isHeld_, listedPerBranch_);
    thinAt_ = 2 * overloads_.size() + kOverloadsBeforeThinning;
    int listed = 0;
    int branch = -1;
    for (const Overload& overload : overloads_) {
        listed = std::exchange(branch, overload.branch) == overload.branch ? listed : 0;
        if (!isHeld_(overload.contingency, branch) && ++listed == listedPerBranch_) {
            leastListed_[branch] = overload.severityMw;
        }
    }
}

Sightings Tally::finish() {
    keepWorst(overloads_, isHeld_, listedPerBranch_);
    Sightings sightings{{}, {}, std::move(overloads_)};
    for (int contingency = 0; contingency < count(overloadMw_); ++contingency) {
        if (overloadMw_[contingency] > 0) {
            sightings.overloadMw.push_back({contingency, overloadMw_[contingency]});
        }
    }
    for (int branch = 0; branch < count(peakMw_); ++branch) {
        if (peakMw_[branch] > knownPeakMw_[branch]) {
            sightings.peakMw.push_back({branch, peakMw_[branch]});
        }
    }
    return sightings;
}

}  // namespace gridsplit::dc
