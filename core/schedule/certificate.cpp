#include "core/schedule/certificate.h"

#include <algorithm>
#include <cmath>

#include "core/schedule/repair.h"

namespace gridsplit::scheduling {

void Certificate::restart(Duals duals) {
    plan_.reset();
    upper_ = kInfinity;
    duals_ = std::move(duals);
    lower_ = -kInfinity;
    convergence_.setBounds(kUnknown, kUnknown);
}

double Certificate::allowedGap(double cost) const {
    return convergence_.tolerance() * std::max(std::abs(cost), std::min(day_.priceUnit, 1.0) / day_.horizon.stepHours);
}

double Certificate::raiseBound(const Point& point) {
    const DualBound bound = dualBound(day_, point.duals, point.plan);
    if (bound.value > lower_) {
        lower_ = bound.value;
        duals_ = point.duals;
        if (plan_ && gainsFromImbalance(*plan_, upper_)) {
            plan_.reset();
            upper_ = kInfinity;
        }
        show();
    }
    return bound.regret - (lower_ - bound.value);
}

void Certificate::tryRepair(const Point& point) {
    if (std::optional<Plan> plan = repaired(day_, point.plan, point.duals)) {
        const double cost = costOf(day_, *plan).total();
        if (cost < upper_ && !gainsFromImbalance(*plan, cost)) {
            upper_ = cost;
            plan_ = std::move(plan);
            show();
        }
    }
}

/// Where prices are extreme, even the imbalance that a repair may leave would show in the cost.
bool Certificate::gainsFromImbalance(const Plan& plan, double cost) const {
    const Sheet shortfall = day_.shortfall(plan);
    double worth = 0;
    for (int t = 0; t < day_.periods(); ++t) {
        for (int island = 0; island < day_.islands.size(); ++island) {
            worth += duals_[t].islandPrices[island] * shortfall[island][t];
        }
    }
    return worth > allowedGap(cost) / 4;
}

void Certificate::show() {
    convergence_.setBounds(plan_ ? upper_ * day_.horizon.stepHours : kUnknown, lower_ * day_.horizon.stepHours);
}

}  // namespace gridsplit::scheduling
