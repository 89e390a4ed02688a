// Left-looking block LDLᵀ on dense tiles, after right-looking elimination of the condensed unknowns.

#include "core/interior_point/ldl/sparse_ldl.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "core/base/numbers.h"

// A tile's column fills one AVX register, so these loops are compiled for such CPUs too, and chosen at run time.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__)
#define GRIDSPLIT_ALSO_FOR_AVX __attribute__((target_clones("fma", "default"), flatten))
#else
#define GRIDSPLIT_ALSO_FOR_AVX
#endif

namespace gridsplit::interior_point {
namespace {

using Lanes = double __attribute__((vector_size(kTileSide * sizeof(double))));

/// A tile in registers.
struct Columns {
    explicit Columns(const double* tile) {
#pragma GCC unroll 4
        for (int column = 0; column < kTileSide; ++column) {
            std::memcpy(&lanes[column], tile + kTileSide * column, sizeof(Lanes));
        }
    }

    /// out ← this·vector
    void multiply(const double* vector, double* out) const {
        const Lanes sum = lanes[0] * vector[0] + lanes[1] * vector[1] + lanes[2] * vector[2] + lanes[3] * vector[3];
        std::memcpy(out, &sum, sizeof(Lanes));
    }
    /// out ← out − this·vector, for a vector whose numbers lie `stride` apart
    void subtractFrom(double* out, const double* vector, int stride = 1) const {
        Lanes sum;
        std::memcpy(&sum, out, sizeof(Lanes));
#pragma GCC unroll 4
        for (int column = 0; column < kTileSide; ++column) {
            sum -= lanes[column] * vector[stride * column];
        }
        std::memcpy(out, &sum, sizeof(Lanes));
    }
    /// out ← this·tile
    void multiplyTile(const Tile& tile, double* out) const {
#pragma GCC unroll 4
        for (int column = 0; column < kTileSize; column += kTileSide) {
            multiply(&tile[column], out + column);
        }
    }

