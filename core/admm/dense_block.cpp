// A box-constrained lasso, by coordinate descent with soft thresholds (Friedman, Hastie, Höfling and Tibshirani, 2007)
// and Newton steps on the free variables.

#include "core/admm/dense_block.h"

#include <Eigen/Cholesky>
#include <Eigen/QR>
#include <algorithm>

namespace gridsplit::admm {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr int kMostRounds = 300;
constexpr double kStationary = 1e-12;  // of the gradient's terms

VectorXd vectorOr(const std::vector<double>& values, int size, double absent) {
    return values.empty() ? VectorXd(VectorXd::Constant(size, absent)) : VectorXd(VectorXd::Map(values.data(), size));
}

MatrixXd symmetricPart(const std::vector<std::vector<double>>& rows, int size) {
    MatrixXd matrix = MatrixXd::Zero(size, size);
    for (int row = 0; row < count(rows); ++row) {
        for (int column = 0; column < size; ++column) {
            matrix(row, column) = (rows[row][column] + rows[column][row]) / 2;
        }
    }
    return matrix;
}

}  // namespace

bool isConvex(const std::vector<std::vector<double>>& quadratic) {
    MatrixXd matrix = symmetricPart(quadratic, count(quadratic));
    matrix.diagonal().array() += 1e-9 * matrix.norm() + 1e-300;
    return Eigen::LLT<MatrixXd>(matrix).info() == Eigen::Success;
}

DenseBlock::DenseBlock(const CanonicalBlock& block, const std::vector<int>& rows, const std::vector<double>& rowScales)
    : a_(count(rows), count(block.a.front())), l1_(block.l1) {
    const int size = count(block.a.front());
    for (int slot = 0; slot < count(rows); ++slot) {
        a_.row(slot) = rowScales[rows[slot]] * Eigen::RowVectorXd::Map(block.a[rows[slot]].data(), size);
    }
    quadratic_ = symmetricPart(block.quadratic, size);
    linear_ = vectorOr(block.linear, size, 0);
    lower_ = vectorOr(block.lower, size, -kInfinity);
    upper_ = vectorOr(block.upper, size, kInfinity);
    x_ = vectorOr(block.start, size, 0);
    gram_ = a_.transpose() * a_;
}

void DenseBlock::minimise(std::span<const double> target, double rho, std::span<double> image) {
    if (rho != rho_) {
        rho_ = rho;
        hessian_ = quadratic_ + rho * gram_;
        free_.clear();
    }
    const VectorXd slope = linear_ - rho * (a_.transpose() * VectorXd::Map(target.data(), a_.rows()));
    x_ = boundedX();
    VectorXd gradient = hessian_ * x_;
    const double allowed = kStationary * (slope.norm() + gradient.norm() + l1_);
    gradient += slope;
    wasExact_ = false;
    for (int round = 0; round < kMostRounds && !wasExact_; ++round) {
        wasExact_ = descendCoordinates(gradient) <= allowed;
        if (!wasExact_) {
            stepOnFreeVariables(gradient);
        }
    }
    // An x that ran off along a direction of endless descent stands still only through rounding.
    const double rounding = 1e-16 * hessian_.diagonal().cwiseProduct(x_).lpNorm<Eigen::Infinity>();
    wasExact_ = wasExact_ && rounding <= 1e4 * allowed + 1e-9;
    VectorXd::Map(image.data(), a_.rows()) = a_ * x_;
}

/// Returns the largest change of a variable's own gradient, which is zero only at the minimum.
double DenseBlock::descendCoordinates(VectorXd& gradient) {
    double largest = 0;
    for (int j = 0; j < x_.size(); ++j) {
        const double curvature = hessian_(j, j);
        const double pull = curvature * x_[j] - gradient[j];
        const double shrunk = pull - std::clamp(pull, -l1_, l1_);
        const double indifferent = curvature == 0 && l1_ == 0 ? x_[j] : 0;
        const double best = std::clamp(shrunk == 0 ? indifferent : shrunk / curvature, lower_[j], upper_[j]);
        const double change = best - x_[j];
        if (change != 0) {
            gradient += change * hessian_.col(j);
            x_[j] = best;
            largest = std::isfinite(change) ? std::max(largest, std::abs(change) * curvature) : kInfinity;
        }
    }
    return largest;
}

