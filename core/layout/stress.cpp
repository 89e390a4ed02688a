// Minimises Σ (‖pᵢ − pⱼ‖ − dᵢⱼ)² / dᵢⱼ² by stochastic gradient descent, one pair at a time (Zheng, Pawar and Goodman).
// A large graph keeps only the pairs within two links, and those of each node with a few pivots, each of which stands
// for the nodes around it (Ortmann, Klimenta and Brandes).

#include "core/layout/stress.h"

#include <algorithm>

namespace gridsplit::layout {
namespace {

constexpr int kPivots = 70;
constexpr int kSweeps = 25;
constexpr int kSiblings = 8;  ///< Bounds the pairs round a hub.

struct Term {
    int node = 0;
    int other = 0;
    float distance = 0;
    float weight = 0;
    bool movesOther = true;
};

Term pairTerm(int node, int other, double distance) {
    return {node, other, static_cast<float>(distance), static_cast<float>(1 / (distance * distance))};
}

std::vector<Term> allPairs(const Graph& graph) {
    std::vector<Term> terms;
    for (int node = 1; node < count(graph); ++node) {
        const std::vector<double> distances = distancesFrom(graph, node);
        for (int other = 0; other < node; ++other) {
            terms.push_back(pairTerm(node, other, distances[other]));
        }
    }
    return terms;
}

void addNearPairs(const Graph& graph, std::vector<Term>& terms) {
    for (int node = 0; node < count(graph); ++node) {
        const auto& links = graph[node];
        for (int a = 0; a < count(links); ++a) {
            if (links[a].to < node) {
                terms.push_back(pairTerm(node, links[a].to, links[a].length));
            }
            for (int b = std::max(0, a - kSiblings); b < a; ++b) {
                terms.push_back(pairTerm(links[a].to, links[b].to, links[a].length + links[b].length));
            }
        }
    }
}

std::vector<Term> sparsePairs(const Graph& graph, const std::stop_token& stop) {
    // Each pivot is the node farthest from those before it.
    std::vector<int> pivots;
    std::vector<std::vector<double>> distances;
    std::vector<double> nearest(graph.size(), kInfinity);
    std::vector<int> owner(graph.size());
    while (count(pivots) < kPivots && !stop.stop_requested()) {
        pivots.push_back(static_cast<int>(std::ranges::max_element(nearest) - nearest.begin()));
        distances.push_back(distancesFrom(graph, pivots.back()));
        for (int node = 0; node < count(graph); ++node) {
            if (distances.back()[node] < nearest[node]) {
                nearest[node] = distances.back()[node];
                owner[node] = count(pivots) - 1;
            }
        }
    }
    std::vector<Term> terms;
    addNearPairs(graph, terms);
    for (int pivot = 0; pivot < count(pivots); ++pivot) {
        std::vector<double> region;
        for (int node = 0; node < count(graph); ++node) {
            if (owner[node] == pivot) {
                region.push_back(nearest[node]);
            }
        }
        std::ranges::sort(region);
        for (int node = 0; node < count(graph); ++node) {
            if (const double distance = distances[pivot][node]; distance > 0) {
                Term& term = terms.emplace_back(pairTerm(node, pivots[pivot], distance));
                term.weight *= static_cast<float>(std::ranges::upper_bound(region, distance / 2) - region.begin());
                term.movesOther = false;
            }
        }
    }
    return terms;
}

void shuffle(std::vector<Term>& terms, std::mt19937& random) {
    for (int last = count(terms) - 1; last > 0; --last) {
        std::swap(terms[last], terms[random() % (last + 1)]);
    }
}

}  // namespace

Points minimiseStress(const Graph& graph, std::mt19937& random, const std::stop_token& stop) {
    Points points(graph.size());
    for (Point& point : points) {
        point = {draw(random), draw(random)};
    }
    const bool small = count(graph) <= kMostNodesOfSmallGraph;
    std::vector<Term> terms = small ? allPairs(graph) : sparsePairs(graph, stop);
    if (terms.empty()) {
        return points;
    }
    // The step falls from one that meets every term in full to one that barely moves the stiffest.
    const double firstStep = 1 / std::ranges::min(terms, {}, &Term::weight).weight;
    const double lastStep = 0.03;
    for (int sweep = 0; sweep < kSweeps && !stop.stop_requested(); ++sweep) {
        if (small || sweep == 0) {
            shuffle(terms, random);
        }
        const double step = firstStep * std::pow(lastStep / firstStep, sweep / (kSweeps - 1.0));
        for (const Term& term : terms) {
            const Point apart = points[term.node] - points[term.other];
            const double share = std::min(1.0, step * term.weight) / 2;
            const Point move = apart * (share * (1 - term.distance / (lengthOf(apart) + 1e-9)));
            points[term.node] -= move;
            if (term.movesOther) {
                points[term.other] += move;
            }
        }
    }
    return points;
}

}  // namespace gridsplit::layout
