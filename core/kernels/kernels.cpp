#include "core/kernels/kernels.h"

#include <algorithm>

#include "core/kernels/row_products.h"

// Highway includes this file again for each instruction set.
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gridsplit::kernels {
namespace HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kLanes>;
using Vector = hn::Vec<Tag>;

HWY_INLINE int width() {
    return static_cast<int>(hn::Lanes(Tag()));
}

HWY_INLINE Vector load(const double* from) {
    return hn::LoadU(Tag(), from);
}

HWY_INLINE double total(Vector lanes) {
    return hn::GetLane(hn::SumOfLanes(Tag(), lanes));
}

/// The sum's lanes, and the products from `first` on, which filled no whole vector.
HWY_INLINE double finish(Vector sum, const double* a, const double* b, int first, int size) {
    double all = total(sum);
    for (int j = first; j < size; ++j) {
        all += a[j] * b[j];
    }
    return all;
}

double dot(const double* a, const double* b, int size) {
    Vector even = hn::Zero(Tag());
    Vector odd = even;
    int j = 0;
    for (; j + 2 * width() <= size; j += 2 * width()) {
        even = hn::MulAdd(load(a + j), load(b + j), even);
        odd = hn::MulAdd(load(a + j + width()), load(b + j + width()), odd);
    }
    return finish(hn::Add(even, odd), a, b, j, size);
}

void addScaled(double weight, const double* x, double* y, int size) {
    int j = 0;
    for (; j + width() <= size; j += width()) {
        hn::StoreU(hn::MulAdd(hn::Set(Tag(), weight), load(x + j), load(y + j)), Tag(), y + j);
    }
    for (; j < size; ++j) {
        y[j] += weight * x[j];
    }
}

RowMeasures addScaledAndMeasure(double weight, const double* x, double* y, const double* z, int size) {
    Vector withZ = hn::Zero(Tag());
    Vector squares = withZ;
    int j = 0;
    for (; j + width() <= size; j += width()) {
        const Vector sum = hn::MulAdd(hn::Set(Tag(), weight), load(x + j), load(y + j));
        hn::StoreU(sum, Tag(), y + j);
        withZ = hn::MulAdd(sum, load(z + j), withZ);
        squares = hn::MulAdd(sum, sum, squares);
    }
    addScaled(weight, x + j, y + j, size - j);
    return {finish(withZ, y, z, j, size), finish(squares, y, y, j, size)};
}

// Both products take four rows at a time, so that the vector is read once for them.
void multiply(MatrixView a, const double* x, double* y) {
    const std::ptrdiff_t stride = a.stride;
    int row = 0;
    for (; row + 4 <= a.rows; row += 4) {
        const double* first = a.data + row * stride;
        Vector sum0 = hn::Zero(Tag());
        Vector sum1 = sum0;
        Vector sum2 = sum0;
        Vector sum3 = sum0;
        int j = 0;
        for (; j + width() <= a.columns; j += width()) {
            const Vector part = load(x + j);
            sum0 = hn::MulAdd(load(first + j), part, sum0);
            sum1 = hn::MulAdd(load(first + stride + j), part, sum1);
            sum2 = hn::MulAdd(load(first + 2 * stride + j), part, sum2);
            sum3 = hn::MulAdd(load(first + 3 * stride + j), part, sum3);
        }
        y[row] = finish(sum0, first, x, j, a.columns);
        y[row + 1] = finish(sum1, first + stride, x, j, a.columns);
        y[row + 2] = finish(sum2, first + 2 * stride, x, j, a.columns);
        y[row + 3] = finish(sum3, first + 3 * stride, x, j, a.columns);
    }
    for (; row < a.rows; ++row) {
        y[row] = dot(a.data + row * stride, x, a.columns);
    }
}

void addTransposed(MatrixView a, const double* x, double* y) {
    const std::ptrdiff_t stride = a.stride;
    int row = 0;
    for (; row + 4 <= a.rows; row += 4) {
        const double* first = a.data + row * stride;
        const Vector x0 = hn::Set(Tag(), x[row]);
        const Vector x1 = hn::Set(Tag(), x[row + 1]);
        const Vector x2 = hn::Set(Tag(), x[row + 2]);
        const Vector x3 = hn::Set(Tag(), x[row + 3]);
        int j = 0;
        for (; j + width() <= a.columns; j += width()) {
            Vector sum = hn::MulAdd(load(first + j), x0, load(y + j));
            sum = hn::MulAdd(load(first + stride + j), x1, sum);
            sum = hn::MulAdd(load(first + 2 * stride + j), x2, sum);
            hn::StoreU(hn::MulAdd(load(first + 3 * stride + j), x3, sum), Tag(), y + j);
        }
        for (; j < a.columns; ++j) {
            y[j] += first[j] * x[row] + first[stride + j] * x[row + 1] + first[2 * stride + j] * x[row + 2] +
                    first[3 * stride + j] * x[row + 3];
        }
    }
    for (; row < a.rows; ++row) {
        addScaled(x[row], a.data + row * stride, y, a.columns);
    }
}

// Two vectors of four targets stay in registers while the sources pass. At the edge the last target is taken again.
void addCombinations(std::span<const double* const> sources, const double* weights, std::span<double* const> targets,
                     int columns) {
    const std::size_t stride = targets.size();
    for (std::size_t first = 0; first < stride; first += kTargetsAtOnce) {
        const auto at = [&](std::size_t target) { return std::min(first + target, stride - 1); };
        const std::array place{at(0), at(1), at(2), at(3)};
        const std::array rows{targets[place[0]], targets[place[1]], targets[place[2]], targets[place[3]]};
        for (int left = 0; left < columns; left += 2 * width()) {
            const int right = left + width();
            Vector left0 = load(rows[0] + left), right0 = load(rows[0] + right);
            Vector left1 = load(rows[1] + left), right1 = load(rows[1] + right);
            Vector left2 = load(rows[2] + left), right2 = load(rows[2] + right);
            Vector left3 = load(rows[3] + left), right3 = load(rows[3] + right);
            const double* own = weights;
            for (const double* source : sources) {
                const Vector fromLeft = load(source + left);
                const Vector fromRight = load(source + right);
                const auto add = [&](double weight, Vector& toLeft, Vector& toRight) HWY_ATTR {
                    toLeft = hn::MulAdd(hn::Set(Tag(), weight), fromLeft, toLeft);
                    toRight = hn::MulAdd(hn::Set(Tag(), weight), fromRight, toRight);
                };
                add(own[place[0]], left0, right0);
                add(own[place[1]], left1, right1);
                add(own[place[2]], left2, right2);
                add(own[place[3]], left3, right3);
                own += stride;
            }
            const auto store = [&](double* row, Vector toLeft, Vector toRight) HWY_ATTR {
                hn::StoreU(toLeft, Tag(), row + left);
                hn::StoreU(toRight, Tag(), row + right);
            };
            store(rows[0], left0, right0);
            store(rows[1], left1, right1);
            store(rows[2], left2, right2);
            store(rows[3], left3, right3);
        }
    }
}

// Three rows of A against four of B at a time: twelve sums for seven loads, which just fills AVX2's registers.
// At the edges the last row is taken again.
void addRowProducts(double weight, MatrixView a, MatrixView b, double* products, int productStride) {
    const auto rowOf = [](MatrixView matrix, int row) {
        return matrix.data + static_cast<std::ptrdiff_t>(std::min(row, matrix.rows - 1)) * matrix.stride;
    };
    for (int j = 0; j < b.rows; j += 4) {
        const std::array right{rowOf(b, j), rowOf(b, j + 1), rowOf(b, j + 2), rowOf(b, j + 3)};
        for (int i = 0; i < a.rows; i += 3) {
            const std::array left{rowOf(a, i), rowOf(a, i + 1), rowOf(a, i + 2)};
            const Vector zero = hn::Zero(Tag());
            Vector sum00 = zero, sum01 = zero, sum02 = zero, sum03 = zero;
            Vector sum10 = zero, sum11 = zero, sum12 = zero, sum13 = zero;
            Vector sum20 = zero, sum21 = zero, sum22 = zero, sum23 = zero;
            for (int k = 0; k < a.columns; k += width()) {
                const Vector top = load(left[0] + k);
                const Vector middle = load(left[1] + k);
                const Vector bottom = load(left[2] + k);
                const auto add = [&](const double* row, Vector& toTop, Vector& toMiddle, Vector& toBottom) HWY_ATTR {
                    const Vector part = load(row + k);
                    toTop = hn::MulAdd(top, part, toTop);
                    toMiddle = hn::MulAdd(middle, part, toMiddle);
                    toBottom = hn::MulAdd(bottom, part, toBottom);
                };
                add(right[0], sum00, sum10, sum20);
                add(right[1], sum01, sum11, sum21);
                add(right[2], sum02, sum12, sum22);
                add(right[3], sum03, sum13, sum23);
            }
            const std::array totals{total(sum00), total(sum01), total(sum02), total(sum03), total(sum10), total(sum11),
                                    total(sum12), total(sum13), total(sum20), total(sum21), total(sum22), total(sum23)};
            for (int row = 0; row < std::min(3, a.rows - i); ++row) {
                double* out = products + static_cast<std::ptrdiff_t>(i + row) * productStride + j;
                for (int column = 0; column < std::min(4, b.rows - j); ++column) {
                    out[column] += weight * totals[4 * row + column];
                }
            }
        }
    }
}

void solveForward(const SparseFactor& factor, std::span<const int> reached, Lanes* x) {
    const int* starts = factor.starts.data();
    const int* rows = factor.rows.data();
    const double* values = factor.values.data();
    for (int lane = 0; lane < kLanes; lane += width()) {
        const auto at = [x, lane](int row) { return x[row].of.data() + lane; };
        for (const int column : reached) {
            const Vector known = load(at(column));
            for (int slot = starts[column], end = starts[column + 1]; slot < end; ++slot) {
                double* below = at(rows[slot]);
                hn::StoreU(hn::NegMulAdd(hn::Set(Tag(), values[slot]), known, load(below)), Tag(), below);
            }
            hn::StoreU(hn::Mul(known, hn::Set(Tag(), factor.inversePivots[column])), Tag(), at(column));
        }
    }
}

// Two sums, since a long column would wait for each addition of one.
HWY_INLINE void substituteBack(const SparseFactor& factor, int column, bool isReached, int lane, Lanes* x) {
    const auto at = [x, lane](int row) { return x[row].of.data() + lane; };
    const int* rows = factor.rows.data();
    const double* values = factor.values.data();
    const int first = factor.starts[column];
    Vector even = isReached ? load(at(column)) : hn::Zero(Tag());
    Vector odd = hn::Zero(Tag());
    int slot = factor.starts[column + 1] - 1;
    for (; slot > first; slot -= 2) {
        even = hn::NegMulAdd(hn::Set(Tag(), values[slot]), load(at(rows[slot])), even);
        odd = hn::NegMulAdd(hn::Set(Tag(), values[slot - 1]), load(at(rows[slot - 1])), odd);
    }
    if (slot == first) {
        even = hn::NegMulAdd(hn::Set(Tag(), values[slot]), load(at(rows[slot])), even);
    }
    hn::StoreU(hn::Add(even, odd), Tag(), at(column));
}

void solveBackward(const SparseFactor& factor, std::span<const int> columns, const char* isReached, Lanes* x) {
    for (int lane = 0; lane < kLanes; lane += width()) {
        for (const int column : columns) {
            substituteBack(factor, column, isReached[column] != 0, lane, x);
        }
    }
}

void solve(const SparseFactor& factor, std::span<const int> reached, Lanes* x) {
    HWY_NAMESPACE::solveForward(factor, reached, x);
    for (int lane = 0; lane < kLanes; lane += width()) {
        auto next = reached.rbegin();
        for (int column = static_cast<int>(factor.inversePivots.size()) - 1; column >= 0; --column) {
            const bool isReached = next != reached.rend() && *next == column;
            next += isReached ? 1 : 0;
            substituteBack(factor, column, isReached, lane, x);
        }
    }
}

void findExceeding(std::span<const Difference> differences, const Lanes* x, const Lanes& weights, const double* base,
                   const double* bar, std::vector<int>& found) {
    found.clear();
    for (int i = 0; i < static_cast<int>(differences.size()); ++i) {
        const Difference& difference = differences[i];
        for (int lane = 0; lane < kLanes; lane += width()) {
            const Vector across =
                hn::Sub(load(x[difference.plus].of.data() + lane), load(x[difference.minus].of.data() + lane));
            const Vector gain = hn::Mul(hn::Set(Tag(), difference.gain), load(weights.of.data() + lane));
            const Vector value = hn::MulAdd(across, gain, hn::Set(Tag(), base[i]));
            if (HWY_UNLIKELY(!hn::AllFalse(Tag(), hn::Gt(hn::Abs(value), hn::Set(Tag(), bar[i]))))) {
                found.push_back(i);
                break;
            }
        }
    }
}

void findExceedingLanes(std::span<const Difference> differences, const Lanes* x, const Lanes& base, const Lanes& bars,
                        std::vector<int>& found) {
    found.clear();
    for (int i = 0; i < static_cast<int>(differences.size()); ++i) {
        const Difference& difference = differences[i];
        for (int lane = 0; lane < kLanes; lane += width()) {
            const Vector across =
                hn::Sub(load(x[difference.plus].of.data() + lane), load(x[difference.minus].of.data() + lane));
            const Vector value = hn::MulAdd(across, hn::Set(Tag(), difference.gain), load(base.of.data() + lane));
            if (HWY_UNLIKELY(!hn::AllFalse(Tag(), hn::Gt(hn::Abs(value), load(bars.of.data() + lane))))) {
                found.push_back(i);
                break;
            }
        }
    }
}

}  // namespace HWY_NAMESPACE
}  // namespace gridsplit::kernels
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gridsplit::kernels {

HWY_EXPORT(dot);
HWY_EXPORT(addScaled);
HWY_EXPORT(addScaledAndMeasure);
HWY_EXPORT(multiply);
HWY_EXPORT(addTransposed);
HWY_EXPORT(addCombinations);
HWY_EXPORT(addRowProducts);
HWY_EXPORT(solve);
HWY_EXPORT(solveForward);
HWY_EXPORT(solveBackward);
HWY_EXPORT(findExceeding);
HWY_EXPORT(findExceedingLanes);

double dot(std::span<const double> a, std::span<const double> b) {
    return HWY_DYNAMIC_DISPATCH(dot)(a.data(), b.data(), static_cast<int>(a.size()));
}

void addScaled(double weight, std::span<const double> x, std::span<double> y) {
    HWY_DYNAMIC_DISPATCH(addScaled)(weight, x.data(), y.data(), static_cast<int>(x.size()));
}

RowMeasures addScaledAndMeasure(double weight, std::span<const double> x, std::span<double> y,
                                std::span<const double> z) {
    return HWY_DYNAMIC_DISPATCH(addScaledAndMeasure)(weight, x.data(), y.data(), z.data(), static_cast<int>(x.size()));
}

void multiply(MatrixView a, const double* x, double* y) {
    HWY_DYNAMIC_DISPATCH(multiply)(a, x, y);
}

void addTransposed(MatrixView a, const double* x, double* y) {
    HWY_DYNAMIC_DISPATCH(addTransposed)(a, x, y);
}

void addCombinations(std::span<const double* const> sources, const double* weights, std::span<double* const> targets,
                     int columns) {
    constexpr std::size_t kRun = 24;  // sources, so that they stay in the second cache
    for (std::size_t first = 0; first < sources.size(); first += kRun) {
        HWY_DYNAMIC_DISPATCH(addCombinations)
        (sources.subspan(first, std::min(kRun, sources.size() - first)), weights + first * targets.size(), targets,
         columns);
    }
}

void addRowProducts(double weight, MatrixView a, MatrixView b, double* products, int productStride) {
    constexpr int kRun = 512;  // columns, so that four rows of B stay in the first cache
    for (int first = 0; first < a.columns; first += kRun) {
        const int columns = std::min(kRun, a.columns - first);
        HWY_DYNAMIC_DISPATCH(addRowProducts)
        (weight, {a.data + first, a.rows, columns, a.stride}, {b.data + first, b.rows, columns, b.stride}, products,
         productStride);
    }
}

void solve(const SparseFactor& factor, std::span<const int> reached, Lanes* x) {
    HWY_DYNAMIC_DISPATCH(solve)(factor, reached, x);
}

void solveForward(const SparseFactor& factor, std::span<const int> reached, Lanes* x) {
    HWY_DYNAMIC_DISPATCH(solveForward)(factor, reached, x);
}

void solveBackward(const SparseFactor& factor, std::span<const int> columns, const char* isReached, Lanes* x) {
    HWY_DYNAMIC_DISPATCH(solveBackward)(factor, columns, isReached, x);
}

void findExceeding(std::span<const Difference> differences, const Lanes* x, const Lanes& weights, const double* base,
                   const double* bar, std::vector<int>& found) {
    HWY_DYNAMIC_DISPATCH(findExceeding)(differences, x, weights, base, bar, found);
}

void findExceedingLanes(std::span<const Difference> differences, const Lanes* x, const Lanes& base, const Lanes& bars,
                        std::vector<int>& found) {
    HWY_DYNAMIC_DISPATCH(findExceedingLanes)(differences, x, base, bars, found);
}

}  // namespace gridsplit::kernels
#endif
