#pragma once

#include "core/interior_point/ldl/sparse_ldl.h"
#include "core/interior_point/problem.h"

namespace gridsplit::interior_point {

/// The matrix [H + Σₓ + δ, Jᵀ; J, −Σₛ⁻¹] of a step in the variables and the rows' multipliers. Σ is the barrier's
/// curvature; an equation has no slack, and so 0 in place of Σₛ⁻¹. A fixed variable gets a step of zero.
class NewtonSystem {
public:
    explicit NewtonSystem(const Structure& structure);

    /// For the problem to fill before each factor().
    std::span<double> jacobian() { return std::span(values_).subspan(size_, structure_.jacobian.size()); }
    std::span<double> hessian() { return std::span(values_).last(structure_.hessian.size()); }

    /// `curvature` is Σ, by variable and then by row. Finds a δ of `leastShift` or more for which the step leads to
    /// a minimum; false if there is none.
    bool factor(std::span<const double> curvature, double leastShift);
    double shift() const { return shift_; }
    /// Overwrites a right-hand side with its solution.
    void solve(std::span<double> side);

private:
    bool hasRightInertia(std::span<const double> curvature);
    /// residual_ ← side − matrix·solution; returns its largest entry.
    double findResidual(std::span<const double> side, std::span<const double> solution);

    const Structure& structure_;
    int size_;
    std::vector<Entry> entries_;  ///< The diagonal, the Jacobian and the Hessian.
    std::vector<double> values_;
    std::vector<int> entriesOfFixed_;
    SparseLdl factors_;
    double shift_ = 0;
    double lastNeededShift_ = 0;
    std::vector<double> solution_;
    std::vector<double> residual_;
};

}  // namespace gridsplit::interior_point
