// With gₜ the terms of period t, the least cost of reaching output x in that period is
//     Fₜ(x) = gₜ(x) + min Fₜ₋₁(u) over |u − x| ≤ ramp.
// A forward pass carries the derivative of Fₜ and notes each minimiser. Going backwards, each period takes the output
// nearest to its minimiser that the ramp allows. Most ramps are slack, so this runs only over the stretches that need
// it.
#include "core/schedule/devices/unit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/schedule/devices/monotone_curve.h"

namespace gridsplit::scheduling {
namespace {

/// Rounding in a move that is meant to equal the ramp, in MW.
constexpr double kRoundingMw = 1e-9;

class Unit : public Device {
public:
    Unit(std::vector<Terminal> terminals, dc::CostCurve curve, std::vector<Interval> limits, double rampMw)
        : Device(std::move(terminals)),
          curve_(std::move(curve)),
          limits_(std::move(limits)),
          moves_(limits_.size(), std::min(rampMw, 2 * curve_.range())) {
        for (int t = 1; t < periods(); ++t) {
            if (const double forced = std::abs(limits_[t].lower - limits_[t - 1].lower); forced > 0) {
                moves_[t] = std::max(moves_[t], forced + kRoundingMw);
            }
        }
    }

    Interval limits(int period) const override { return limits_[period]; }
    double largestMove(int period) const override { return moves_[period]; }

    Interval room(std::span<const double> power, int period) const override {
        Interval room = limits_[period];
        const auto keepNear = [&room](double mw, double move) {
            room = {std::max(room.lower, mw - move), std::min(room.upper, mw + move)};
        };
        if (period > 0) {
            keepNear(power[period - 1], moves_[period]);
        }
        if (period + 1 < periods()) {
            keepNear(power[period + 1], moves_[period + 1]);
        }
        return {std::min(room.lower, power[period]), std::max(room.upper, power[period])};
    }

    /// Periods are tied where the hint was at its ramp, and then wherever a ramp turns out to be broken.
    /// Once none is, the minimum without the other ramps is the minimum with them.
    void respond(const Terms& terms, std::span<double> power) const override {
        thread_local std::vector<Tie> scratch;
        std::vector<Tie>& ties = scratch;
        ties.resize(periods() + 1);
        ties.front() = ties.back() = Tie::Loose;
        bool anyFresh = false;
        for (int t = 1, end = periods(); t < end; ++t) {
            const bool atRamp = std::abs(power[t] - power[t - 1]) >= moves_[t] - kRoundingMw;
            ties[t] = atRamp ? Tie::Fresh : Tie::Loose;
            anyFresh |= atRamp;
        }
        respondWithoutRamps(terms, power);
        for (int margin = 0; anyFresh || tieBrokenRamps(power, margin, ties); margin = 3 * margin + 1) {
            respondOnFreshStretches(terms, ties, power);
            anyFresh = false;
        }
    }

    /// Periods that ramps tie move as one, unless one of them is at a limit or a corner of the cost.
    void findJacobian(const Terms& terms, std::span<const double> power, ProxJacobian& jacobian) const override {
        for (int first = 0, end = 0; first < periods(); first = end) {
            double stiffness = 0;
            do {
                stiffness += terms.stiffness + curvatureAt(power[end], end);
                ++end;
            } while (end < periods() && std::abs(power[end] - power[end - 1]) >= moves_[end] - kRoundingMw);
            if (end == first + 1) {
                jacobian.diagonal[first] = 1 / stiffness;
            } else if (stiffness < kInfinity) {
                jacobian.rankOnes.push_back({first, std::vector(end - first, 1.0), 1 / stiffness});
            }
        }
    }

    double leastValue(std::span<const double> prices, double costWeight) const override {
        std::vector<double> power(periods());
        respond({prices, 0, costWeight}, power);
        return costWeight * cost(power) - kernels::dot(prices, power);
    }

    double cost(std::span<const double> power) const override {
        double sum = 0;
        for (const double mw : power) {
            sum += curve_.at(mw);
        }
        return sum;
    }

    double work() const override { return 20; }

private:
    /// Between a period and the one before. A fresh tie has not been solved for yet.
    enum class Tie : int { Loose, Fresh, Solved };

    int periods() const { return count(limits_); }

