#pragma once

#include "core/interior_point/problem.h"

namespace gridsplit::interior_point {

/// The logarithmic barrier of all finite bounds, with their multipliers z. It acts on the unknowns w: the variables,
/// and then a slack for each row.
class Barrier {
public:
    explicit Barrier(const Structure& structure);

    int size() const { return count(bounds_); }

    void pushInside(std::span<double> w, double push) const;
    /// Centres the multipliers for μ, and raises those that can balance the Lagrangian's gradient.
    void startMultipliers(std::span<const double> w, std::span<const double> gradient, double mu);

    /// −Σ log(distance)
    double value(std::span<const double> w) const;
    /// Adds μ times the barrier's gradient.
    void addGradient(std::span<const double> w, double mu, std::span<double> gradient) const;
    /// Adds the multipliers' part of the Lagrangian's gradient.
    void addMultipliers(std::span<double> gradient) const;
    /// Sets Σ = z/distance.
    void findCurvature(std::span<const double> w, std::span<double> curvature) const;

    struct Complementarity {
        double least = kInfinity;
        double most = 0;
        double meanMultiplier = 0;
    };
    Complementarity complementarity(std::span<const double> w) const;

    /// The longest share of a step, up to 1, that uses at most `fraction` of each distance.
    double longestStep(std::span<const double> w, std::span<const double> step, double fraction) const;
    /// Takes the multipliers' own longest share of their Newton step, for a primal step of `length` times `step`.
    void moveMultipliers(std::span<const double> w, std::span<const double> step, double length, double mu,
                         double fraction);

private:
    struct Bound {
        int unknown = 0;
        double sign = 1;  ///< −1 for an upper bound.
        double value = 0;

        double distance(std::span<const double> w) const { return sign * (w[unknown] - value); }
    };
    std::vector<Range> ranges_;
    std::vector<Bound> bounds_;
    std::vector<double> multipliers_;
    std::vector<double> steps_;
};

}  // namespace gridsplit::interior_point
