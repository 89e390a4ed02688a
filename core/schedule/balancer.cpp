// Feasibility by block coordinate descent on the squared mismatch. A mismatch that stays is a Farkas certificate.

#include "core/schedule/balancer.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/parallel.h"

namespace gridsplit::scheduling {

Balancer::Balancer(const Day& day, Plan plan, std::vector<bool> ignored)
    : day_(day), plan_(std::move(plan)), ignored_(std::move(ignored)) {
    ignored_.resize(day.deviceCount());
    for (int d = 0; d < day.deviceCount(); ++d) {
        if (ignored_[d]) {
            std::ranges::fill(plan_[d], 0.0);
        }
    }
    shortfall_ = day.shortfall(plan_);
}

Balancer::Outcome Balancer::run(int mostSweeps, const std::function<bool()>& shouldStop) {
    double proven = 0;
    for (int done = 0;; ++done) {
        if (std::ranges::all_of(shortfall_.cells(), [](double mw) { return std::abs(mw) <= kBalanceMw; })) {
            return Outcome::Balanced;
        }
        const bool last = done == mostSweeps || (shouldStop && shouldStop());
        if (last || done % 4 == 3) {
            proven = provenShare();
        }
        if (last || proven > 0.9999) {
            return proven > 0.01 ? Outcome::Impossible : Outcome::Undecided;
        }
        sweep();
    }
}

double Balancer::seenBy(const Device& device, std::vector<double>& seen) const {
    seen.assign(day_.periods(), 0);
    double leverage = 0;
    for (const Terminal& terminal : device.terminals()) {
        const int island = day_.islands.ofBus[terminal.bus];
        leverage += terminal.share * day_.shareIn(device, island);
        for (int t = 0; t < day_.periods(); ++t) {
            seen[t] += terminal.share * shortfall_[island][t];
        }
    }
    return leverage;
}

void Balancer::sweep() {
    std::vector<double> pull;
    std::vector<double> before;
    for (int d = 0; d < day_.deviceCount(); ++d) {
        const Device& device = *day_.devices[d];
        const double leverage = seenBy(device, pull);
        if (ignored_[d] || leverage < 1e-12) {
            continue;
        }
        const std::span<double> power = plan_[d];
        before.assign(power.begin(), power.end());
        for (int t = 0; t < day_.periods(); ++t) {
            pull[t] = power[t] + pull[t] / leverage;
        }
        device.respond({pull, 1, 0}, power);
        for (const Terminal& terminal : device.terminals()) {
            const std::span<double> mismatch = shortfall_[day_.islands.ofBus[terminal.bus]];
            for (int t = 0; t < day_.periods(); ++t) {
                mismatch[t] -= terminal.share * (power[t] - before[t]);
            }
        }
    }
}

double Balancer::bestHelp(int device) const {
    std::vector<double> weights;
    seenBy(*day_.devices[device], weights);
    return ignored_[device] ? 0 : -day_.devices[device]->leastValue(weights, 0);
}

/// Farkas's lemma: if even the devices' best help leaves the demand, weighted by the shortfall, unmet, then no plan
/// balances. What is left is at most the squared shortfall, and equals it at the least one.
double Balancer::provenShare() const {
    std::vector<double> helps(day_.deviceCount());
    parallelFor(count(helps), [&](int d) { helps[d] = bestHelp(d); });
    const double unmet =
        kernels::dot(shortfall_.cells(), day_.islandDemand.cells()) - std::accumulate(helps.begin(), helps.end(), 0.0);
    return unmet / kernels::dot(shortfall_.cells(), shortfall_.cells());
}

Plan middlePlan(const Day& day) {
    Plan plan(day.deviceCount(), day.periods());
    parallelFor(day.deviceCount(), [&](int d) {
        std::vector<double> middle(day.periods());
        for (int t = 0; t < day.periods(); ++t) {
            const Interval limits = day.devices[d]->limits(t);
            middle[t] = (limits.lower + limits.upper) / 2;
        }
        day.devices[d]->respond({middle, 1, 0}, plan[d]);
    });
    return plan;
}

}  // namespace gridsplit::scheduling
