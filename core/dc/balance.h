#pragma once

#include <span>
#include <vector>

#include "core/dc/injectors.h"

namespace gridsplit::dc {

/// √(range / mean range) for each range, which evens out how fast large and small units converge.
std::vector<double> scalesForRanges(std::span<const double> ranges);

/// The islands' balance equations over some injectors, in the scaled variables x = MW / scale that ADMM works in.
class Balance {
public:
    Balance(const Islands& islands, std::span<const Injector> injectors, std::vector<double> scales);

    int size() const { return count(scales_); }
    const std::vector<double>& scales() const { return scales_; }

    /// The shortest x that gives each island its demand in MW. An island that no injector reaches is passed over.
    std::vector<double> shortestSolution(std::span<const double> demand) const;
    /// Leaves of x only the part that changes no island's balance.
    void removeFrom(std::span<double> x) const;
    /// The islands' prices that come nearest to these prices of the injectors, both in $/MWh.
    std::vector<double> islandPrices(std::span<const double> injectorPrices) const;

private:
    /// One of an orthonormal basis of the equations, and the mix of islands that makes it.
    struct Direction {
        std::vector<double> row;
        std::vector<double> mix;
    };
    int islandCount_;
    std::vector<double> scales_;
    std::vector<Direction> directions_;
};

}  // namespace gridsplit::dc
