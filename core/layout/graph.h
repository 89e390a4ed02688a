#pragma once

#include <cmath>
#include <complex>
#include <random>
#include <vector>

#include "core/grid/network.h"

namespace gridsplit::layout {

using Point = std::complex<double>;
using Points = std::vector<Point>;

/// Without the overflow guard of std::abs, which costs more than the rest of a layout.
inline double lengthOf(Point step) {
    return std::sqrt(step.real() * step.real() + step.imag() * step.imag());
}

/// The nth of a series of unit steps that spread evenly round the circle, a golden angle apart.
inline Point spreadDirection(int n) {
    return std::polar(1.0, 2.399963229728653 * n);
}

/// In [0, 1). Unlike the standard distributions, the same with every library.
inline double draw(std::mt19937& random) {
    return static_cast<double>(random()) / 4294967296.0;
}

/// Up to here there is time for the methods that look at every pair.
inline constexpr int kMostNodesOfSmallGraph = 700;

struct Link {
    int to = 0;
    double length = 1;  ///< As it should be drawn.
};

/// Each node's neighbours, without loops or repeats.
using Graph = std::vector<std::vector<Link>>;

/// Branches and DC lines count whether in service or not, so that switching one moves nothing.
Graph graphOf(const Network& network);

struct Component {
    std::vector<int> nodes;
    Graph graph;  ///< Numbered by position in `nodes`.
};

/// The largest first.
std::vector<Component> componentsOf(const Graph& graph);

std::vector<double> distancesFrom(const Graph& graph, int source);

}  // namespace gridsplit::layout
