#pragma once

#include <span>
#include <vector>

#include "core/estimation/fit/tile.h"

namespace gridsplit::estimation {

/// Groups of buses that are all joined to each other, end to end.
struct Cliques {
    std::vector<int> starts{0};
    std::vector<int> members;

    void close() { starts.push_back(static_cast<int>(members.size())); }
    int size() const { return static_cast<int>(starts.size()) - 1; }
    std::span<const int> operator[](int clique) const {
        return std::span(members).subspan(starts[clique], starts[clique + 1] - starts[clique]);
    }
};

/// A = LLᵀ for a sparse matrix of 2×2 tiles. The last buses, the tail, are eliminated last and kept dense, so that
/// their corner of L is the root of A's Schur complement on them. General libraries offer neither that corner nor
/// the entries of A⁻¹ on the pattern of L.
///
/// Vectors are indexed by position in the order of elimination. The tail keeps its positions.
class TileCholesky {
public:
    TileCholesky(int buses, int tail, const Cliques& cliques);

    int size() const { return static_cast<int>(positions_.size()); }
    int positionOf(int bus) const { return positions_[bus]; }
    /// Where the tile at two positions, row >= column, lies in matrix() and inverse().
    int slot(int row, int column) const;
    /// The lower triangle of A, to fill in before factor().
    std::vector<Tile>& matrix() { return matrix_; }

    /// A may be singular: its diagonal is raised by a few roundings, and more until the factor exists.
    void factor();
    /// The tail's corner of L, as a lower triangle of numbers packed by rows.
    std::vector<double> tailRoot() const;
    /// x ← L⁻¹x
    void forward(std::span<Pair> x) const;
    /// x ← L⁻ᵀx above the tail, given the tail of the solution.
    void backward(std::span<Pair> x) const;
    /// A⁻¹ on the pattern of L, given its tail's lower triangle, by columns.
    std::vector<Tile> inverse(std::span<const Tile> tail) const;

private:
    void findPattern(const std::vector<std::vector<int>>& below);
    bool tryFactor(double raise);

    int head_;  ///< Positions before the tail.
    std::vector<int> positions_;
    std::vector<int> starts_;  ///< Of each column, whose diagonal comes first.
    std::vector<int> rows_;
    std::vector<int> rowStarts_;
    std::vector<std::pair<int, int>> inRow_;  ///< Left of the diagonal: each tile's slot, and its column's end.
    std::vector<Tile> matrix_;
    std::vector<Tile> factor_;
    std::vector<Tile> inverseDiagonal_;
};

}  // namespace gridsplit::estimation
