#pragma once

#include "core/interior_point/problem.h"

namespace gridsplit::interior_point {

struct Term {
    int variable = 0;
    double coefficient = 0;
};

/// slope·(x − centre) + curvature/2·(x − centre)²
struct Parabola {
    double slope = 0;
    double curvature = 0;
    double centre = 0;
};

/// A problem with a separable quadratic objective and rows, built piece by piece. A subclass may add entries of its
/// own to `structure_` before the first term of a row; it sets their values itself.
class QuadraticProgram : public Problem {
public:
    /// Each returns the new one's number.
    int addVariable(Range range, double start, Parabola cost = {});
    int addRow(Range range, std::span<const Term> terms);
    int addRow(Range range, std::initializer_list<Term> terms) { return addRow(range, {terms.begin(), terms.size()}); }
    void addTerm(int row, Term term);
    /// Adds the coefficient times the variable's square to a row.
    void addSquare(int row, Term term);

    /// Adds a term to the objective, and returns its number. It may be changed between two solves.
    int addCost(int variable, Parabola cost);
    Parabola& cost(int term) { return costs_[term].parabola; }

    /// Cuts a variable's range down to within `reach` of `centre`, or of the nearest point in it.
    void confine(int variable, double centre, double reach);
    std::vector<double>& start() { return start_; }

    const Structure& structure() const override { return structure_; }
    double evaluate(std::span<const double> x, std::span<double> rows) override;
    void differentiate(std::span<const double> x, std::span<const double> y, const Derivatives& out) override;

protected:
    Structure structure_;

private:
    struct Cost {
        int variable = 0;
        int hessianEntry = 0;
        Parabola parabola;
    };
    struct Square {
        int jacobianEntry = 0;
        int hessianEntry = 0;
        double coefficient = 0;
    };
    std::vector<Square> squares_;
    std::vector<double> start_;
    std::vector<Cost> costs_;
    std::vector<double> coefficients_;  ///< Of the last entries of the Jacobian.
};

}  // namespace gridsplit::interior_point
