#pragma once

#include <Eigen/Core>

#include "core/admm/canonical.h"
#include "core/admm/problem.h"

namespace gridsplit::admm {

/// A block of a canonical problem, minimised exactly: coordinate descent finds which variables sit at a bound or at
/// zero, and a Newton step on the others finishes.
class DenseBlock : public Block {
public:
    /// Takes the given rows of A, each times its entry of `rowScales`.
    DenseBlock(const CanonicalBlock& block, const std::vector<int>& rows, const std::vector<double>& rowScales);

    void minimise(std::span<const double> target, double rho, std::span<double> image) override;
    void projectOntoRange(std::span<double> v) const override;
    void follow(std::span<const double> image) override;
    double work(int rows) const override;

    const Eigen::MatrixXd& a() const { return a_; }
    const Eigen::VectorXd& x() const { return x_; }
    /// x within its box, which back substitution may have left.
    Eigen::VectorXd boundedX() const { return x_.cwiseMax(lower_).cwiseMin(upper_); }
    double objective() const;
    /// The size of f's gradient at a point of this size.
    double gradientScale(double xScale) const;
    /// The least dᵀAx over the box; slopes under `noise` count as zero.
    double leastAlong(const Eigen::VectorXd& direction, double noise) const;
    /// False when the last minimise() gave up, as it does when f falls without end.
    bool wasExact() const { return wasExact_; }

private:
    double descendCoordinates(Eigen::VectorXd& gradient);
    void stepOnFreeVariables(Eigen::VectorXd& gradient);
    const Eigen::MatrixXd& pseudoInverse() const;

    Eigen::MatrixXd a_;
    Eigen::MatrixXd quadratic_;
    Eigen::VectorXd linear_;
    double l1_;
    Eigen::VectorXd lower_;
    Eigen::VectorXd upper_;
    Eigen::VectorXd x_;
    bool wasExact_ = true;

    double rho_ = 0;
    Eigen::MatrixXd gram_;
    Eigen::MatrixXd hessian_;  ///< Q + ρAᵀA
    std::vector<int> free_;    ///< The variables that `freeFactor_` is for.
    Eigen::MatrixXd freeFactor_;
    mutable Eigen::MatrixXd pseudoInverse_;
};

/// Whether the symmetric part of this square matrix has no negative curvature, allowing for rounding.
bool isConvex(const std::vector<std::vector<double>>& quadratic);

}  // namespace gridsplit::admm
