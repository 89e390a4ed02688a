#include "core/layout/graph.h"

#include <algorithm>
#include <queue>

namespace gridsplit::layout {

Graph graphOf(const Network& network) {
    std::vector<std::pair<int, int>> pairs;
    const auto add = [&pairs](const auto& lines) {
        for (const auto& line : lines) {
            if (line.from != line.to) {
                pairs.emplace_back(line.from, line.to);
                pairs.emplace_back(line.to, line.from);
            }
        }
    };
    add(network.branches);
    add(network.dcLines);
    std::ranges::sort(pairs);
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());

    Graph graph(network.buses.size());
    for (const auto& [from, to] : pairs) {
        graph[from].push_back({to});
    }
    // Links between busy buses are longer, to make room for the others that meet there.
    for (auto& links : graph) {
        for (Link& link : links) {
            link.length = 0.45 + 0.22 * std::sqrt(count(links) + count(graph[link.to]));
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
