// Left-looking sparse Cholesky factorisation (George and Liu, 1981) on 2×2 tiles, and the sparse inverse (Takahashi,
// Fagan and Chin, 1973).
#include "core/estimation/fit/tile_cholesky.h"

#include <algorithm>
#include <cmath>

#include "core/base/numbers.h"

namespace gridsplit::estimation {
namespace {

constexpr double kLeastRaise = 4e-15;
/// For a bus on which no equation bears.
constexpr double kLeastDiagonal = 1e-9;

}  // namespace

void TileCholesky::factor() {
    double raise = kLeastRaise;
    while (!tryFactor(raise)) {
        raise *= 100;
        if (raise > 1) {  // The matrix holds no numbers, and neither may any solution.
            std::fill(inverseDiagonal_.begin(), inverseDiagonal_.end(), outer({kUnknown, kUnknown}, {1, 1}));
            return;
        }
    }
}

// Left-looking: column j of L·Lⱼⱼᵀ is that of A, less Σₖ L·ₖ Lⱼₖᵀ over the tiles left of the diagonal in row j.
bool TileCholesky::tryFactor(double raise) {
    std::vector<Tile> sums(size());
    for (int column = 0; column < size(); ++column) {
        const int first = starts_[column];
        for (int at = first; at < starts_[column + 1]; ++at) {
            sums[rows_[at]] = matrix_[at];
        }
        Tile& pivot = sums[column];
        pivot.left.angle += raise * pivot.left.angle + kLeastDiagonal;
        pivot.right.logMagnitude += raise * pivot.right.logMagnitude + kLeastDiagonal;
        for (int entry = rowStarts_[column]; entry < rowStarts_[column + 1]; ++entry) {
            const auto [from, end] = inRow_[entry];
            const Tile multiplier = factor_[from].transposed();
            for (int at = from; at < end; ++at) {
                sums[rows_[at]] -= factor_[at] * multiplier;
            }
        }
        const double top = std::sqrt(pivot.left.angle);
        const double corner = pivot.left.logMagnitude / top;
        const double bottom = std::sqrt(pivot.right.logMagnitude - corner * corner);
        if (!(top > 0 && bottom > 0)) {
            return false;
        }
        factor_[first] = {{top, corner}, {0, bottom}};
        inverseDiagonal_[column] = {{1 / top, -corner / (top * bottom)}, {0, 1 / bottom}};
        const Tile scale = inverseDiagonal_[column].transposed();
        for (int at = first + 1; at < starts_[column + 1]; ++at) {
            factor_[at] = sums[rows_[at]] * scale;
        }
    }
    return true;
}

std::vector<double> TileCholesky::tailRoot() const {
    std::vector<double> root;
    for (int row = head_; row < size(); ++row) {
        for (const auto part : {&Pair::angle, &Pair::logMagnitude}) {
            for (int column = head_; column <= row; ++column) {
                const Tile& tile = factor_[starts_[column] + row - column];
                root.push_back(tile.left.*part);
                if (column < row || part == &Pair::logMagnitude) {
                    root.push_back(tile.right.*part);
                }
            }
        }
    }
    return root;
}

void TileCholesky::forward(std::span<Pair> x) const {
    for (int column = 0; column < size(); ++column) {
        const Pair solved = x[column] = inverseDiagonal_[column] * x[column];
        for (int at = starts_[column] + 1; at < starts_[column + 1]; ++at) {
            x[rows_[at]] -= factor_[at] * solved;
        }
    }
}

void TileCholesky::backward(std::span<Pair> x) const {
    for (int column = head_ - 1; column >= 0; --column) {
        Pair rest = x[column];
        for (int at = starts_[column] + 1; at < starts_[column + 1]; ++at) {
            rest -= factor_[at].transposed() * x[rows_[at]];
        }
        x[column] = inverseDiagonal_[column].transposed() * rest;
    }
}

// Takahashi's recurrence. With Uₖ = Lₖⱼ Lⱼⱼ⁻¹:  Zᵢⱼ = −Σₖ Zᵢₖ Uₖ  and  Zⱼⱼ = Lⱼⱼ⁻ᵀLⱼⱼ⁻¹ − Σₖ Uₖᵀ Zₖⱼ.
// The rows of column j are a clique, so each Zᵢₖ lies in the pattern.
std::vector<Tile> TileCholesky::inverse(std::span<const Tile> tail) const {
    std::vector<Tile> z(factor_.size());
    std::copy(tail.begin(), tail.end(), z.begin() + starts_[head_]);
    std::vector<Tile> unit(size());
    for (int column = head_ - 1; column >= 0; --column) {
        const int first = starts_[column];
        const int end = starts_[column + 1];
        for (int at = first + 1; at < end; ++at) {
            unit[at - first] = factor_[at] * inverseDiagonal_[column];
        }
        Tile diagonal = inverseDiagonal_[column].transposed() * inverseDiagonal_[column];
        for (int k = first + 1; k < end; ++k) {
            const Tile multiplier = unit[k - first];
            int source = starts_[rows_[k]];
            Tile sum = z[source] * multiplier;
            for (int i = k + 1; i < end; ++i) {
                while (rows_[source] < rows_[i]) {
                    ++source;
                }
                z[i] -= z[source] * multiplier;
                sum += z[source].transposed() * unit[i - first];
            }
            z[k] -= sum;
            diagonal -= multiplier.transposed() * z[k];
        }
        // Rounding leaves a skew part, which the recurrence would amplify from column to column.
        diagonal.left.logMagnitude = diagonal.right.angle = (diagonal.left.logMagnitude + diagonal.right.angle) / 2;
        z[first] = diagonal;
    }
    return z;
}

}  // namespace gridsplit::estimation
