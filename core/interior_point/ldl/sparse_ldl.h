#pragma once

#include <optional>

#include "core/interior_point/ldl/tile_pivot.h"

namespace gridsplit::interior_point {

/// LDLᵀ factors of symmetric indefinite matrices that share one pattern. The order is fixed: pivots are chosen only
/// inside a tile, so the caller regularises a matrix that fails, and refines a solution that must be exact.
class SparseLdl {
public:
    explicit SparseLdl(EliminationPlan plan);

    /// `values` follow the plan's entries. Returns the number of negative eigenvalues, or nothing at a zero pivot.
    std::optional<int> factor(std::span<const double> values);
    /// Overwrites a right-hand side with its solution.
    void solve(std::span<double> side);

private:
    EliminationPlan plan_;
    std::vector<double> numbers_;
    std::vector<TilePivot> pivots_;
    std::vector<double> slots_;
};

}  // namespace gridsplit::interior_point
