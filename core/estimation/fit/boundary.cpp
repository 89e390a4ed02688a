// The boundary buses' gain matrix as the sum of the areas' Schur complements, as in substructuring (Przemieniecki,
// 1963).
#include "core/estimation/fit/boundary.h"

#include <algorithm>

#include "core/base/parallel.h"

namespace gridsplit::estimation {
namespace {

Cliques sharedBusesOf(const Plan& plan) {
    Cliques cliques;
    for (const AreaPlan& area : plan.areas) {
        cliques.members.insert(cliques.members.end(), area.shared.begin(), area.shared.end());
        cliques.close();
    }
    return cliques;
}

/// The lower triangle of LLᵀ in tiles, by rows.
std::vector<Tile> squareOf(const std::vector<double>& root, int buses) {
    std::vector<Tile> square;
    square.reserve(buses * (buses + 1) / 2);
    std::vector<Pair> rows(2 * buses);  // one bus's two rows of L, side by side
    for (int i = 0; i < buses; ++i) {
        for (int column = 0; column <= 2 * i + 1; ++column) {
            rows[column] = {column <= 2 * i ? packedRow(root, 2 * i)[column] : 0, packedRow(root, 2 * i + 1)[column]};
        }
        for (int k = 0; k <= i; ++k) {
            const double* upper = packedRow(root, 2 * k);
            const double* lower = packedRow(root, 2 * k + 1);
            Tile tile{{}, lower[2 * k + 1] * rows[2 * k + 1]};
            for (int column = 0; column <= 2 * k; ++column) {
                tile += outer(rows[column], {upper[column], lower[column]});
            }
            square.push_back(tile);
        }
    }
    return square;
}

}  // namespace

Boundary::Boundary(const Plan& plan) : plan_(plan), sum_(count(plan.boundary), 0, sharedBusesOf(plan)) {
    for (const AreaPlan& area : plan.areas) {
        std::vector<int>& slots = slots_.emplace_back();
        for (int i = 0; i < count(area.shared); ++i) {
            for (int k = 0; k <= i; ++k) {
                const int row = sum_.positionOf(area.shared[i]);
                const int column = sum_.positionOf(area.shared[k]);
                slots.push_back(sum_.slot(std::max(row, column), std::min(row, column)));
            }
        }
    }
}

void Boundary::pool(ByArea roots) {
    roots_ = std::move(roots);
    std::vector<std::vector<Tile>> squares(roots_.size());
    parallelFor(count(roots_),
                [&](int area) { squares[area] = squareOf(roots_[area], count(plan_.areas[area].shared)); });
    std::vector<Tile>& sum = sum_.matrix();
    std::fill(sum.begin(), sum.end(), Tile{});
    for (int area = 0; area < count(squares); ++area) {
        const std::vector<int>& shared = plan_.areas[area].shared;
        int entry = 0;
        for (int i = 0; i < count(shared); ++i) {
            for (int k = 0; k <= i; ++k, ++entry) {
                const Tile& tile = squares[area][entry];
                sum[slots_[area][entry]] +=
                    sum_.positionOf(shared[i]) < sum_.positionOf(shared[k]) ? tile.transposed() : tile;
            }
        }
    }
    sum_.factor();
}

void Boundary::solve(std::vector<Pair>& x) const {
    std::vector<Pair> ordered(x.size());
    for (int bus = 0; bus < count(x); ++bus) {
        ordered[sum_.positionOf(bus)] = x[bus];
    }
    sum_.forward(ordered);
    sum_.backward(ordered);
    for (int bus = 0; bus < count(x); ++bus) {
        x[bus] = ordered[sum_.positionOf(bus)];
    }
}

std::vector<Tile> Boundary::covariance(const std::vector<int>& shared) const {
    std::vector<Tile> tiles;
    for (int k = 0; k < count(shared); ++k) {
        for (int i = k; i < count(shared); ++i) {
            const int row = sum_.positionOf(shared[i]);
            const int column = sum_.positionOf(shared[k]);
            const Tile& tile = inverse_[sum_.slot(std::max(row, column), std::min(row, column))];
            tiles.push_back(row < column ? tile.transposed() : tile);
        }
    }
    return tiles;
}

}  // namespace gridsplit::estimation
