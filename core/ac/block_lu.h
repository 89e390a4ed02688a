#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/ac/power_equations.h"

namespace gridsplit::ac {

/// The matrix's buses in an order that keeps its factors sparse.
std::vector<int> eliminationOrder(const AdmittanceMatrix& pattern);

/// LDU factors of a power-flow Jacobian in 2×2 blocks, eliminated in the order of its nodes. A few of its entries can
/// be changed, and changed back, for a small part of the work of factoring it. Copies share their pattern.
/// A vector holds (P, Q) or (θ, ln|V|) for each node as a complex number.
class BlockLu {
public:
    explicit BlockLu(const AdmittanceMatrix& pattern);

    /// `jacobian` stands beside the pattern's entries.
    void factor(std::span<const PowerSlopes> jacobian);
    void solve(std::span<Complex> vector) const;
    void solveTransposed(std::span<Complex> vector) const;

    void addToDiagonal(int node, const PowerSlopes& block);
    /// Adds to the column of `node`, on the diagonal and in the row of a neighbour.
    void addToColumn(int node, const PowerSlopes& diagonal, int neighbour, const PowerSlopes& offDiagonal);
    /// Takes back every change since this was a copy of `original`.
    void restore(const BlockLu& original);

private:
    struct Pattern;
    struct Pivot {
        PowerSlopes block;
        PowerSlopes inverse;
    };

    void updateFrom(int first);

    std::shared_ptr<const Pattern> pattern_;
    std::vector<Pivot> pivots_;
    std::vector<PowerSlopes> lower_;
    std::vector<PowerSlopes> upper_;  ///< Each at the place of its mirror image in `lower_`.
    std::vector<PowerSlopes> left_;   ///< An update adds left·right; both are zero between updates.
    std::vector<PowerSlopes> right_;
    std::vector<int> changed_;
    std::vector<bool> isChanged_;
    bool allChanged_ = false;
};

}  // namespace gridsplit::ac
