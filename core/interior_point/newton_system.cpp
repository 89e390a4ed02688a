// Inertia correction as in Wächter and Biegler (2006), section 3.1, with iterative refinement.

#include "core/interior_point/newton_system.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::interior_point {
namespace {

/// On every diagonal entry, so that a redundant equation or an idle variable is still a pivot.
constexpr double kRegularisation = 1e-10;
constexpr double kFirstShift = 1e-4;
constexpr double kLeastShift = 1e-9;
constexpr double kMostShift = 1e20;
constexpr int kMostRefinements = 3;
constexpr double kRefinedResidual = 1e-7;

std::vector<Entry> entriesOf(const Structure& structure) {
    const int variables = count(structure.variables);
    std::vector<Entry> entries;
    entries.reserve(variables + structure.rows.size() + structure.jacobian.size() + structure.hessian.size());
    for (int unknown = 0; unknown < variables + count(structure.rows); ++unknown) {
        entries.push_back({unknown, unknown});
    }
    for (const Entry& entry : structure.jacobian) {
        entries.push_back({variables + entry.row, entry.column});
    }
    entries.insert(entries.end(), structure.hessian.begin(), structure.hessian.end());
    return entries;
}

/// Inequalities are condensed into the Hessian, and then the variables that a barrier gives a pivot.
EliminationPlan planOf(const Structure& structure, const std::vector<Entry>& entries) {
    const int variables = count(structure.variables);
    std::vector<PivotGroup> groups;
    std::vector<bool> paired(variables, false);
    for (const auto& [own, rows] : structure.pairings) {
        groups.push_back({own[0], own[1], variables + rows[0], variables + rows[1]});
        paired[own[0]] = paired[own[1]] = true;
    }
    std::vector<bool> isSteep(structure.rows.size(), false);
    std::vector<int> postponed;
    for (const int row : structure.steepRows) {
        isSteep[row] = true;
        postponed.push_back(variables + row);
    }
    std::vector<int> condensable;
    for (int row = 0; row < count(structure.rows); ++row) {
        if (!structure.rows[row].isPoint() && !isSteep[row]) {
            condensable.push_back(variables + row);
        }
    }
    for (int variable = variables - 1; variable >= 0; --variable) {
        const Range& range = structure.variables[variable];
        if (!paired[variable] && (std::isfinite(range.lower) || std::isfinite(range.upper))) {
            condensable.push_back(variable);
        }
    }
    return {variables + count(structure.rows), entries, groups, condensable, postponed};
}

double largestOf(std::span<const double> values) {
    double largest = 0;
    for (const double value : values) {
        largest = std::max(largest, std::abs(value));
    }
    return largest;
}

}  // namespace

NewtonSystem::NewtonSystem(const Structure& structure)
    : structure_(structure),
      size_(count(structure.variables) + count(structure.rows)),
      entries_(entriesOf(structure)),
      values_(entries_.size()),
      factors_(planOf(structure, entries_)) {
    std::vector<char> fixed(size_, 0);
    std::transform(structure.variables.begin(), structure.variables.end(), fixed.begin(),
                   [](const Range& range) { return range.isPoint(); });
    for (int entry = size_; entry < count(entries_); ++entry) {
        if (fixed[entries_[entry].row] != 0 || fixed[entries_[entry].column] != 0) {
            entriesOfFixed_.push_back(entry);
        }
    }
}

bool NewtonSystem::hasRightInertia(std::span<const double> curvature) {
    for (int variable = 0; variable < count(structure_.variables); ++variable) {
        values_[variable] = curvature[variable] + shift_ + kRegularisation;
    }
    return factors_.factor(values_) == count(structure_.rows);
}

bool NewtonSystem::factor(std::span<const double> curvature, double leastShift) {
    for (const int entry : entriesOfFixed_) {
        values_[entry] = 0;
    }
    for (int row = 0, unknown = count(structure_.variables); unknown < size_; ++row, ++unknown) {
        values_[unknown] = structure_.rows[row].isPoint() ? -kRegularisation : -1 / curvature[unknown];
    }
    shift_ = leastShift;
    if (hasRightInertia(curvature)) {
        return true;
    }
    const bool isFirst = lastNeededShift_ == 0;
    shift_ = std::max({isFirst ? kFirstShift : lastNeededShift_ / 3, kLeastShift, 2 * leastShift});
    while (!hasRightInertia(curvature)) {
        shift_ *= isFirst ? 100 : 8;
        if (shift_ > kMostShift) {
            return false;
        }
    }
    lastNeededShift_ = shift_;
    return true;
}

double NewtonSystem::findResidual(std::span<const double> side, std::span<const double> solution) {
    residual_.resize(size_);
    for (int unknown = 0; unknown < size_; ++unknown) {
        residual_[unknown] = side[unknown] - values_[unknown] * solution[unknown];
    }
    for (int entry = size_; entry < count(entries_); ++entry) {
        const auto [row, column] = entries_[entry];
        residual_[row] -= values_[entry] * solution[column];
        if (row != column) {
            residual_[column] -= values_[entry] * solution[row];
        }
    }
    return largestOf(residual_);
}

void NewtonSystem::solve(std::span<double> side) {
    solution_.assign(side.begin(), side.end());
    factors_.solve(solution_);
    const double allowed = kRefinedResidual * largestOf(side);
    double before = kInfinity;
    for (int refinement = 0; refinement < kMostRefinements; ++refinement) {
        const double error = findResidual(side, solution_);
        if (error <= allowed || error > before / 2) {
            break;
        }
        before = error;
        factors_.solve(residual_);
        std::transform(solution_.begin(), solution_.end(), residual_.begin(), solution_.begin(), std::plus<>());
    }
    std::copy(solution_.begin(), solution_.end(), side.begin());
}

}  // namespace gridsplit::interior_point
