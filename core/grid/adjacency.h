#pragma once

#include <span>
#include <vector>

#include "core/grid/network.h"

namespace gridsplit {

/// The live branches at each bus, in compressed rows.
struct Adjacency {
    std::vector<int> start;
    std::vector<int> branches;
    std::vector<int> farBuses;  ///< Beside `branches`.

    explicit Adjacency(const Network& network);

    /// The buses that `first` is joined to without the `opened` branches, itself included. Marks them in `reached`.
    std::vector<int> reachedFrom(int first, std::span<const int> opened, std::vector<bool>& reached) const;
};

}  // namespace gridsplit
