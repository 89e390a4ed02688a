// The bounds' part of the primal-dual equations (Wächter and Biegler, 2006, section 2.2).

#include "core/interior_point/barrier.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gridsplit::interior_point {
namespace {

/// No multiplier strays further than this factor from μ/distance.
constexpr double kMostOffCentre = 1e10;

}  // namespace

Barrier::Barrier(const Structure& structure) : ranges_(structure.variables) {
    ranges_.insert(ranges_.end(), structure.rows.begin(), structure.rows.end());
    for (int unknown = 0; unknown < count(ranges_); ++unknown) {
        const Range& range = ranges_[unknown];
        if (std::isfinite(range.lower) && !range.isPoint()) {
            bounds_.push_back({unknown, 1, range.lower});
        }
        if (std::isfinite(range.upper) && !range.isPoint()) {
            bounds_.push_back({unknown, -1, range.upper});
        }
    }
    multipliers_.resize(bounds_.size());
    steps_.resize(bounds_.size());
}

void Barrier::pushInside(std::span<double> w, double push) const {
    for (int unknown = 0; unknown < count(w); ++unknown) {
        const Range& range = ranges_[unknown];
        const double margin = push * std::min(range.upper - range.lower, 1.0);
        w[unknown] = std::min(std::max(w[unknown], range.lower + margin), range.upper - margin);
    }
}

void Barrier::startMultipliers(std::span<const double> w, std::span<const double> gradient, double mu) {
    for (int index = 0; index < size(); ++index) {
        const Bound& bound = bounds_[index];
        multipliers_[index] = std::max(mu / bound.distance(w), bound.sign * gradient[bound.unknown]);
    }
}

double Barrier::value(std::span<const double> w) const {
    // One logarithm serves a run of distances, for as long as their product stays in range.
    double sum = 0;
    double product = 1;
    for (const Bound& bound : bounds_) {
        const double distance = bound.distance(w);
        if (!(distance > 0)) {
            return kInfinity;
        }
        product *= distance;
        if (product < 1e-150 || product > 1e150) {
            sum += std::log(std::exchange(product, 1));
        }
    }
    return -sum - std::log(product);
}

void Barrier::addGradient(std::span<const double> w, double mu, std::span<double> gradient) const {
    for (const Bound& bound : bounds_) {
        gradient[bound.unknown] -= bound.sign * mu / bound.distance(w);
    }
}

void Barrier::addMultipliers(std::span<double> gradient) const {
    for (int index = 0; index < size(); ++index) {
        gradient[bounds_[index].unknown] -= bounds_[index].sign * multipliers_[index];
    }
}

void Barrier::findCurvature(std::span<const double> w, std::span<double> curvature) const {
    std::fill(curvature.begin(), curvature.end(), 0.0);
    for (int index = 0; index < size(); ++index) {
        curvature[bounds_[index].unknown] += multipliers_[index] / bounds_[index].distance(w);
    }
}

Barrier::Complementarity Barrier::complementarity(std::span<const double> w) const {
    Complementarity found;
    for (int index = 0; index < size(); ++index) {
        const double product = multipliers_[index] * bounds_[index].distance(w);
        found.least = std::min(found.least, product);
        found.most = std::max(found.most, product);
        found.meanMultiplier += multipliers_[index];
    }
    found.meanMultiplier /= std::max(size(), 1);
    return found;
}

double Barrier::longestStep(std::span<const double> w, std::span<const double> step, double fraction) const {
    double length = 1;
    for (const Bound& bound : bounds_) {
        const double approach = -bound.sign * step[bound.unknown];
        if (const double room = fraction * bound.distance(w); length * approach > room) {
            length = room / approach;
        }
    }
    return length;
}

void Barrier::moveMultipliers(std::span<const double> w, std::span<const double> step, double length, double mu,
                              double fraction) {
    double own = 1;
    for (int index = 0; index < size(); ++index) {
        const Bound& bound = bounds_[index];
        const double z = multipliers_[index];
        steps_[index] = (mu - z * bound.sign * step[bound.unknown]) / bound.distance(w) - z;
        if (-own * steps_[index] > fraction * z) {
            own = -fraction * z / steps_[index];
        }
    }
    for (int index = 0; index < size(); ++index) {
        const Bound& bound = bounds_[index];
        const double centred = mu / (bound.distance(w) + length * bound.sign * step[bound.unknown]);
        multipliers_[index] = std::min(std::max(multipliers_[index] + own * steps_[index], centred / kMostOffCentre),
                                       centred * kMostOffCentre);
    }
}

}  // namespace gridsplit::interior_point
