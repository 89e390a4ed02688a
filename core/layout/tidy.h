#pragma once

#include <stop_token>

#include "core/layout/graph.h"

namespace gridsplit::layout {

/// Crossings, and nodes close to other nodes or links, as one figure by which layouts of a graph can be ranked.
double clutterOf(const Graph& graph, const Points& points);

/// Moves nodes a little to lessen the clutter. Takes time in proportion to nodes × links.
void untangle(const Graph& graph, Points& points, std::mt19937& random, const std::stop_token& stop);

/// Lets near nodes repel each other while links pull, which opens up crowds. For graphs too large to untangle.
void spreadOut(const Graph& graph, Points& points, const std::stop_token& stop);

}  // namespace gridsplit::layout
