// Symmetric elimination with complete pivoting (Bunch and Parlett, 1971).

#include "core/interior_point/ldl/tile_pivot.h"

#include <cmath>

namespace gridsplit::interior_point {
namespace {

/// (1 + √17)/8, which bounds the growth of the entries best.
constexpr double kSinglePivotShare = 0.6404;

constexpr int at(int row, int column) {
    return kTileSide * column + row;
}

struct Choice {
    int first = 0;
    int second = 0;  ///< The same for a single pivot.
};

Choice choose(const Tile& rest, const std::array<int, kTileSide>& open, int left) {
    Choice single;
    Choice pair;
    double onDiagonal = -1;
    double offDiagonal = 0;
    for (int column = 0; column < left; ++column) {
        if (const double size = std::abs(rest[at(open[column], open[column])]); size > onDiagonal) {
            onDiagonal = size;
            single = {column, column};
        }
        for (int row = column + 1; row < left; ++row) {
            if (const double size = std::abs(rest[at(open[row], open[column])]); size > offDiagonal) {
                offDiagonal = size;
                pair = {column, row};
            }
        }
    }
    return onDiagonal >= kSinglePivotShare * offDiagonal ? single : pair;
}

void subtractColumn(Tile& tile, int column, double factor, int source) {
#pragma GCC unroll 4
    for (int row = 0; row < kTileSide; ++row) {
        tile[at(row, column)] -= factor * tile[at(row, source)];
    }
}

}  // namespace

std::optional<int> factorTile(const double* tile, TilePivot& pivot) {
    Tile rest;
    pivot = {};
#pragma GCC unroll 4
    for (int column = 0; column < kTileSide; ++column) {
        pivot.transform[at(column, column)] = 1;
        for (int row = column; row < kTileSide; ++row) {
            rest[at(row, column)] = rest[at(column, row)] = tile[at(row, column)];
        }
    }
    std::array<int, kTileSide> open{0, 1, 2, 3};
    int negatives = 0;
    for (int left = kTileSide; left > 0;) {
        const Choice choice = choose(rest, open, left);
        const int p = open[choice.first];
        const int q = open[choice.second];
        const double determinant =
            p == q ? rest[at(p, p)] : rest[at(p, p)] * rest[at(q, q)] - rest[at(p, q)] * rest[at(p, q)];
        const double reciprocal = 1 / determinant;
        if (!std::isfinite(reciprocal) || !std::isfinite(determinant)) {
            return std::nullopt;
        }
        // A pair is chosen only where it is indefinite, so it too has one negative eigenvalue.
        negatives += determinant < 0 ? 1 : 0;
        open[choice.second] = open[--left];
        pivot.blocks[at(p, p)] = rest[at(p, p)];
        pivot.inverse[at(p, p)] = reciprocal;
        if (p != q) {
            open[choice.first] = open[--left];
            pivot.blocks[at(q, q)] = rest[at(q, q)];
            pivot.blocks[at(p, q)] = pivot.blocks[at(q, p)] = rest[at(p, q)];
            pivot.inverse[at(p, p)] = reciprocal * rest[at(q, q)];
            pivot.inverse[at(q, q)] = reciprocal * rest[at(p, p)];
            pivot.inverse[at(p, q)] = pivot.inverse[at(q, p)] = -reciprocal * rest[at(p, q)];
        }
        for (int place = 0; place < left; ++place) {
            const int column = open[place];
            double byFirst = pivot.inverse[at(p, p)] * rest[at(p, column)];
            if (p != q) {
                byFirst += pivot.inverse[at(p, q)] * rest[at(q, column)];
                const double bySecond =
                    pivot.inverse[at(q, p)] * rest[at(p, column)] + pivot.inverse[at(q, q)] * rest[at(q, column)];
                subtractColumn(rest, column, bySecond, q);
                subtractColumn(pivot.transform, column, bySecond, q);
            }
            subtractColumn(rest, column, byFirst, p);
            subtractColumn(pivot.transform, column, byFirst, p);
        }
    }
    return negatives;
}

}  // namespace gridsplit::interior_point
