#include "core/kernels/matrix.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/kernels/row_products.h"

namespace gridsplit::kernels {
namespace {

constexpr std::ptrdiff_t kCellsPerPiece = 32'768;
constexpr int kMostPieces = 16;
constexpr int kGramTile = 32;  // rows that stay in cache while others stream past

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

/// At least the lower triangle of AAᵀ. `triangular` says that A is upper triangular.
Matrix Matrix::lowerGram(bool triangular) const {
    Matrix gram(rows_, rows_);
    parallelFor((rows_ + kGramTile - 1) / kGramTile, [&](int tile) {
        const int first = tile * kGramTile;
        for (int i = first; i < rows_; i += kGramTile) {
            const int skipped = triangular ? i : 0;
            multiplyRows(view(i, std::min(kGramTile, rows_ - i), skipped, stride_ - skipped),
                         view(first, std::min(kGramTile, rows_ - first), skipped, stride_ - skipped),
                         gram.row(i).data() + first, gram.stride_);
        }
    });
    return gram;
}

// With I + AAᵀ = LLᵀ, the rows of M = L⁻¹ follow one from another: row i of L is M times row i of the Gram matrix,
// and row i of M is (eᵢ − that row times M) / Lᵢᵢ. The inverse is MᵀM. Every eigenvalue is at least 1.
Matrix Matrix::inverseOfGramPlusIdentity() const {
    const Matrix gram = lowerGram(false);
    Matrix inverseFactor(rows_, rows_);
    std::vector<double> factorRow(rows_);
    for (int i = 0; i < rows_; ++i) {
        const std::span<double> next = inverseFactor.row(i);
        for (int first = 0; first < i; first += kGramTile) {
            const int end = std::min(first + kGramTile, i);
            const MatrixView tile = inverseFactor.view(first, end - first, 0, end);
            kernels::multiply(tile, gram.row(i).data(), factorRow.data() + first);
            kernels::addTransposed(tile, factorRow.data() + first, next.data());
        }
        const std::span<const double> known(factorRow.data(), i);
        const double pivot = std::sqrt(std::max(1.0, 1 + gram.row(i)[i] - dot(known, known)));
        next[i] = -1;
        std::transform(next.begin(), next.begin() + i + 1, next.begin(), [&](double cell) { return -cell / pivot; });
    }
    Matrix inverse = inverseFactor.transposed().lowerGram(true);
    for (int i = 0; i < rows_; ++i) {
        for (int j = 0; j < i; ++j) {
            inverse.row(j)[i] = inverse.row(i)[j];
        }
    }
    return inverse;
}

}  // namespace gridsplit::kernels