void DenseBlock::stepOnFreeVariables(VectorXd& gradient) {
    std::vector<int> free;
    for (int j = 0; j < x_.size(); ++j) {
        if (x_[j] > lower_[j] && x_[j] < upper_[j] && (l1_ == 0 || x_[j] != 0) && hessian_(j, j) > 0) {
            free.push_back(j);
        }
    }
    if (free.empty()) {
        return;
    }
    if (free != free_) {
        free_ = free;
        MatrixXd face = hessian_(free, free);
        face.diagonal() *= 1 + 1e-11;  // A may have more columns than rank.
        freeFactor_ = Eigen::LLT<MatrixXd>(face).matrixL();
    }
    VectorXd step(count(free));
    for (int slot = 0; slot < count(free); ++slot) {
        step[slot] = -gradient[free[slot]] - std::copysign(l1_, x_[free[slot]]);
    }
    step = freeFactor_.triangularView<Eigen::Lower>().solve(step).eval();
    step = freeFactor_.transpose().triangularView<Eigen::Upper>().solve(step).eval();

    // The step ends where a variable first meets a bound or, under an l1 term, zero.
    const auto stopOf = [&](int slot) {
        const int j = free[slot];
        const double bound = step[slot] > 0 ? upper_[j] : lower_[j];
        return l1_ > 0 && bound * x_[j] < 0 ? 0 : bound;
    };
    VectorXd reach(count(free));
    for (int slot = 0; slot < count(free); ++slot) {
        reach[slot] = step[slot] == 0 ? kInfinity : (stopOf(slot) - x_[free[slot]]) / step[slot];
    }
    const double length = std::min(1.0, reach.minCoeff());
    for (int slot = 0; slot < count(free); ++slot) {
        const int j = free[slot];
        const double moved = reach[slot] <= length ? stopOf(slot) : x_[j] + length * step[slot];
        gradient += (moved - x_[j]) * hessian_.col(j);
        x_[j] = moved;
    }
}

const MatrixXd& DenseBlock::pseudoInverse() const {
    if (pseudoInverse_.size() == 0) {
        pseudoInverse_ = a_.completeOrthogonalDecomposition().pseudoInverse();
    }
    return pseudoInverse_;
}

void DenseBlock::projectOntoRange(std::span<double> v) const {
    auto mapped = VectorXd::Map(v.data(), a_.rows());
    mapped = a_ * (pseudoInverse() * mapped);
}

void DenseBlock::follow(std::span<const double> image) {
    x_ += pseudoInverse() * (VectorXd::Map(image.data(), a_.rows()) - a_ * x_);
}

double DenseBlock::work(int rows) const {
    const auto size = static_cast<double>(x_.size());
    return size * (2 * rows + 4 * size) + 200;
}

double DenseBlock::objective() const {
    const VectorXd x = boundedX();
    return x.dot(quadratic_ * x) / 2 + linear_.dot(x) + l1_ * x.lpNorm<1>();
}

double DenseBlock::gradientScale(double xScale) const {
    const auto size = static_cast<double>(x_.size());
    return linear_.norm() + l1_ * std::sqrt(size) + quadratic_.trace() / size * xScale;
}

double DenseBlock::leastAlong(const VectorXd& direction, double noise) const {
    const VectorXd slopes = a_.transpose() * direction;
    double least = 0;
    for (int j = 0; j < slopes.size(); ++j) {
        const double bound = slopes[j] > 0 ? lower_[j] : upper_[j];
        const bool negligible = std::isinf(bound) && std::abs(slopes[j]) <= noise * a_.col(j).norm();
        least += slopes[j] * (negligible ? x_[j] : bound);
    }
    return least;
}

}  // namespace gridsplit::admm
