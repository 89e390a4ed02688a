// Areas by multilevel recursive bisection (Karypis and Kumar, 1998).
#include <fmt/core.h>
#include <metis.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <set>

#include "core/base/wording.h"
#include "core/estimation/estimate.h"

namespace gridsplit {
namespace {

constexpr int kBusesPerAutomaticArea = 500;
constexpr int kMostAutomaticAreas = 16;
/// With fewer buses to an area METIS may run out of them, and complain on standard output.
constexpr int kLeastBusesForMetis = 3;

struct Graph {
    std::vector<int> buses;  ///< Those in service.
    std::vector<idx_t> starts{0};
    std::vector<idx_t> neighbours;
};

Graph graphOf(const Network& network) {
    Graph graph;
    std::vector<int> vertexOf(network.buses.size(), -1);
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (network.buses[bus].inService()) {
            vertexOf[bus] = count(graph.buses);
            graph.buses.push_back(bus);
        }
    }
    std::vector<std::vector<idx_t>> lists(graph.buses.size());
    for (const Branch& branch : network.branches) {
        if (network.isLive(branch) && branch.from != branch.to) {
            lists[vertexOf[branch.from]].push_back(vertexOf[branch.to]);
            lists[vertexOf[branch.to]].push_back(vertexOf[branch.from]);
        }
    }
    for (std::vector<idx_t>& list : lists) {
        std::sort(list.begin(), list.end());
        graph.neighbours.insert(graph.neighbours.end(), list.begin(), std::unique(list.begin(), list.end()));
        graph.starts.push_back(count(graph.neighbours));
    }
    return graph;
}

/// Each vertex's part, or nothing if METIS fails or leaves a part empty.
std::vector<idx_t> cutByMetis(Graph& graph, idx_t parts) {
    static std::mutex sharedRandomState;
    const std::lock_guard lock(sharedRandomState);
    std::array<idx_t, METIS_NOPTIONS> options{};
    METIS_SetDefaultOptions(options.data());
    options[METIS_OPTION_SEED] = 1;
    options[METIS_OPTION_UFACTOR] = 30;  // up to 3% of imbalance at each cut buys a shorter boundary
    idx_t vertices = count(graph.buses);
    idx_t constraints = 1;
    idx_t cut = 0;
    std::vector<idx_t> partOf(vertices);
    const int status =
        METIS_PartGraphRecursive(&vertices, &constraints, graph.starts.data(), graph.neighbours.data(), nullptr,
                                 nullptr, nullptr, &parts, nullptr, nullptr, options.data(), &cut, partOf.data());
    if (status != METIS_OK || count(std::set(partOf.begin(), partOf.end())) != parts) {
        partOf.clear();
    }
    return partOf;
}

}  // namespace

std::vector<int> estimationAreas(const Network& network, const EstimateOptions& options) {
    Graph graph = graphOf(network);
    const int buses = count(graph.buses);
    if (options.areas && (*options.areas < 1 || *options.areas > std::max(buses, 1))) {
        throw InputError(fmt::format("the number of areas is {}, and must lie between 1 and the case's {}",
                                     *options.areas, counted(buses, "bus in service", "buses in service")));
    }
    std::vector<int> areas(network.buses.size(), 0);
    std::set<int> own;
    for (const int bus : graph.buses) {
        areas[bus] = network.buses[bus].area;
        own.insert(areas[bus]);
    }
    if (count(own) > 1 && options.areas.value_or(count(own)) == count(own)) {
        return areas;
    }

    const int automatic =
        std::clamp(buses / kBusesPerAutomaticArea, buses < 2 * kLeastBusesForMetis ? 1 : 2, kMostAutomaticAreas);
    const int parts = options.areas.value_or(automatic);
    const bool suitsMetis = parts > 1 && buses >= kLeastBusesForMetis * parts && !graph.neighbours.empty();
    const std::vector<idx_t> partOf = suitsMetis ? cutByMetis(graph, parts) : std::vector<idx_t>();
    for (int vertex = 0; vertex < buses; ++vertex) {
        const auto inFileOrder = static_cast<int>(std::int64_t{vertex} * parts / buses);
        areas[graph.buses[vertex]] = 1 + (partOf.empty() ? inFileOrder : static_cast<int>(partOf[vertex]));
    }
    return areas;
}

}  // namespace gridsplit
