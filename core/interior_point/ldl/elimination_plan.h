#pragma once

#include <array>
#include <span>
#include <vector>

namespace gridsplit::interior_point {

inline constexpr int kTileSide = 4;
inline constexpr int kTileSize = kTileSide * kTileSide;

/// A place in a symmetric matrix, in either triangle. Values at a repeated place add up.
struct Entry {
    int row = 0;
    int column = 0;
};

/// Unknowns that are eliminated as one pivot, because none of them need be a sound pivot alone.
using PivotGroup = std::array<int, kTileSide>;

/// The order of elimination and the pattern of the factors, which depend on no value.
///
/// Unknowns with few neighbours are condensed first, one by one. The rest are ordered by approximate minimum degree
/// (Amestoy, Davis and Duff, 1996) and packed into dense tiles. All numbers lie in one array: the tiles by columns,
/// each led by its diagonal tile, and then the columns of the condensed unknowns, each led by its pivot.
struct EliminationPlan {
    /// `condensable` lists, in order, unknowns of no group whose diagonal is a sound pivot. `postponed` are
    /// others of no group, each of which must wait for all the groups beside it.
    EliminationPlan(int size, std::span<const Entry> entries, std::span<const PivotGroup> groups,
                    std::span<const int> condensable, std::span<const int> postponed = {});

    std::vector<int> slotOf;     ///< Each unknown's place in a right-hand side: tiles first, then the condensed.
    std::vector<int> addresses;  ///< Of each entry in the array of numbers.

    std::vector<int> condensedStarts{0};
    std::vector<int> condensedSlots;      ///< Of each condensed column: its own, then its neighbours'.
    std::vector<int> condensedAddresses;  ///< Where each pair of a column's neighbours is updated.

    std::vector<int> columnStarts;
    std::vector<int> tileRows;
    std::vector<int> rowStarts;
    std::vector<Entry> rowTiles;  ///< Left of the diagonal in each row of tiles: the tile's number, and its column.
    std::vector<int> padding;     ///< The slots of no unknown.

    int tileColumns() const { return static_cast<int>(columnStarts.size()) - 1; }
    int tiledSlots() const { return kTileSide * tileColumns(); }
    int condensedCount() const { return static_cast<int>(condensedStarts.size()) - 1; }
    int firstCondensedAddress() const { return kTileSize * static_cast<int>(tileRows.size()); }
    /// Of the number that joins two slots.
    int addressOf(int first, int second) const;
};

}  // namespace gridsplit::interior_point
