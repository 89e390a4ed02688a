// Symbolic factorisation by elimination trees (Davis, Direct Methods for Sparse Linear Systems, chapter 4).

#include "core/interior_point/ldl/elimination_plan.h"

#include <amd.h>

#include <algorithm>
#include <new>
#include <numeric>
#include <utility>

#include "core/base/numbers.h"

namespace gridsplit::interior_point {
namespace {

/// With more neighbours than this, tiles are faster than a list of addresses.
constexpr int kMostCondensedNeighbours = 12;

/// Each node's neighbours, with no repeats.
struct Graph {
    Graph(int size, const std::vector<Entry>& edges) : starts(size + 1, 0), neighbours(2 * edges.size()) {
        for (const Entry& edge : edges) {
            ++starts[edge.row + 1];
            ++starts[edge.column + 1];
        }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        std::vector<int> ends(starts.begin(), starts.end() - 1);
        for (const Entry& edge : edges) {
            neighbours[ends[edge.row]++] = edge.column;
            neighbours[ends[edge.column]++] = edge.row;
        }
        std::vector<int> seenFrom(size, -1);
        int kept = 0;
        for (int node = 0; node < size; ++node) {
            seenFrom[node] = node;
            for (int place = std::exchange(starts[node], kept); place < ends[node]; ++place) {
                if (std::exchange(seenFrom[neighbours[place]], node) != node) {
                    neighbours[kept++] = neighbours[place];
                }
            }
        }
        starts[size] = kept;
        neighbours.resize(kept);
    }

    int size() const { return count(starts) - 1; }
    std::span<const int> of(int node) const {
        return std::span(neighbours).subspan(starts[node], starts[node + 1] - starts[node]);
    }
    /// The graph with each node replaced by its image.
    Graph mapped(int images, const std::vector<int>& imageOf) const {
        std::vector<Entry> edges;
        for (int node = 0; node < size(); ++node) {
            for (const int other : of(node)) {
                if (imageOf[other] < imageOf[node]) {
                    edges.push_back({imageOf[node], imageOf[other]});
                }
            }
        }
        return {images, edges};
    }

