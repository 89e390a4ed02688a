// With σ/2·‖x − centre‖² added to every cost, the dual is concave and piecewise quadratic in the rows' prices. Its
// gradient is the mismatch of the devices' responses and its curvature their Jacobians, so Newton's method applies.
#include "core/schedule/finish/price_newton.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/base/parallel.h"

namespace gridsplit::scheduling {
namespace {

constexpr double kFirstDamping = 0.5;
constexpr double kDampingFall = 0.3;  ///< After a whole step.
constexpr double kMostDampingRise = 10;
constexpr double kLeastDamping = 1e-10;
constexpr int kMostTrials = 20;
// The slopes that count as level, as shares of the first.
constexpr double kFallingSlope = 0.1;
constexpr double kRisingSlope = 0.5;

}  // namespace

PriceNewton::PriceNewton(const Day& day, const HeldLimits& held, const Point& point)
    : day_(day),
      flows_(day.periods()),
      prices_(day.periods()),
      mismatch_(day.periods()),
      mismatchLengths_(day.periods()),
      plan_(point.plan),
      devicePrices_(day.periods(), day.movableCount()),
      pulls_(day.movableCount(), day.periods()) {
    std::vector<std::optional<PeriodRows>> built(day.periods());
    parallelFor(day.periods(), [&](int t) {
        const PeriodRows& rows = built[t].emplace(day, t, held[t]);
        prices_[t] = rows.pricesFrom(point.duals[t]);
        const std::vector<double> mw = day.powersIn(plan_, t);
        for (int row = rows.firstLimit(); row < rows.size(); ++row) {
            flows_[t].push_back(
                {.mw = rows.demands()[row] - kernels::dot(rows.matrix().row(row), mw), .multiplier = prices_[t][row]});
        }
    });
    for (auto& rows : built) {
        rows_.push_back(std::move(*rows));
    }
}

void PriceNewton::centre(double stiffness) {
    damping_ = kFirstDamping;
    stiffness_ = stiffness;
    centres_ = plan_;
    for (int t = 0; t < day_.periods(); ++t) {
        for (int limit = 0; limit < count(flows_[t]); ++limit) {
            Flow& flow = flows_[t][limit];
            const auto [lower, upper] = rows_[t].limits()[limit].limit->window;
            const double end = flow.multiplier > 0 ? upper : lower;
            const bool exceeded = std::abs(flow.multiplier) >= day_.penalty * (1 - 1e-9);
            flow.centreMw = exceeded ? flow.mw : flow.multiplier != 0 ? end : std::clamp(flow.mw, lower, upper);
            prices_[t][rows_[t].firstLimit() + limit] = flow.multiplier;
        }
    }
    respondTo(prices_);
    measure();
}

Terms PriceNewton::termsOf(int device) const {
    const double scale = day_.balance->scales()[device];
    return {pulls_[device], stiffness_ / (scale * scale)};
}

void PriceNewton::respondTo(const RowValues& prices) {
    parallelFor(day_.periods(), [&](int t) {
        std::ranges::fill(devicePrices_[t], 0.0);
        rows_[t].matrix().addTransposed(spanOf(prices[t]), devicePrices_[t]);
    });
    parallelFor(day_.movableCount(), [&](int d) {
        const Terms terms = termsOf(d);
        for (int t = 0; t < day_.periods(); ++t) {
            pulls_[d][t] = devicePrices_[t][d] + terms.stiffness * centres_[d][t];
        }
        day_.devices[d]->respond(terms, plan_[d]);
    });
    parallelFor(day_.periods(), [&](int t) { respondInPeriod(t, prices[t]); });
}

/// A flow answers its price with a soft threshold, as in ADMM.
void PriceNewton::respondInPeriod(int period, const Eigen::VectorXd& prices) {
    const PeriodRows& rows = rows_[period];
    Eigen::VectorXd supply(rows.size());
    rows.matrix().multiply(day_.powersIn(plan_, period), spanOf(supply));
    for (int limit = 0; limit < count(rows.limits()); ++limit) {
        const int row = rows.firstLimit() + limit;
        const auto [lower, upper] = rows.limits()[limit].limit->window;
        const double compliance = rows.limits()[limit].squaredLength / stiffness_;
        Flow& flow = flows_[period][limit];
        const double unlimited = flow.centreMw + compliance * prices[row];
        flow.multiplier =
            std::clamp((unlimited - std::clamp(unlimited, lower, upper)) / compliance, -day_.penalty, day_.penalty);
        flow.mw = unlimited - compliance * flow.multiplier;
        flow.compliance = flow.multiplier == 0 || std::abs(flow.multiplier) == day_.penalty ? compliance : 0;
        supply[row] += flow.mw;
    }
    mismatch_[period] = rows.demands() - supply;
}

void PriceNewton::measure() {
    for (int t = 0; t < day_.periods(); ++t) {
        mismatchLengths_[t] = rows_[t].lengthOf(mismatch_[t]);
    }
    double move = 0;
    double power = 0;
    double price = 0;
    for (int d = 0; d < day_.movableCount(); ++d) {
        const double scale = day_.balance->scales()[d];
        for (int t = 0; t < day_.periods(); ++t) {
            move += std::pow((plan_[d][t] - centres_[d][t]) / scale, 2);
            power += std::pow(plan_[d][t] / scale, 2);
            price += std::pow(devicePrices_[t][d] * scale, 2);
        }
    }
    residuals_ = {.primal = std::sqrt(kernels::dot(mismatchLengths_, mismatchLengths_)),
                  .dual = stiffness_ * std::sqrt(move),
                  .primalScale = std::sqrt(power),
                  .dualScale = std::sqrt(price)};
}

/// A device at a limit does not respond until its price has moved some searchDirection, so the plain step overshoots.
/// Damping gives every device some response, the more the larger the period's mismatch (Levenberg and Marquardt).
RowValues PriceNewton::direction() const {
    std::vector<ProxJacobian> jacobians(day_.movableCount());
    parallelFor(count(jacobians), [&](int d) {
        jacobians[d].diagonal.resize(day_.periods());
        day_.devices[d]->findJacobian(termsOf(d), plan_[d], jacobians[d]);
    });
    const double usual = residuals_.primal / std::sqrt(day_.periods());
    std::vector<Eigen::MatrixXd> own(day_.periods());
    parallelFor(day_.periods(), [&](int t) {
        const double damping = damping_ * (mismatchLengths_[t] + usual / 10) / day_.typicalMw + kLeastDamping;
        own[t] = rows_[t].metric() * (damping / stiffness_);
        for (int limit = 0; limit < count(flows_[t]); ++limit) {
            own[t].diagonal()[rows_[t].firstLimit() + limit] += flows_[t][limit].compliance;
        }
    });
    return NewtonSystem(rows_, jacobians, std::move(own)).solve(mismatch_);
}

/// Takes the whole step unless the dual falls at its end, and else goes to near where it is level. Returns the share.
double PriceNewton::searchAlong(const RowValues& searchDirection) {
    struct Trial {
        double share;
        double slope;
    };
    const RowValues start = prices_;
    const auto tryAt = [&](double share) {
        prices_ = start;
        addScaled(share, searchDirection, prices_);
        respondTo(prices_);
        return Trial{share, dot(mismatch_, searchDirection)};
    };
    const double firstSlope = dot(mismatch_, searchDirection);
    Trial rising{0, firstSlope};
    Trial trial = tryAt(1);
    Trial falling = trial;
    const auto isLevel = [&](const Trial& at) {
        return at.slope >= -kFallingSlope * firstSlope && (at.share == 1 || at.slope <= kRisingSlope * firstSlope);
    };
    for (int tried = 1; tried < kMostTrials && !isLevel(trial); ++tried) {
        (trial.slope < 0 ? falling : rising) = trial;
        // The slope is piecewise linear and may be far from a line, so the bracket is made to shrink.
        const double level = std::clamp(rising.slope / (rising.slope - falling.slope), 0.25, 0.85);
        trial = tryAt(std::lerp(rising.share, falling.share, level));
    }
    return trial.share;
}

void PriceNewton::step() {
    const RowValues searchDirection = direction();
    if (const double slope = dot(mismatch_, searchDirection); !(slope > 0 && std::isfinite(slope))) {
        damping_ *= kMostDampingRise;  // Rounding spoilt the factors, or nothing is left to mend.
        return;
    }
    const double share = searchAlong(searchDirection);
    damping_ *= share == 1 ? kDampingFall : std::min(kMostDampingRise, 1 / std::sqrt(share));
    measure();
}

void PriceNewton::read(Point& point) const {
    point.plan = plan_;
    parallelFor(day_.periods(), [&](int t) {
        std::vector<double> multipliers(flows_[t].size());
        std::ranges::transform(flows_[t], multipliers.begin(), &Flow::multiplier);
        point.duals[t] = rows_[t].dualsFrom(devicePrices_[t], multipliers);
    });
}

}  // namespace gridsplit::scheduling
