#pragma once

#include <stop_token>

#include "core/layout/graph.h"

namespace gridsplit::layout {

/// Moves nodes a little to undo crossings and keep them clear of each other and of links. Returns the clutter that is
/// left, by which layouts of one graph can be ranked. Takes time in proportion to nodes × links.
double untangle(const Graph& graph, Points& points, std::mt19937& random, const std::stop_token& stop);

/// Pushes apart the nodes that crowd each other. For graphs too large to untangle.
void spreadOut(Points& points, const std::stop_token& stop);

}  // namespace gridsplit::layout
