#pragma once

#include <Eigen/Core>
#include <span>
#include <vector>

#include "core/monitor/attacks/false_state.h"

namespace gridsplit::monitoring {

/// A change of the injections as  U a + J c + e + noise:  drift of low rank, a sparse false state, and sparse real
/// events.
struct Decomposition {
    Eigen::VectorXd drift;        ///< U a
    std::vector<int> falseBuses;  ///< Where c is not 0.
    int iterations = 0;
};

/// Minimises ½‖noise‖² + λ‖c‖₁ + μ‖e‖₁ by ADMM with three blocks. `drift` has orthonormal columns, and c may be other
/// than 0 only at the buses of `signatures`.
Decomposition decompose(const Eigen::VectorXd& change, const Eigen::MatrixXd& drift,
                        std::span<const Signature> signatures);

}  // namespace gridsplit::monitoring