    /// Infinite at a limit and at a corner.
    double curvatureAt(double mw, int period) const {
        for (const dc::CostCurve::Piece& piece : curve_.pieces()) {
            if (mw > std::max(piece.from, limits_[period].lower) + kRoundingMw &&
                mw < std::min(piece.to, limits_[period].upper) - kRoundingMw) {
                return piece.curvature;
            }
        }
        return kInfinity;
    }

    void respondWithoutRamps(const Terms& terms, std::span<double> power) const {
        const dc::CostCurve::Piece& piece = curve_.pieces().front();
        const double slope = terms.stiffness + terms.costWeight * piece.curvature;
        if (slope > 0 && (curve_.pieces().size() == 1 || terms.costWeight == 0)) {
            const double offset = terms.costWeight * piece.marginalAt(0);
            const double compliance = 1 / slope;
            for (int t = 0; t < periods(); ++t) {
                power[t] =
                    std::min(std::max((terms.prices[t] - offset) * compliance, limits_[t].lower), limits_[t].upper);
            }
            return;
        }
        for (int t = 0; t < periods(); ++t) {
            const double best = terms.costWeight > 0 ? curve_.bestOutput(terms.prices[t] / terms.costWeight,
                                                                         terms.stiffness / terms.costWeight)
                                                     : std::copysign(kInfinity, terms.prices[t]);
            power[t] = std::clamp(best, limits_[t].lower, limits_[t].upper);
        }
    }

    bool tieBrokenRamps(std::span<const double> power, int margin, std::vector<Tie>& ties) const {
        bool any = false;
        for (int t = 1, end = periods(); t < end; ++t) {
            if (ties[t] == Tie::Loose && std::abs(power[t] - power[t - 1]) > moves_[t]) {
                std::fill(ties.begin() + std::max(1, t - margin), ties.begin() + std::min(periods(), t + margin + 1),
                          Tie::Fresh);
                any = true;
            }
        }
        return any;
    }

    void respondOnFreshStretches(const Terms& terms, std::vector<Tie>& ties, std::span<double> power) const {
        for (int first = 0, last = 0; first < periods(); first = ++last) {
            bool fresh = false;
            for (; ties[last + 1] != Tie::Loose; ++last) {
                fresh |= std::exchange(ties[last + 1], Tie::Solved) == Tie::Fresh;
            }
            if (fresh) {
                respondWithRamps(terms, first, last, power);
            }
        }
    }

    void respondWithRamps(const Terms& terms, int first, int last, std::span<double> power) const {
        struct Scratch {
            MonotoneCurve reach;
            std::vector<MonotoneCurve::Point> marginal;
        };
        thread_local Scratch scratch;
        auto& [reach, marginal] = scratch;
        reach.assign(marginalIn(terms, first, marginal));
        for (int t = first + 1; t <= last; ++t) {
            power[t - 1] = reach.spread(moves_[t]);
            reach.add(marginalIn(terms, t, marginal));
        }
        power[last] = reach.minimiser();
        for (int t = last - 1; t >= first; --t) {
            const double mw = std::clamp(power[t], power[t + 1] - moves_[t + 1], power[t + 1] + moves_[t + 1]);
            power[t] = std::clamp(mw, limits_[t].lower, limits_[t].upper);
        }
    }

    /// The derivative of one period's terms, between that period's limits.
    std::span<const MonotoneCurve::Point> marginalIn(const Terms& terms, int period,
                                                     std::vector<MonotoneCurve::Point>& points) const {
        points.clear();
        for (const dc::CostCurve::Piece& piece : curve_.pieces()) {
            const double from = std::max(piece.from, limits_[period].lower);
            const double to = std::min(piece.to, limits_[period].upper);
            if (from <= to) {
                for (const double mw : {from, to}) {
                    points.push_back(
                        {mw, terms.costWeight * piece.marginalAt(mw) + terms.stiffness * mw - terms.prices[period]});
                }
            }
        }
        return points;
    }

    dc::CostCurve curve_;
    std::vector<Interval> limits_;
    std::vector<double> moves_;  ///< The most from the period before.
};

}  // namespace

std::unique_ptr<Device> makeUnit(std::vector<Terminal> terminals, dc::CostCurve curve, std::vector<Interval> limits,
                                 double rampMw) {
    return std::make_unique<Unit>(std::move(terminals), std::move(curve), std::move(limits), rampMw);
}

}  // namespace gridsplit::scheduling
