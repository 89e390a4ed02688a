#pragma once

#include <array>
#include <optional>

#include "core/interior_point/ldl/elimination_plan.h"

namespace gridsplit::interior_point {

/// By columns.
using Tile = std::array<double, kTileSize>;

/// A symmetric tile A as MᵀAM = D, where D has blocks of one and two rows.
struct TilePivot {
    Tile transform;  ///< M
    Tile blocks;     ///< D
    Tile inverse;    ///< D⁻¹
};

/// Reads the lower triangle of `tile`. Returns how many eigenvalues are negative, or nothing if it is singular.
std::optional<int> factorTile(const double* tile, TilePivot& pivot);

}  // namespace gridsplit::interior_point
