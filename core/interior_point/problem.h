#pragma once

#include <span>
#include <vector>

#include "core/base/numbers.h"
#include "core/interior_point/ldl/elimination_plan.h"

namespace gridsplit::interior_point {

/// Either end may be infinite. Equal ends fix a variable, or make a row an equation.
struct Range {
    double lower = -kInfinity;
    double upper = kInfinity;

    bool isPoint() const { return lower == upper; }
};

/// Two equations, and two variables by which their Jacobian is regular: a sound pivot whatever the Hessian.
struct Pairing {
    std::array<int, 2> variables{};
    std::array<int, 2> rows{};
};

/// All of a problem that does not depend on the point.
struct Structure {
    std::vector<Range> variables;
    std::vector<Range> rows;
    std::vector<Entry> jacobian;  ///< Row and variable. Values at a repeated place add up.
    std::vector<Entry> hessian;
    std::vector<Pairing> pairings;  ///< Optional. They make the factors faster and more accurate.
    /// Rows with slopes so steep that their squares would drown the Hessian. They are not condensed into it.
    std::vector<int> steepRows;
};

/// Values in the order of the structure's lists.
struct Derivatives {
    std::span<double> gradient;
    std::span<double> jacobian;
    std::span<double> hessian;  ///< Of the Lagrangian f + yᵀg.
};

/// Minimise a smooth f(x), with each variable and each row g(x) in its range. Variables, rows and the gradient of f
/// should be scaled to within a few powers of ten of 1.
class Problem {
public:
    virtual ~Problem() = default;

    virtual const Structure& structure() const = 0;
    /// Returns f(x), and sets `rows` to g(x).
    virtual double evaluate(std::span<const double> x, std::span<double> rows) = 0;
    /// Sets every derivative, at the x that was evaluated last.
    virtual void differentiate(std::span<const double> x, std::span<const double> y, const Derivatives& out) = 0;
};

}  // namespace gridsplit::interior_point