    std::vector<int> starts;
    std::vector<int> neighbours;
};

/// Fills the plan's condensed columns, with unknowns in place of slots. Says which unknowns are gone.
std::vector<char> condense(EliminationPlan& plan, int size, std::span<const Entry> entries,
                           std::span<const int> candidates) {
    std::vector<char> waits(size, 0);
    for (const int unknown : candidates) {
        waits[unknown] = 1;
    }
    std::vector<Entry> edges;
    std::copy_if(entries.begin(), entries.end(), std::back_inserter(edges), [&](const Entry& entry) {
        return entry.row != entry.column && (waits[entry.row] != 0 || waits[entry.column] != 0);
    });
    const Graph graph(size, edges);
    std::vector<std::vector<int>> fill(size);
    std::vector<char> gone(size, 0);
    std::vector<int> seenFrom(size, -1);
    std::vector<int> column;
    for (const int unknown : candidates) {
        waits[unknown] = 0;
        seenFrom[unknown] = unknown;
        column = {unknown};
        for (const std::span<const int> part : {graph.of(unknown), std::span<const int>(fill[unknown])}) {
            for (const int other : part) {
                if (gone[other] == 0 && std::exchange(seenFrom[other], unknown) != unknown) {
                    column.push_back(other);
                }
            }
        }
        if (count(column) > kMostCondensedNeighbours + 1) {
            continue;
        }
        gone[unknown] = 1;
        for (const int other : column) {
            if (waits[other] != 0) {
                fill[other].insert(fill[other].end(), column.begin() + 1, column.end());
            }
        }
        plan.condensedSlots.insert(plan.condensedSlots.end(), column.begin(), column.end());
        plan.condensedStarts.push_back(count(plan.condensedSlots));
    }
    return gone;
}

/// Calls `visit` for each pair of neighbours of each condensed column, a neighbour with itself too.
template <class Visit>
void forEachCondensedPair(const EliminationPlan& plan, Visit visit) {
    for (int column = 0; column < plan.condensedCount(); ++column) {
        const int begin = plan.condensedStarts[column] + 1;
        for (int first = begin; first < plan.condensedStarts[column + 1]; ++first) {
            for (int second = begin; second <= first; ++second) {
                visit(plan.condensedSlots[first], plan.condensedSlots[second]);
            }
        }
    }
}

/// Each node's turn. The first `groups` nodes are groups.
std::vector<int> minimumDegreeRanks(const Graph& graph, int groups, const std::vector<int>& postponed) {
    std::vector<int> order(graph.size());
    std::iota(order.begin(), order.end(), 0);
    if (!graph.neighbours.empty() && amd_order(graph.size(), graph.starts.data(), graph.neighbours.data(), order.data(),
                                               nullptr, nullptr) < AMD_OK) {
        throw std::bad_alloc();
    }
    std::vector<int> ranks(order.size());
    const auto rankInOrder = [&] {
        for (int rank = 0; rank < count(order); ++rank) {
            ranks[order[rank]] = rank;
        }
    };
    rankInOrder();
    std::vector<double> turns(ranks.begin(), ranks.end());
    for (const int node : postponed) {
        for (const int other : graph.of(node)) {
            turns[node] = other < groups ? std::max(turns[node], ranks[other] + 0.5) : turns[node];
        }
    }
    std::ranges::stable_sort(order, {}, [&](int node) { return turns[node]; });
    rankInOrder();
    return ranks;
}

/// Each node's parent when the nodes are eliminated by number; -1 for a root.
std::vector<int> eliminationTree(const Graph& graph) {
    std::vector<int> parent(graph.size(), -1);
    std::vector<int> ancestor(graph.size(), -1);
    for (int node = 0; node < graph.size(); ++node) {
        for (int below : graph.of(node)) {
            while (below >= 0 && below < node) {
                const int next = std::exchange(ancestor[below], node);
                if (next < 0) {
                    parent[below] = node;
                }
                below = next;
            }
        }
    }
    return parent;
}

/// Each node's first slot. A node joins the tile of its child or its sibling, which adds no fill further up the tree.
std::vector<int> packIntoTiles(const std::vector<int>& parent, const std::vector<int>& widths) {
    std::vector<int> firstSlots(parent.size());
    int next = 0;
    for (int node = 0; node < count(parent); ++node) {
        const bool related = node > 0 && (parent[node - 1] == node || parent[node - 1] == parent[node]);
        if (const int used = next % kTileSide; used > 0 && (!related || used + widths[node] > kTileSide)) {
            next += kTileSide - used;
        }
        firstSlots[node] = next;
        next += widths[node];
    }
    return firstSlots;
}

void findTilePattern(EliminationPlan& plan, const Graph& tiles) {
    const std::vector<int> parent = eliminationTree(tiles);
    std::vector<int> seenFrom(tiles.size(), -1);
    plan.columnStarts.assign(tiles.size() + 1, 0);
    plan.rowStarts = {0};
    for (int row = 0; row < tiles.size(); ++row) {
        ++plan.columnStarts[row + 1];
        for (int column : tiles.of(row)) {
            for (; column < row && std::exchange(seenFrom[column], row) != row; column = parent[column]) {
                plan.rowTiles.push_back({plan.columnStarts[column + 1]++, column});
            }
        }
        plan.rowStarts.push_back(count(plan.rowTiles));
    }
    std::partial_sum(plan.columnStarts.begin(), plan.columnStarts.end(), plan.columnStarts.begin());
    plan.tileRows.resize(plan.columnStarts.back());
    for (int row = 0; row < tiles.size(); ++row) {
        plan.tileRows[plan.columnStarts[row]] = row;
        for (int place = plan.rowStarts[row]; place < plan.rowStarts[row + 1]; ++place) {
            Entry& tile = plan.rowTiles[place];
            tile.row += plan.columnStarts[tile.column];
            plan.tileRows[tile.row] = row;
        }
    }
}

/// Gives slots to the unknowns that are not condensed, and finds their tiles.
void tile(EliminationPlan& plan, const std::vector<char>& condensed, std::span<const Entry> entries,
          std::span<const PivotGroup> groups, std::span<const int> postponed) {
    std::vector<int> nodeOf(condensed.size(), -1);
    int nodes = 0;
    for (const PivotGroup& group : groups) {
        for (const int unknown : group) {
            nodeOf[unknown] = nodes;
        }
        ++nodes;
    }
    for (int unknown = 0; unknown < count(nodeOf); ++unknown) {
        if (nodeOf[unknown] < 0 && condensed[unknown] == 0) {
            nodeOf[unknown] = nodes++;
        }
    }
    std::vector<Entry> edges;
    const auto join = [&](int first, int second) {
        const Entry edge{std::max(nodeOf[first], nodeOf[second]), std::min(nodeOf[first], nodeOf[second])};
        const bool repeats = !edges.empty() && edges.back().row == edge.row && edges.back().column == edge.column;
        if (edge.column >= 0 && edge.column != edge.row && !repeats) {
            edges.push_back(edge);
        }
    };
    for (const Entry& entry : entries) {
        join(entry.row, entry.column);
    }
    forEachCondensedPair(plan, join);

    const Graph graph(nodes, edges);
    std::vector<int> waiting;
    std::ranges::transform(postponed, std::back_inserter(waiting), [&](int unknown) { return nodeOf[unknown]; });
    const std::vector<int> rankOf = minimumDegreeRanks(graph, count(groups), waiting);
    const Graph ordered = graph.mapped(nodes, rankOf);
    std::vector<int> widths(nodes, 1);
    for (int group = 0; group < count(groups); ++group) {
        widths[rankOf[group]] = kTileSide;
    }
    std::vector<int> nextSlot = packIntoTiles(eliminationTree(ordered), widths);
    std::vector<int> tileOf(nodes);
    std::transform(nextSlot.begin(), nextSlot.end(), tileOf.begin(), [](int slot) { return slot / kTileSide; });
    findTilePattern(plan, ordered.mapped(nodes > 0 ? tileOf.back() + 1 : 0, tileOf));

    std::vector<char> used(plan.tiledSlots(), 0);
    for (int unknown = 0; unknown < count(nodeOf); ++unknown) {
        if (nodeOf[unknown] >= 0) {
            plan.slotOf[unknown] = nextSlot[rankOf[nodeOf[unknown]]]++;
            used[plan.slotOf[unknown]] = 1;
        }
    }
    for (int slot = 0; slot < count(used); ++slot) {
        if (used[slot] == 0) {
            plan.padding.push_back(slot);
        }
    }
}

}  // namespace

EliminationPlan::EliminationPlan(int size, std::span<const Entry> entries, std::span<const PivotGroup> groups,
                                 std::span<const int> condensable, std::span<const int> postponed)
    : slotOf(size) {
    tile(*this, condense(*this, size, entries, condensable), entries, groups, postponed);
    for (int column = 0; column < condensedCount(); ++column) {
        slotOf[condensedSlots[condensedStarts[column]]] = tiledSlots() + column;
    }
    for (int& unknown : condensedSlots) {
        unknown = slotOf[unknown];
    }
    forEachCondensedPair(*this, [&](int first, int second) { condensedAddresses.push_back(addressOf(first, second)); });
    addresses.reserve(entries.size());
    for (const Entry& entry : entries) {
        addresses.push_back(addressOf(slotOf[entry.row], slotOf[entry.column]));
    }
}

int EliminationPlan::addressOf(int first, int second) const {
    const int low = std::min(first, second);
    const int high = std::max(first, second);
    if (high >= tiledSlots()) {
        const auto [own, other] = low >= tiledSlots() ? std::pair(low, high) : std::pair(high, low);
        int place = condensedStarts[own - tiledSlots()];
        while (condensedSlots[place] != other) {
            ++place;
        }
        return firstCondensedAddress() + place;
    }
    const int column = low / kTileSide;
    auto found = tileRows.begin() + columnStarts[column];
    if (high / kTileSide != column) {
        found = std::lower_bound(found + 1, tileRows.begin() + columnStarts[column + 1], high / kTileSide);
    }
    return kTileSize * static_cast<int>(found - tileRows.begin()) + kTileSide * (low % kTileSide) + high % kTileSide;
}

}  // namespace gridsplit::interior_point
