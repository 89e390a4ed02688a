#include "core/grid/adjacency.h"

#include <algorithm>
#include <numeric>

namespace gridsplit {

Adjacency::Adjacency(const Network& network) : start(network.buses.size() + 1, 0) {
    for (const Branch& branch : network.branches) {
        if (network.isLive(branch)) {
            ++start[branch.from + 1];
            ++start[branch.to + 1];
        }
    }
    std::partial_sum(start.begin(), start.end(), start.begin());
    branches.resize(start.back());
    farBuses.resize(start.back());
    std::vector<int> next = start;
    for (int index = 0; index < count(network.branches); ++index) {
        if (const Branch& branch = network.branches[index]; network.isLive(branch)) {
            for (const auto& [near, far] : {std::pair(branch.from, branch.to), std::pair(branch.to, branch.from)}) {
                branches[next[near]] = index;
                farBuses[next[near]++] = far;
            }
        }
    }
}

std::vector<int> Adjacency::reachedFrom(int first, std::span<const int> opened, std::vector<bool>& reached) const {
    std::vector<int> part{first};
    reached[first] = true;
    for (int next = 0; next < count(part); ++next) {
        for (int slot = start[part[next]]; slot < start[part[next] + 1]; ++slot) {
            if (!reached[farBuses[slot]] && std::ranges::find(opened, branches[slot]) == opened.end()) {
                reached[farBuses[slot]] = true;
                part.push_back(farBuses[slot]);
            }
        }
    }
    return part;
}

}  // namespace gridsplit
