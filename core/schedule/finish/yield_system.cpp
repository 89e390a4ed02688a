#include "core/schedule/finish/yield_system.h"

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

YieldSystem::YieldSystem(const std::vector<PeriodRows>& rows, const std::vector<Leeway>& leeways,
                         std::vector<Eigen::MatrixXd> own)
    : periods_(rows.size()) {
    std::vector<std::vector<int>> bonded(rows.size());
    std::vector<std::vector<int>> free(rows.size());
    std::vector<std::vector<double>> yields(rows.size());
    for (int d = 0; d < count(leeways); ++d) {
        std::vector<double> diagonal = leeways[d].alone;
        for (const auto& [first, shape, weight] : leeways[d].bonds) {
            Bond& bond = bonds_.emplace_back(Bond{.weight = weight});
            for (int t = first; t < first + count(shape); ++t) {
                if (const double share = shape[t - first]; share != 0) {
                    bond.members.push_back({t, count(bonded[t]), share});
                    bonded[t].push_back(d);
                    diagonal[t] += weight * share * share;
                }
            }
        }
        for (int t = 0; t < count(diagonal); ++t) {
            if (diagonal[t] > 0) {
                free[t].push_back(d);
                yields[t].push_back(diagonal[t]);
            }
        }
    }
    parallelFor(count(rows), [&](int t) {
        Period& period = periods_[t];
        period.bonded = columnsOf(rows[t].matrix(), bonded[t]);
        own[t] += weightedGram(columnsOf(rows[t].matrix(), free[t]), yields[t]);
        period.block = own[t].selfadjointView<Eigen::Lower>();
        period.factor.compute(period.block);
    });
}

RowValues YieldSystem::times(const RowValues& prices) const {
    std::vector<std::vector<double>> members(periods_.size());
    for (int t = 0; t < count(periods_); ++t) {
        members[t].resize(periods_[t].bonded.columns());
        periods_[t].bonded.addTransposed(spanOf(prices[t]), members[t]);
    }
    // The blocks hold what a member does at its own price, so this adds what it does at the others'.
    for (const Bond& bond : bonds_) {
        double pull = 0;
        for (const auto& [t, column, share] : bond.members) {
            pull += share * members[t][column];
        }
        for (const auto& [t, column, share] : bond.members) {
            members[t][column] = bond.weight * share * (pull - share * members[t][column]);
        }
    }
    RowValues supply(periods_.size());
    for (int t = 0; t < count(periods_); ++t) {
        supply[t].resize(prices[t].size());
        periods_[t].bonded.multiply(members[t], spanOf(supply[t]));
        supply[t].noalias() += periods_[t].block * prices[t];
    }
    return supply;
}

RowValues YieldSystem::preconditioned(const RowValues& mismatch) const {
    RowValues prices(periods_.size());
    for (int t = 0; t < count(periods_); ++t) {
        prices[t] = periods_[t].factor.solve(mismatch[t]);
    }
    return prices;
}

RowValues YieldSystem::solve(RowValues mismatch) const {
    RowValues way = preconditioned(mismatch);
    RowValues change = way;
    for (Eigen::VectorXd& ofPeriod : change) {
        ofPeriod.setZero();
    }
    double left = dot(way, mismatch);
    const double enough = kSolvedShare * kSolvedShare * left;
    for (int taken = 0; taken < kMostGradients && left > enough; ++taken) {
        const RowValues supply = times(way);
        const double length = left / dot(way, supply);
        addScaled(length, way, change);
        addScaled(-length, supply, mismatch);
        RowValues next = preconditioned(mismatch);
        const double before = std::exchange(left, dot(next, mismatch));
        addScaled(left / before, way, next);
        way = std::move(next);
    }
    return change;
}

}  // namespace gridsplit::scheduling
