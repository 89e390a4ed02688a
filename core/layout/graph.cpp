#include "core/layout/graph.h"

#include <algorithm>
#include <queue>

#include "core/base/median.h"

namespace gridsplit::layout {

namespace {

/// A line's reactance in ohms grows with its length at much the same rate at every voltage. 0 for a transformer.
double ohmsOf(const Network& network, const Branch& branch) {
    const double kv = network.buses[branch.from].baseKv;
    if (kv != network.buses[branch.to].baseKv) {
        return 0;
    }
    return std::abs(branch.x) * (kv > 0 ? kv * kv : 100 * 100);
}

/// What a branch of the median length has.
double usualOhms(const Network& network) {
    std::vector<double> all;
    for (const Branch& branch : network.branches) {
        if (const double ohms = ohmsOf(network, branch); ohms > 0 && std::isfinite(ohms)) {
            all.push_back(ohms);
        }
    }
    return all.empty() ? 1 : median(std::move(all));
}

}  // namespace

Graph graphOf(const Network& network) {
    // Were all links as long, the trunk lines would pull distant regions on top of each other. A small network reads
    // better with links that are more even.
    const double realism = count(network.buses) > kMostNodesOfSmallGraph ? 0.7 : 0.5;
    const double usual = usualOhms(network);
    Graph graph(network.buses.size());
    const auto join = [&](int from, int to, double relativeLength) {
        if (from != to) {
            const double length = std::clamp(std::pow(relativeLength, realism), 0.7, 10.0);
            graph[from].push_back({to, length});
            graph[to].push_back({from, length});
        }
    };
    for (const Branch& branch : network.branches) {
        join(branch.from, branch.to, ohmsOf(network, branch) / usual);
    }
    for (const DcLine& line : network.dcLines) {
        join(line.from, line.to, 20);
    }
    for (auto& links : graph) {
        std::ranges::sort(links, {}, [](const Link& link) { return std::pair(link.to, link.length); });
        links.erase(std::ranges::unique(links, {}, &Link::to).begin(), links.end());
    }
    // Links between busy buses are longer, to make room for the others that meet there.
    for (auto& links : graph) {
        for (Link& link : links) {
            link.length *= 0.45 + 0.22 * std::sqrt(count(links) + count(graph[link.to]));
        }
    }
    return graph;
}

std::vector<Component> componentsOf(const Graph& graph) {
    std::vector<Component> components;
    std::vector<int> place(graph.size(), -1);
    for (int start = 0; start < count(graph); ++start) {
        if (place[start] >= 0) {
            continue;
        }
        Component& component = components.emplace_back();
        place[start] = 0;
        component.nodes.push_back(start);
        for (int next = 0; next < count(component.nodes); ++next) {
            for (Link& link : component.graph.emplace_back(graph[component.nodes[next]])) {
                if (place[link.to] < 0) {
                    place[link.to] = count(component.nodes);
                    component.nodes.push_back(link.to);
                }
                link.to = place[link.to];
            }
        }
    }
    std::ranges::stable_sort(components, std::greater{}, [](const Component& part) { return part.nodes.size(); });
    return components;
}

std::vector<double> distancesFrom(const Graph& graph, int source) {
    using Entry = std::pair<double, int>;
    std::vector<double> distances(graph.size(), kInfinity);
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    distances[source] = 0;
    queue.emplace(0, source);
    while (!queue.empty()) {
        const auto [distance, node] = queue.top();
        queue.pop();
        if (distance > distances[node]) {
            continue;
        }
        for (const Link& link : graph[node]) {
            if (distance + link.length < distances[link.to]) {
                distances[link.to] = distance + link.length;
                queue.emplace(distances[link.to], link.to);
            }
        }
    }
    return distances;
}

}  // namespace gridsplit::layout
