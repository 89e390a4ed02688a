// Constrained approximate minimum degree ordering (Amestoy, Davis and Duff, 1996), and the symbolic factorisation.
#include <camd.h>

#include <algorithm>
#include <new>
#include <numeric>

#include "core/base/numbers.h"
#include "core/estimation/fit/tile_cholesky.h"

namespace gridsplit::estimation {
namespace {

/// Each bus's neighbours, sorted.
Cliques neighboursOf(int buses, const Cliques& cliques) {
    std::vector<std::vector<int>> cliquesAt(buses);
    for (int clique = 0; clique < cliques.size(); ++clique) {
        for (const int bus : cliques[clique]) {
            cliquesAt[bus].push_back(clique);
        }
    }
    Cliques neighbours;
    std::vector<int> seenFrom(buses, -1);
    for (int bus = 0; bus < buses; ++bus) {
        seenFrom[bus] = bus;
        for (const int clique : cliquesAt[bus]) {
            for (const int other : cliques[clique]) {
                if (seenFrom[other] != bus) {
                    seenFrom[other] = bus;
                    neighbours.members.push_back(other);
                }
            }
        }
        std::sort(neighbours.members.begin() + neighbours.starts.back(), neighbours.members.end());
        neighbours.close();
    }
    return neighbours;
}

/// Approximate minimum degree, with the tail held last.
std::vector<int> eliminationPositions(int head, const Cliques& neighbours) {
    const int buses = neighbours.size();
    std::vector<int> positions(buses);
    std::iota(positions.begin(), positions.end(), 0);
    if (head < 2 || neighbours.members.empty()) {
        return positions;
    }
    std::vector<int> stage(buses, 0);
    std::fill(stage.begin() + head, stage.end(), 1);
    std::vector<int> order(buses);
    if (camd_order(buses, neighbours.starts.data(), neighbours.members.data(), order.data(), nullptr, nullptr,
                   stage.data()) < CAMD_OK) {
        throw std::bad_alloc();
    }
    int next = 0;
    for (const int bus : order) {
        if (bus < head) {
            positions[bus] = next++;
        }
    }
    return positions;
}

}  // namespace

TileCholesky::TileCholesky(int buses, int tail, const Cliques& cliques) : head_(buses - tail), starts_{0} {
    const Cliques neighbours = neighboursOf(buses, cliques);
    positions_ = eliminationPositions(head_, neighbours);
    std::vector<std::vector<int>> below(head_);
    for (int bus = 0; bus < head_; ++bus) {
        std::vector<int>& rows = below[positions_[bus]];
        rows.reserve(neighbours[bus].size());
        for (const int other : neighbours[bus]) {
            if (positions_[other] > positions_[bus]) {
                rows.push_back(positions_[other]);
            }
        }
    }
    findPattern(below);
    matrix_.resize(rows_.size());
    factor_.resize(rows_.size());
    inverseDiagonal_.resize(buses);
}

// A column of L has the rows of A's column, and those of its children in the elimination tree.
void TileCholesky::findPattern(const std::vector<std::vector<int>>& below) {
    std::vector<int> firstChild(size(), -1);
    std::vector<int> nextSibling(size(), -1);
    std::vector<int> seenIn(size(), -1);
    for (int column = 0; column < size(); ++column) {
        const auto add = [&](int row) {
            if (seenIn[row] != column) {
                seenIn[row] = column;
                rows_.push_back(row);
            }
        };
        add(column);
        if (column < head_) {
            std::for_each(below[column].begin(), below[column].end(), add);
            for (int child = firstChild[column]; child >= 0; child = nextSibling[child]) {
                for (int at = starts_[child] + 1; at < starts_[child + 1]; ++at) {
                    add(rows_[at]);
                }
            }
            std::sort(rows_.begin() + starts_[column], rows_.end());
        } else {
            for (int row = column; row < size(); ++row) {
                add(row);
            }
        }
        if (count(rows_) > starts_[column] + 1) {
            const int parent = rows_[starts_[column] + 1];
            nextSibling[column] = firstChild[parent];
            firstChild[parent] = column;
        }
        starts_.push_back(count(rows_));
    }

    rowStarts_.assign(size() + 1, -1);  // less the diagonal
    rowStarts_[0] = 0;
    for (const int row : rows_) {
        ++rowStarts_[row + 1];
    }
    std::partial_sum(rowStarts_.begin(), rowStarts_.end(), rowStarts_.begin());
    inRow_.resize(rowStarts_.back());
    std::vector<int> next = rowStarts_;
    for (int column = 0; column < size(); ++column) {
        for (int at = starts_[column] + 1; at < starts_[column + 1]; ++at) {
            inRow_[next[rows_[at]]++] = {at, starts_[column + 1]};
        }
    }
}

int TileCholesky::slot(int row, int column) const {
    const auto first = rows_.begin();
    return static_cast<int>(std::lower_bound(first + starts_[column], first + starts_[column + 1], row) - first);
}

}  // namespace gridsplit::estimation
