#include "core/grid/topology.h"

#include <algorithm>

#include "core/grid/adjacency.h"

namespace gridsplit {

Islands findIslands(const Network& network, std::span<const int> withoutBranches) {
    const Adjacency adjacency(network);
    Islands islands{std::vector<int>(network.buses.size(), -1), {}};
    std::vector<bool> reached(network.buses.size(), false);
    for (int first = 0; first < count(network.buses); ++first) {
        if (reached[first] || !network.buses[first].inService()) {
            continue;
        }
        int reference = -1;
        for (const int bus : adjacency.reachedFrom(first, withoutBranches, reached)) {
            islands.ofBus[bus] = islands.size();
            if (network.buses[bus].type == BusType::Reference && (reference < 0 || bus < reference)) {
                reference = bus;
            }
        }
        islands.reference.push_back(reference < 0 ? first : reference);
    }
    return islands;
}

// Tarjan's depth-first search: a tree branch is a bridge when nothing below it reaches back above it.
std::vector<Bridge> findBridges(const Network& network, std::span<const double> outputMw) {
    const Adjacency adjacency(network);
    std::vector<Bridge> below(network.buses.size());  // `branch` is the one by which the search arrived
    for (int bus = 0; bus < count(below); ++bus) {
        below[bus] = {-1, 1, network.buses[bus].loadMw, 0, bus};
    }
    for (int unit = 0; unit < count(network.generators); ++unit) {
        if (network.isLive(network.generators[unit])) {
            below[network.generators[unit].bus].generationMw += outputMw[unit];
        }
    }

    std::vector<Bridge> bridges;
    std::vector<int> found(below.size(), 0);
    std::vector<int> earliest(below.size(), 0);
    std::vector<int> next = adjacency.start;
    int clock = 0;
    for (const int root : findIslands(network).reference) {
        const int firstOfIsland = count(bridges);
        std::vector<int> path{root};
        found[root] = earliest[root] = ++clock;
        while (!path.empty()) {
            const int bus = path.back();
            if (next[bus] < adjacency.start[bus + 1]) {
                const int branch = adjacency.branches[next[bus]];
                const int other = adjacency.farBuses[next[bus]++];
                if (found[other] == 0) {
                    found[other] = earliest[other] = ++clock;
                    below[other].branch = branch;
                    path.push_back(other);
                } else if (branch != below[bus].branch) {
                    earliest[bus] = std::min(earliest[bus], found[other]);
                }
                continue;
            }
            path.pop_back();
            if (path.empty()) {
                break;
            }
            const int parent = path.back();
            if (earliest[bus] > found[parent]) {
                bridges.push_back(below[bus]);
            }
            earliest[parent] = std::min(earliest[parent], earliest[bus]);
            below[parent].buses += below[bus].buses;
            below[parent].loadMw += below[bus].loadMw;
            below[parent].generationMw += below[bus].generationMw;
        }
        const Bridge& whole = below[root];
        for (Bridge& side : std::span(bridges).subspan(firstOfIsland)) {
            if (2 * side.buses > whole.buses) {
                const Branch& branch = network.branches[side.branch];
                side = {side.branch, whole.buses - side.buses, whole.loadMw - side.loadMw,
                        whole.generationMw - side.generationMw, branch.from == side.end ? branch.to : branch.from};
            }
        }
    }
    std::sort(bridges.begin(), bridges.end(), [](const Bridge& a, const Bridge& b) { return a.branch < b.branch; });
    return bridges;
}

}  // namespace gridsplit
