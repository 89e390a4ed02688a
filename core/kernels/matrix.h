#pragma once

#include <span>
#include <vector>

#include "core/kernels/kernels.h"

namespace gridsplit::kernels {

/// A dense row-major matrix, zero at first. Large products run on threads, in pieces that depend on the size alone.
class Matrix {
public:
    Matrix() = default;
    Matrix(int rows, int columns);

    int rows() const { return rows_; }
    int columns() const { return columns_; }
    std::span<double> row(int index) { return {data() + offset(index), static_cast<size_t>(columns_)}; }
    std::span<const double> row(int index) const { return {data() + offset(index), static_cast<size_t>(columns_)}; }

    /// y ← Ax
    void multiply(std::span<const double> x, std::span<double> y) const;
    /// y ← y + Aᵀx
    void addTransposed(std::span<const double> x, std::span<double> y) const;

    Matrix transposed() const;
    /// (I + AAᵀ)⁻¹
    Matrix inverseOfGramPlusIdentity() const;

private:
    double* data() { return reinterpret_cast<double*>(cells_.data()); }
    const double* data() const { return reinterpret_cast<const double*>(cells_.data()); }
    std::ptrdiff_t offset(int row) const { return static_cast<std::ptrdiff_t>(row) * stride_; }
    MatrixView view(int firstRow, int rows, int firstColumn, int columns) const;
    MatrixView tile(int firstRow, int firstColumn, int endColumn) const;
    int pieces() const;
    Matrix lowerGram(bool triangular) const;
    Matrix inverseFactorOfTile(int first) const;

    int rows_ = 0;
    int columns_ = 0;
    int stride_ = 0;
    std::vector<Lanes> cells_;  ///< Every row starts on a cache line.
};

}  // namespace gridsplit::kernels
