#include "core/estimation/fit/start.h"

#include <cmath>

namespace gridsplit::estimation {

Start flatStart(const Observability& observability, const Plan& plan, const std::vector<Reading>& readings,
                Cluster& cluster) {
    std::vector<int> sumOf;
    sumOf.reserve(observability.groups.size());
    int sums = 0;
    for (const Group& group : observability.groups) {
        sumOf.push_back(group.hasPmu ? sums++ : -1);
    }
    ByArea directions(plan.areas.size());
    for (int area = cluster.rank(); area < count(directions); area += cluster.size()) {
        directions[area].resize(2 * sums);
        for (const Meter& meter : plan.areas[area].meters) {
            if (meter.kind == ReadingKind::Va && meter.reading >= 0) {
                const int sum = sumOf[observability.groupOf[meter.bus]];
                directions[area][2 * sum] += std::cos(readings[meter.reading].value * kRadiansPerDegree);
                directions[area][2 * sum + 1] += std::sin(readings[meter.reading].value * kRadiansPerDegree);
            }
        }
    }
    shareOwned(cluster, directions);
    std::vector<ac::Complex> total(sums);
    for (const std::vector<double>& own : directions) {
        for (int sum = 0; sum < sums; ++sum) {
            total[sum] += ac::Complex(own[2 * sum], own[2 * sum + 1]);
        }
    }
    Start start;
    start.logs.reserve(observability.groupOf.size());
    for (const int group : observability.groupOf) {
        start.logs.push_back({group >= 0 && sumOf[group] >= 0 ? std::arg(total[sumOf[group]]) : 0, 0});
    }
    return start;
}

LastState::LastState(const Observability& observability, const Start& flat, const FitOutcome& fit)
    : groupOf_(observability.groupOf), groups_(observability.groups), fromFlat_(flat.logs.size()) {
    for (const BusOutcome& outcome : fit.buses) {
        fromFlat_[outcome.bus] = {outcome.log.angle - flat.logs[outcome.bus].angle, outcome.log.logMagnitude};
    }
}

bool LastState::suits(const Observability& observability) const {
    return groupOf_ == observability.groupOf && groups_ == observability.groups;
}

Start LastState::warmStart(const Start& flat) const {
    Start start{flat.logs, true};
    for (int bus = 0; bus < count(fromFlat_); ++bus) {
        start.logs[bus] += fromFlat_[bus];
    }
    return start;
}

}  // namespace gridsplit::estimation
