// Conjugate gradients (Hestenes and Stiefel, 1952) with a block Jacobi preconditioner.

#include "core/schedule/finish/newton_system.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"

namespace gridsplit::scheduling {
namespace {

constexpr int kMostGradients = 100;
constexpr double kSolvedShare = 0.05;

kernels::Matrix columnsOf(const kernels::Matrix& matrix, const std::vector<int>& columns) {
    kernels::Matrix chosen(matrix.rows(), count(columns));
    for (int row = 0; row < matrix.rows(); ++row) {
        std::ranges::transform(columns, chosen.row(row).begin(),
                               [cells = matrix.row(row)](int column) { return cells[column]; });
    }
    return chosen;
}

}  // namespace

double dot(const RowValues& a, const RowValues& b) {
    double sum = 0;
    for (int t = 0; t < count(a); ++t) {
        sum += a[t].dot(b[t]);
    }
    return sum;
}

void addScaled(double weight, const RowValues& x, RowValues& y) {
    for (int t = 0; t < count(x); ++t) {
        y[t] += weight * x[t];
    }
}

NewtonSystem::NewtonSystem(const std::vector<PeriodRows>& rows, const std::vector<ProxJacobian>& jacobians,
                           std::vector<Eigen::MatrixXd> own)
    : periods_(rows.size()) {
    std::vector<std::vector<int>> coupled(rows.size());
    std::vector<std::vector<int>> free(rows.size());
    std::vector<std::vector<double>> compliances(rows.size());
    for (int d = 0; d < count(jacobians); ++d) {
        std::vector<double> diagonal = jacobians[d].diagonal;
        for (const auto& [first, shape, weight] : jacobians[d].rankOnes) {
            RankOne& rankOne = rankOnes_.emplace_back(RankOne{.weight = weight});
            for (int t = first; t < first + count(shape); ++t) {
                if (const double share = shape[t - first]; share != 0) {
                    rankOne.members.push_back({t, count(coupled[t]), share});
                    coupled[t].push_back(d);
                    diagonal[t] += weight * share * share;
                }
            }
        }
        for (int t = 0; t < count(diagonal); ++t) {
            if (diagonal[t] > 0) {
                free[t].push_back(d);
                compliances[t].push_back(diagonal[t]);
            }
        }
    }
    parallelFor(count(rows), [&](int t) {
        Period& period = periods_[t];
        period.coupled = columnsOf(rows[t].matrix(), coupled[t]);
        own[t] += weightedGram(columnsOf(rows[t].matrix(), free[t]), compliances[t]);
        period.block = own[t].selfadjointView<Eigen::Lower>();
        period.factor.compute(period.block);
    });
}

RowValues NewtonSystem::times(const RowValues& prices) const {
    std::vector<std::vector<double>> members(periods_.size());
    for (int t = 0; t < count(periods_); ++t) {
        members[t].resize(periods_[t].coupled.columns());
        periods_[t].coupled.addTransposed(spanOf(prices[t]), members[t]);
    }
    // The blocks hold what a member does at its own price, so this adds what it does at the others'.
    for (const RankOne& rankOne : rankOnes_) {
        double pull = 0;
        for (const auto& [t, column, share] : rankOne.members) {
            pull += share * members[t][column];
        }
        for (const auto& [t, column, share] : rankOne.members) {
            members[t][column] = rankOne.weight * share * (pull - share * members[t][column]);
        }
    }
    RowValues supply(periods_.size());
    for (int t = 0; t < count(periods_); ++t) {
        supply[t].resize(prices[t].size());
        periods_[t].coupled.multiply(members[t], spanOf(supply[t]));
        supply[t].noalias() += periods_[t].block * prices[t];
    }
    return supply;
}

RowValues NewtonSystem::preconditioned(const RowValues& mismatch) const {
    RowValues prices(periods_.size());
    for (int t = 0; t < count(periods_); ++t) {
        prices[t] = periods_[t].factor.solve(mismatch[t]);
    }
    return prices;
}

RowValues NewtonSystem::solve(RowValues mismatch) const {
    RowValues searchDirection = preconditioned(mismatch);
    RowValues change = searchDirection;
    for (Eigen::VectorXd& ofPeriod : change) {
        ofPeriod.setZero();
    }
    double left = dot(searchDirection, mismatch);
    const double enough = kSolvedShare * kSolvedShare * left;
    for (int taken = 0; taken < kMostGradients && left > enough; ++taken) {
        const RowValues supply = times(searchDirection);
        const double length = left / dot(searchDirection, supply);
        addScaled(length, searchDirection, change);
        addScaled(-length, supply, mismatch);
        RowValues next = preconditioned(mismatch);
        const double before = std::exchange(left, dot(next, mismatch));
        addScaled(left / before, searchDirection, next);
        searchDirection = std::move(next);
    }
    return change;
}

}  // namespace gridsplit::scheduling
