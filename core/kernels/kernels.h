#pragma once

#include <array>
#include <span>
#include <vector>

/// The loops where the time goes. Each is compiled for AVX-512, AVX2 and any CPU, and chosen at run time.
namespace gridsplit::kernels {

/// Part of a row-major matrix.
struct MatrixView {
    const double* data;
    int rows;
    int columns;
    int stride;
};

/// y ← Ax
void multiply(MatrixView a, const double* x, double* y);
/// y ← y + Aᵀx
void addTransposed(MatrixView a, const double* x, double* y);

double dot(std::span<const double> a, std::span<const double> b);
/// y ← y + weight·x
void addScaled(double weight, std::span<const double> x, std::span<double> y);

inline constexpr int kLanes = 8;

/// One entry of eight vectors, which share each pass over a sparse factor.
struct alignas(64) Lanes {
    std::array<double, kLanes> of{};
};

/// LDLᵀ, with the part of L below its unit diagonal in compressed columns.
struct SparseFactor {
    std::vector<int> starts;
    std::vector<int> rows;
    std::vector<double> values;
    std::vector<double> inversePivots;
};

/// x ← (LDLᵀ)⁻¹x, for an x that counts as zero outside `reached`. Those entries are in rising order, and include
/// every row of their columns of L.
void solve(const SparseFactor& factor, std::span<const int> reached, Lanes* x);

/// The first half of solve(): x ← (LD)⁻¹x.
void solveForward(const SparseFactor& factor, std::span<const int> reached, Lanes* x);
/// The second half, for some columns, each of which comes after the rows of its column of L. An entry counts as zero
/// unless `isReached`.
void solveBackward(const SparseFactor& factor, std::span<const int> columns, const char* isReached, Lanes* x);

/// gain·(x[plus] − x[minus])
struct Difference {
    int plus;
    int minus;
    double gain;
};

/// Lists in `found` each i for which |base[i] + differences[i] of x, times weights| exceeds bar[i] in some lane.
void findExceeding(std::span<const Difference> differences, const Lanes* x, const Lanes& weights, const double* base,
                   const double* bar, std::vector<int>& found);
/// Lists in `found` each i for which |base + differences[i] of x| exceeds `bars` in some lane.
void findExceedingLanes(std::span<const Difference> differences, const Lanes* x, const Lanes& base, const Lanes& bars,
                        std::vector<int>& found);

}  // namespace gridsplit::kernels
