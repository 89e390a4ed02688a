#pragma once

#include <numeric>
#include <vector>

namespace gridsplit {

/// Union-find with path halving (Tarjan and van Leeuwen, 1984).
class DisjointSets {
public:
    explicit DisjointSets(int size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

    int leaderOf(int member) {
        while (parent_[member] != member) {
            member = parent_[member] = parent_[parent_[member]];
        }
        return member;
    }

    /// The leader of `keeper` leads both sets. False if they were one already.
    bool join(int keeper, int other) {
        keeper = leaderOf(keeper);
        other = leaderOf(other);
        parent_[other] = keeper;
        return keeper != other;
    }

private:
    std::vector<int> parent_;
};

}  // namespace gridsplit
