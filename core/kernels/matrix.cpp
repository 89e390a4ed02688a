#include "core/kernels/matrix.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/kernels/row_products.h"

namespace gridsplit::kernels {
namespace {

constexpr std::ptrdiff_t kCellsPerPiece = 32'768;
constexpr int kMostPieces = 16;
constexpr int kTile = 48;  // rows that stay in cache while others stream past

/// Where piece number `piece` of `size` items starts, on a whole vector.
int pieceStart(int size, int piece, int pieces) {
    return piece == pieces ? size : size / kLanes * piece / pieces * kLanes;
}

}  // namespace

Matrix::Matrix(int rows, int columns)
    : rows_(rows),
      columns_(columns),
      stride_((columns + kLanes - 1) / kLanes * kLanes),
      cells_(offset(rows) / kLanes) {}

MatrixView Matrix::view(int firstRow, int rows, int firstColumn, int columns) const {
    return {data() + offset(firstRow) + firstColumn, rows, columns, stride_};
}

int Matrix::pieces() const {
    return static_cast<int>(std::clamp<std::ptrdiff_t>(offset(rows_) / kCellsPerPiece / 2 * 2, 1, kMostPieces));
}

void Matrix::multiply(std::span<const double> x, std::span<double> y) const {
    const auto piece = [&, total = pieces()](int index) {
        const int first = pieceStart(rows_, index, total);
        kernels::multiply(view(first, pieceStart(rows_, index + 1, total) - first, 0, columns_), x.data(),
                          y.data() + first);
    };
    parallelFor(pieces(), std::cref(piece));
}

void Matrix::addTransposed(std::span<const double> x, std::span<double> y) const {
    const int total = std::clamp(columns_ / 128, 1, pieces());
    const auto piece = [&](int index) {
        const int first = pieceStart(columns_, index, total);
        kernels::addTransposed(view(0, rows_, first, pieceStart(columns_, index + 1, total) - first), x.data(),
                               y.data() + first);
    };
    parallelFor(total, std::cref(piece));
}

Matrix Matrix::transposed() const {
    Matrix result(columns_, rows_);
    for (int i = 0; i < rows_; ++i) {
        for (int j = 0; j < columns_; ++j) {
            result.row(j)[i] = row(i)[j];
        }
    }
    return result;
}

MatrixView Matrix::tile(int firstRow, int firstColumn, int endColumn) const {
    return view(firstRow, std::min(kTile, rows_ - firstRow), firstColumn, std::min(endColumn, stride_) - firstColumn);
}

/// At least the lower triangle of AAᵀ. `triangular` says that A is upper triangular.
Matrix Matrix::lowerGram(bool triangular) const {
    Matrix gram(rows_, rows_);
    parallelFor((rows_ + kTile - 1) / kTile, [&](int index) {
        const int i = index * kTile;
        const int skipped = triangular ? i : 0;
        for (int j = 0; j <= i; j += kTile) {
            addRowProducts(1, tile(i, skipped, stride_), tile(j, skipped, stride_), gram.row(i).data() + j,
                           gram.stride_);
        }
    });
    return gram;
}

// With I + S = LLᵀ, the rows of M = L⁻¹ follow one from another: row i of L is M times row i of S, and row i of M is
// (eᵢ − that row times M) / Lᵢᵢ. Every pivot is at least 1.
Matrix Matrix::inverseFactorOfTile(int first) const {
    const int size = std::min(kTile, rows_ - first);
    Matrix inverse(size, size);
    std::vector<double> factorRow(size);
    for (int i = 0; i < size; ++i) {
        const std::span<double> next = inverse.row(i);
        const std::span<const double> known(factorRow.data(), i);
        kernels::multiply(inverse.view(0, i, 0, i), row(first + i).data() + first, factorRow.data());
        kernels::addTransposed(inverse.view(0, i, 0, i), factorRow.data(), next.data());
        const double pivot = std::sqrt(std::max(1.0, 1 + row(first + i)[first + i] - dot(known, known)));
        next[i] = -1;
        std::transform(next.begin(), next.begin() + i + 1, next.begin(), [&](double cell) { return -cell / pivot; });
    }
    return inverse;
}

// With I + AAᵀ = LLᵀ and U = L⁻ᵀ, the inverse is UUᵀ. Both factors solve X Lᵀ = R, for R = I + AAᵀ and R = I, so a
// column of tiles of either is  X(i, j) = (R(i, j) − Σₖ X(i, k) L(j, k)ᵀ) L(j, j)⁻ᵀ  over k < j.
Matrix Matrix::inverseOfGramPlusIdentity() const {
    Matrix lower = lowerGram(false);
    Matrix upper(rows_, rows_);
    for (int i = 0; i < rows_; ++i) {
        upper.row(i)[i] = 1;
    }
    for (int j = 0; j < rows_; j += kTile) {
        const auto subtractKnown = [&](Matrix& x, int i, int firstKnown) {
            addRowProducts(-1, x.tile(i, firstKnown, j), lower.tile(j, firstKnown, j), x.row(i).data() + j, x.stride_);
        };
        subtractKnown(lower, j, 0);
        const Matrix diagonal = lower.inverseFactorOfTile(j);
        parallelFor((rows_ + kTile - 1) / kTile, [&](int index) {
            const int i = index * kTile;
            Matrix& x = i > j ? lower : upper;
            subtractKnown(x, i, i > j ? 0 : i);
            Matrix solved(std::min(kTile, rows_ - i), diagonal.rows_);
            addRowProducts(1, x.tile(i, j, j + kTile), diagonal.tile(0, 0, kTile), solved.data(), solved.stride_);
            for (int row = 0; row < solved.rows_; ++row) {
                std::ranges::copy(solved.row(row), x.row(i + row).begin() + j);
            }
        });
    }
    lower = {};
    Matrix inverse = upper.lowerGram(true);
    for (int i = 0; i < rows_; ++i) {
        for (int j = 0; j < i; ++j) {
            inverse.row(j)[i] = inverse.row(i)[j];
        }
    }
    return inverse;
}

}  // namespace gridsplit::kernels
