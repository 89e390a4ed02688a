#pragma once

#include <vector>

#include "core/estimation/fit/by_area.h"
#include "core/estimation/fit/plan.h"
#include "core/estimation/fit/tile_cholesky.h"

namespace gridsplit::estimation {

/// What all areas know together about the boundary buses: ΣWₖ, where Wₖ = LₖLₖᵀ is area k's gain matrix condensed
/// onto its shared buses. Every rank holds a copy.
class Boundary {
public:
    explicit Boundary(const Plan& plan);

    const Plan& plan() const { return plan_; }
    /// Takes every area's Lₖ, and factors the sum.
    void pool(ByArea roots);
    const std::vector<double>& root(int area) const { return roots_[area]; }

    /// x ← (ΣWₖ)⁻¹x, in the order of Plan::boundary.
    void solve(std::vector<Pair>& x) const;
    /// Must come before covariance(), after each pool().
    void invert() { inverse_ = sum_.inverse({}); }
    /// Among boundary buses that one area shares: the lower triangle, by columns.
    std::vector<Tile> covariance(const std::vector<int>& shared) const;

private:
    const Plan& plan_;
    TileCholesky sum_;
    std::vector<std::vector<int>> slots_;  ///< Of each area's lower triangle, by rows.
    ByArea roots_;
    std::vector<Tile> inverse_;
};

/// Row `row` of a lower triangle that is packed by rows.
inline const double* packedRow(const std::vector<double>& triangle, size_t row) {
    return triangle.data() + row * (row + 1) / 2;
}

}  // namespace gridsplit::estimation
