// Convex piecewise-quadratic costs with their proximal step and conjugate in closed form (Parikh and Boyd, "Proximal
// Algorithms"). Points are made convex by Andrew's monotone chain.

#include "core/dc/cost_curve.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/input.h"
#include "core/grid/labels.h"

namespace gridsplit::dc {
namespace {

using Point = Cost::Point;

/// How far above its convex hull rounding may have put a point, as a share of the largest cost.
constexpr double kRoundingShare = 1e-4;

double slopeOf(const Point& a, const Point& b) {
    return (b.perHour - a.perHour) / (b.mw - a.mw);
}

std::vector<Point> convexHull(const std::vector<Point>& points, const std::string& owner) {
    double largest = 0;
    for (const Point& point : points) {
        largest = std::max(largest, std::abs(point.perHour));
    }
    const double allowed = kRoundingShare * largest;
    std::vector<Point> hull;
    for (const Point& point : points) {
        if (!hull.empty() && point.mw <= hull.back().mw) {
            if (point.mw == hull.back().mw && std::abs(point.perHour - hull.back().perHour) <= allowed) {
                continue;
            }
            throw InputError(fmt::format("the cost points of {} do not rise in MW at {} MW", owner, point.mw));
        }
        for (; hull.size() >= 2; hull.pop_back()) {
            const Point& before = hull[hull.size() - 2];
            const double dent =
                hull.back().perHour - before.perHour - slopeOf(before, point) * (hull.back().mw - before.mw);
            if (dent < 0) {
                break;
            }
            if (dent > allowed) {
                throw InputError(
                    fmt::format("the cost curve of {} is not convex: its slope falls at {} MW", owner, hull.back().mw));
            }
        }
        hull.push_back(point);
    }
    return hull;
}

CostCurve::Piece polynomialPiece(std::vector<double> terms, double lower, double upper, const std::string& owner) {
    while (terms.size() > 3 && terms.back() == 0) {
        terms.pop_back();
    }
    if (terms.size() > 3) {
        throw InputError(fmt::format("the cost of {} has degree {}; at most 2 is supported", owner, terms.size() - 1));
    }
    terms.resize(3);
    if (terms[2] < 0 && lower < upper) {
        throw InputError(fmt::format("the cost of {} is not convex: its quadratic term is {}", owner, terms[2]));
    }
    return {lower, upper, terms[0] + lower * (terms[1] + lower * terms[2]), terms[1] + 2 * terms[2] * lower,
            2 * std::max(terms[2], 0.0)};
}

CostCurve curveOf(const Network& network, const Cost& cost, double present, Window range, const std::string& owner) {
    const auto [lower, upper] = range;
    if (!(lower <= upper && std::isfinite(upper - lower))) {
        throw InputError(
            fmt::format("{} has a least output of {} MW, above its greatest of {} MW", owner, lower, upper));
    }
    return network.hasCosts ? CostCurve(cost, lower, upper, owner) : CostCurve::ofMovement(present, 1, lower, upper);
}

}  // namespace

CostCurve::CostCurve(const Cost& cost, double lower, double upper, const std::string& owner) {
    const std::vector<Point> hull = convexHull(cost.points, owner);
    if (hull.size() < 2) {
        pieces_ = {polynomialPiece(hull.empty() ? cost.polynomial : std::vector{hull[0].perHour}, lower, upper, owner)};
        return;
    }
    for (int segment = 0; segment + 1 < count(hull); ++segment) {
        const double end = segment + 2 == count(hull) ? kInfinity : hull[segment + 1].mw;
        if (end <= lower) {
            continue;
        }
        const double from = pieces_.empty() ? lower : pieces_.back().to;
        const double slope = slopeOf(hull[segment], hull[segment + 1]);
        pieces_.push_back(
            {from, std::min(end, upper), hull[segment].perHour + slope * (from - hull[segment].mw), slope});
        if (end >= upper) {
            break;
        }
    }
}

CostCurve CostCurve::ofMovement(double centre, double price, double lower, double upper) {
    return {Cost{.points = {{centre - 1, price}, {centre, 0}, {centre + 1, price}}}, lower, upper, "a movement"};
}

double CostCurve::at(double mw) const {
    const Piece& piece =
        *std::find_if(pieces_.begin(), pieces_.end() - 1, [&](const Piece& each) { return mw <= each.to; });
    const double along = mw - piece.from;
    return piece.cost + along * (piece.marginal + along * piece.curvature / 2);
}

double CostCurve::bestOutput(double price, double stiffness) const {
    for (const Piece& piece : pieces_) {
        const double surplus = price - piece.marginal - stiffness * piece.from;
        const double slope = piece.curvature + stiffness;
        if (surplus <= 0) {
            return piece.from;
        }
        if (surplus < slope * (piece.to - piece.from)) {
            return piece.from + surplus / slope;
        }
    }
    return upper();
}

double CostCurve::leastNetCost(double price) const {
    const double mw = bestOutput(price);
    return at(mw) - price * mw;
}

double priceUnitOf(const Network& network) {
    constexpr Window kOrdinary{1, 1000};
    constexpr double kUsualPrice = 30;
    constexpr double kUsualMw = 100;
    std::vector<double> prices;
    for (const Generator& unit : network.generators) {
        const Cost& cost = unit.cost;
        const auto term = [&](int degree) {
            return degree < count(cost.polynomial) ? std::abs(cost.polynomial[degree]) : 0;
        };
        const double price = cost.points.size() > 1 ? std::abs(slopeOf(cost.points.front(), cost.points.back()))
                                                    : term(1) + kUsualMw * term(2);
        if (network.hasCosts && network.isLive(unit) && std::isnormal(price)) {
            prices.push_back(price);
        }
    }
    std::ranges::sort(prices);
    const double median = prices.empty() ? kUsualPrice : prices[prices.size() / 2];
    return kOrdinary.excess(median) > 0 ? median / kUsualPrice : 1;
}

CostCurve generatorCurve(const Network& network, int generator, const StandIn& standIn, double presentMw) {
    const Generator& unit = network.generators[generator];
    return curveOf(network, unit.cost, presentMw, standIn.cut(unit.pMin, unit.pMax),
                   generatorLabel(network, generator));
}

CostCurve dcLineCurve(const Network& network, int line, const StandIn& standIn) {
    const DcLine& link = network.dcLines[line];
    return curveOf(network, link.cost, link.pMw, standIn.cut(link.pMin, link.pMax), dcLineLabel(network, line));
}

}  // namespace gridsplit::dc
