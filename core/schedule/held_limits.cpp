#include "core/schedule/held_limits.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace gridsplit::scheduling {
namespace {

constexpr double kTakenShare = 0.98;  ///< A limit is taken on from this loading,
constexpr double kKeptShare = 0.9;    ///< and let go below this one.
constexpr int kMostEvictions = 2;
constexpr int kRowsPerFlow = 4;  ///< Taken on in one revision.
constexpr double kLeastSummedMw = 0.01;

/// Of the limit in the direction of the flow, or of 1 MW if that is more.
double shareOf(const dc::Window& window, double mw) {
    const bool isHigh = mw - window.upper > window.lower - mw;
    return 1 + (isHigh ? mw - window.upper : window.lower - mw) /
                   std::max(1.0, std::abs(isHigh ? window.upper : window.lower));
}

}  // namespace

PeriodLimits::PeriodLimits(const Day& day, int period, const PeriodDuals& duals, bool holdsBranches)
    : day_(&day), period_(period), holdsBranches_(holdsBranches) {
    for (const auto& [limit, multiplier] : duals.limits) {
        if (isOwnAffair(limit->key) && held_.insert(limit->key).second) {
            rows_.push_back(limit);
        }
    }
}

bool PeriodLimits::isOwnAffair(LimitKey key) const {
    return holdsBranches_ || key.contingency != kIntact || key.flow >= grid().limits().branchCount();
}

std::vector<const Limit*> PeriodLimits::held() const {
    std::vector<const Limit*> all = rows_;
    if (sum_ != nullptr) {
        all.push_back(sum_);
    }
    return all;
}

double PeriodLimits::look(const Plan& plan, const Intake& intake) {
    flows_ = day_->flows(plan, period_);
    candidates_.clear();
    const dc::Screening screening =
        day_->screen(flows_, plan, period_, intake.listedPerFlow, [this](int contingency, int flow) {
            return held_.contains({contingency, flow});
        });
    double unheldMw = std::accumulate(screening.overloadMw.begin(), screening.overloadMw.end(), 0.0);
    for (const auto& [contingency, flow, mw, excessMw] : screening.overloads) {
        if (!held_.contains({contingency, flow})) {
            candidates_.push_back(
                {{contingency, flow}, 1 + excessMw / std::max(1.0, std::abs(mw) - excessMw), excessMw});
        }
    }
    for (const auto& [flow, share, excessMw] : grid().limits().loadedBeyond(kTakenShare, flows_)) {
        if (const LimitKey key{kIntact, flow}; isOwnAffair(key)) {
            unheldMw += std::max(excessMw, 0.0);
            if (!held_.contains(key)) {
                candidates_.push_back({key, share, excessMw});
            }
        }
    }
    for (const Limit* limit : held()) {
        unheldMw -= limit->window.excess(mwOf(*limit, plan));
    }
    std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::share);
    return unheldMw;
}

/// A flow that pays the penalty in k states has its next k worst summed at once, so that the count doubles.
bool PeriodLimits::reviseSum(const Plan& plan, PeriodDuals& duals) {
    const size_t evicted = std::erase_if(summed_, [&](const PricedLimit& member) {
        const dc::Window& window = member.limit->window;
        const double mw = mwOf(*member.limit, plan);
        const bool isSlack = member.multiplier > 0 ? mw < window.upper : mw > window.lower;
        if (isSlack) {
            ++evictions_[member.limit->key];
            held_.erase(member.limit->key);
        }
        return isSlack;
    });
    const size_t before = summed_.size();
    const auto maySum = [&](LimitKey key, double excessMw) {
        const auto found = evictions_.find(key);
        return key.contingency != kIntact && excessMw > kLeastSummedMw &&
               (found == evictions_.end() || found->second < kMostEvictions);
    };
    std::map<int, int> paying;
    std::erase_if(duals.limits, [&](const PricedLimit& priced) {
        const Limit& limit = *priced.limit;
        if (&limit == sum_ || std::abs(priced.multiplier) < 0.999 * day_->penalty ||
            !maySum(limit.key, limit.window.excess(mwOf(limit, plan))) || ++paying[limit.key.flow] == 1) {
            return false;
        }
        summed_.push_back(priced);
        std::erase(rows_, &limit);
        return true;
    });
    for (const PricedLimit& member : std::span(summed_).first(before)) {
        if (const auto found = paying.find(member.limit->key.flow); found != paying.end()) {
            ++found->second;
        }
    }
    std::erase_if(candidates_, [&](const Candidate& candidate) {
        const auto found = paying.find(candidate.key.flow);
        if (found == paying.end() || found->second <= 1 || !maySum(candidate.key, candidate.excessMw)) {
            return false;
        }
        --found->second;
        const Limit& limit = grid().limit(candidate.key);
        summed_.push_back({&limit, mwOf(limit, plan) > limit.window.upper ? day_->penalty : -day_->penalty});
        held_.insert(candidate.key);
        return true;
    });
    return evicted > 0 || summed_.size() > before;
}

void PeriodLimits::dropSlackRows(const Plan& plan, const PeriodDuals& duals) {
    std::erase_if(rows_, [&](const Limit* limit) {
        const bool stays = std::ranges::find(duals.limits, limit, &PricedLimit::limit) != duals.limits.end() ||
                           shareOf(limit->window, mwOf(*limit, plan)) > kKeptShare ||
                           !dropped_.insert(limit->key).second;
        if (!stays) {
            held_.erase(limit->key);
        }
        return !stays;
    });
}

void PeriodLimits::revise(const Plan& plan, const Intake& intake, PeriodDuals& duals) {
    if (reviseSum(plan, duals)) {
        std::erase_if(duals.limits, [&](const PricedLimit& priced) { return priced.limit == sum_; });
        sum_ = summed_.empty() ? nullptr : &grid().sumOf(summed_);
        if (sum_ != nullptr) {
            duals.limits.push_back({sum_, day_->penalty});
        }
    }
    dropSlackRows(plan, duals);
    const int most = count(rows_) + intake.rows;
    std::map<int, int> taken;
    for (const Candidate& candidate : candidates_) {
        if (count(rows_) < most && (candidate.key.contingency == kIntact ||
                                    ++taken[candidate.key.flow] <= std::min(kRowsPerFlow, intake.listedPerFlow))) {
            rows_.push_back(&grid().limit(candidate.key));
            held_.insert(candidate.key);
        }
    }
}

}  // namespace gridsplit::scheduling