    Lanes lanes[kTileSide];
};

double dot(const double* first, const double* second) {
    return (first[0] * second[0] + first[1] * second[1]) + (first[2] * second[2] + first[3] * second[3]);
}

/// Each column is left as the reciprocal of its pivot and its multipliers.
std::optional<int> factorCondensed(const EliminationPlan& plan, double* numbers) {
    const int* address = plan.condensedAddresses.data();
    int negatives = 0;
    for (int unknown = 0; unknown < plan.condensedCount(); ++unknown) {
        double* column = numbers + plan.firstCondensedAddress() + plan.condensedStarts[unknown];
        const int length = plan.condensedStarts[unknown + 1] - plan.condensedStarts[unknown];
        column[0] = 1 / column[0];
        if (!std::isfinite(column[0])) {
            return std::nullopt;
        }
        negatives += column[0] < 0 ? 1 : 0;
        for (int first = 1; first < length; ++first) {
            const double entry = column[first];
            column[first] *= column[0];
            for (int second = 1; second <= first; ++second) {
                numbers[*address++] -= entry * column[second];
            }
        }
    }
    return negatives;
}

GRIDSPLIT_ALSO_FOR_AVX std::optional<int> factorTiles(const EliminationPlan& plan, double* numbers, TilePivot* pivots) {
    std::vector<double*> tileInRow(plan.tileColumns());
    int negatives = 0;
    for (int column = 0; column < plan.tileColumns(); ++column) {
        const int diagonal = plan.columnStarts[column];
        for (int tile = diagonal; tile < plan.columnStarts[column + 1]; ++tile) {
            tileInRow[plan.tileRows[tile]] = numbers + kTileSize * tile;
        }
        for (int place = plan.rowStarts[column]; place < plan.rowStarts[column + 1]; ++place) {
            const auto [first, earlier] = plan.rowTiles[place];
            Tile weighted;
            Columns(numbers + kTileSize * first).multiplyTile(pivots[earlier].blocks, weighted.data());
            for (int tile = first, end = plan.columnStarts[earlier + 1]; tile < end; ++tile) {
                const Columns left(numbers + kTileSize * tile);
                double* target = tileInRow[plan.tileRows[tile]];
#pragma GCC unroll 4
                for (int lane = 0; lane < kTileSide; ++lane) {
                    left.subtractFrom(target + kTileSide * lane, &weighted[lane], kTileSide);
                }
            }
        }
        const std::optional<int> own = factorTile(numbers + kTileSize * diagonal, pivots[column]);
        if (!own) {
            return std::nullopt;
        }
        negatives += *own;
        for (int tile = diagonal + 1; tile < plan.columnStarts[column + 1]; ++tile) {
            Tile transformed;
            Columns(numbers + kTileSize * tile).multiplyTile(pivots[column].transform, transformed.data());
            Columns(transformed.data()).multiplyTile(pivots[column].inverse, numbers + kTileSize * tile);
        }
    }
    return negatives;
}

GRIDSPLIT_ALSO_FOR_AVX void solveTiles(const EliminationPlan& plan, const double* numbers, const TilePivot* pivots,
                                       double* slots) {
    std::array<double, kTileSide> part{};
    for (int column = 0; column < plan.tileColumns(); ++column) {
        double* own = slots + kTileSide * column;
#pragma GCC unroll 4
        for (int lane = 0; lane < kTileSide; ++lane) {
            part[lane] = dot(&pivots[column].transform[kTileSide * lane], own);
        }
        for (int tile = plan.columnStarts[column] + 1; tile < plan.columnStarts[column + 1]; ++tile) {
            Columns(numbers + kTileSize * tile).subtractFrom(slots + kTileSide * plan.tileRows[tile], part.data());
        }
        Columns(pivots[column].inverse.data()).multiply(part.data(), own);
    }
    for (int column = plan.tileColumns() - 1; column >= 0; --column) {
        double* own = slots + kTileSide * column;
        std::copy_n(own, kTileSide, part.begin());
        for (int tile = plan.columnStarts[column] + 1; tile < plan.columnStarts[column + 1]; ++tile) {
#pragma GCC unroll 4
            for (int lane = 0; lane < kTileSide; ++lane) {
                part[lane] -=
                    dot(numbers + kTileSize * tile + kTileSide * lane, slots + kTileSide * plan.tileRows[tile]);
            }
        }
        Columns(pivots[column].transform.data()).multiply(part.data(), own);
    }
}

}  // namespace

SparseLdl::SparseLdl(EliminationPlan plan)
    : plan_(std::move(plan)),
      numbers_(plan_.firstCondensedAddress() + plan_.condensedSlots.size()),
      pivots_(plan_.tileColumns()),
      slots_(plan_.tiledSlots() + plan_.condensedCount()) {}

std::optional<int> SparseLdl::factor(std::span<const double> values) {
    std::fill(numbers_.begin(), numbers_.end(), 0.0);
    for (int entry = 0; entry < count(values); ++entry) {
        numbers_[plan_.addresses[entry]] += values[entry];
    }
    for (const int slot : plan_.padding) {
        numbers_[plan_.addressOf(slot, slot)] = 1;
    }
    const std::optional<int> condensed = factorCondensed(plan_, numbers_.data());
    const std::optional<int> tiled = condensed ? factorTiles(plan_, numbers_.data(), pivots_.data()) : std::nullopt;
    return tiled ? std::optional(*condensed + *tiled) : std::nullopt;
}

void SparseLdl::solve(std::span<double> side) {
    for (const int slot : plan_.padding) {
        slots_[slot] = 0;
    }
    for (int unknown = 0; unknown < count(side); ++unknown) {
        slots_[plan_.slotOf[unknown]] = side[unknown];
    }
    const double* columns = numbers_.data() + plan_.firstCondensedAddress();
    double* condensed = slots_.data() + plan_.tiledSlots();
    const std::vector<int>& starts = plan_.condensedStarts;
    for (int unknown = 0; unknown < plan_.condensedCount(); ++unknown) {
        const double own = condensed[unknown];
        for (int place = starts[unknown] + 1; place < starts[unknown + 1]; ++place) {
            slots_[plan_.condensedSlots[place]] -= columns[place] * own;
        }
    }
    solveTiles(plan_, numbers_.data(), pivots_.data(), slots_.data());
    for (int unknown = plan_.condensedCount() - 1; unknown >= 0; --unknown) {
        double own = condensed[unknown] * columns[starts[unknown]];
        for (int place = starts[unknown] + 1; place < starts[unknown + 1]; ++place) {
            own -= columns[place] * slots_[plan_.condensedSlots[place]];
        }
        condensed[unknown] = own;
    }
    for (int unknown = 0; unknown < count(side); ++unknown) {
        side[unknown] = slots_[plan_.slotOf[unknown]];
    }
}

}  // namespace gridsplit::interior_point
