#include "core/interior_point/quadratic_program.h"

#include <algorithm>
#include <cmath>

namespace gridsplit::interior_point {
namespace {

constexpr double kSteepSlope = 3e4;

}  // namespace

int QuadraticProgram::addVariable(Range range, double start, Parabola cost) {
    const int variable = count(start_);
    structure_.variables.push_back(range);
    start_.push_back(start);
    if (cost.slope != 0 || cost.curvature != 0) {
        addCost(variable, cost);
    }
    return variable;
}

int QuadraticProgram::addRow(Range range, std::span<const Term> terms) {
    const int row = count(structure_.rows);
    structure_.rows.push_back(range);
    for (const Term& term : terms) {
        addTerm(row, term);
    }
    if (std::ranges::any_of(terms, [](const Term& term) { return std::abs(term.coefficient) > kSteepSlope; })) {
        structure_.steepRows.push_back(row);
    }
    return row;
}

void QuadraticProgram::addTerm(int row, Term term) {
    structure_.jacobian.push_back({row, term.variable});
    coefficients_.push_back(term.coefficient);
}

void QuadraticProgram::addSquare(int row, Term term) {
    squares_.push_back({count(structure_.jacobian), count(structure_.hessian), term.coefficient});
    structure_.hessian.push_back({term.variable, term.variable});
    addTerm(row, {term.variable, 0});
}

int QuadraticProgram::addCost(int variable, Parabola cost) {
    costs_.push_back({variable, count(structure_.hessian), cost});
    structure_.hessian.push_back({variable, variable});
    return count(costs_) - 1;
}

void QuadraticProgram::confine(int variable, double centre, double reach) {
    Range& range = structure_.variables[variable];
    centre = std::clamp(centre, range.lower, range.upper);
    range = {std::max(range.lower, centre - reach), std::min(range.upper, centre + reach)};
}

double QuadraticProgram::evaluate(std::span<const double> x, std::span<double> rows) {
    std::fill(rows.begin(), rows.end(), 0.0);
    const std::span<const Entry> entries = std::span(structure_.jacobian).last(coefficients_.size());
    for (int index = 0; index < count(entries); ++index) {
        rows[entries[index].row] += coefficients_[index] * x[entries[index].column];
    }
    for (const Square& square : squares_) {
        const auto [row, variable] = structure_.jacobian[square.jacobianEntry];
        rows[row] += square.coefficient * x[variable] * x[variable];
    }
    double objective = 0;
    for (const Cost& cost : costs_) {
        const double away = x[cost.variable] - cost.parabola.centre;
        objective += away * (cost.parabola.slope + away * cost.parabola.curvature / 2);
    }
    return objective;
}

void QuadraticProgram::differentiate(std::span<const double> x, std::span<const double> y, const Derivatives& out) {
    std::fill(out.gradient.begin(), out.gradient.end(), 0.0);
    for (const Cost& cost : costs_) {
        const Parabola& parabola = cost.parabola;
        out.gradient[cost.variable] += parabola.slope + parabola.curvature * (x[cost.variable] - parabola.centre);
        out.hessian[cost.hessianEntry] = parabola.curvature;
    }
    std::copy(coefficients_.begin(), coefficients_.end(), out.jacobian.last(coefficients_.size()).begin());
    for (const Square& square : squares_) {
        const auto [row, variable] = structure_.jacobian[square.jacobianEntry];
        out.jacobian[square.jacobianEntry] = 2 * square.coefficient * x[variable];
        out.hessian[square.hessianEntry] = 2 * square.coefficient * y[row];
    }
}

}  // namespace gridsplit::interior_point
