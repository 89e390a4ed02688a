#pragma once

#include <stop_token>

#include "core/layout/graph.h"

namespace gridsplit::layout {

/// Places a connected graph so that distances on the page match those along its links. Unfinished if stopped.
Points minimiseStress(const Graph& graph, std::mt19937& random, const std::stop_token& stop);

}  // namespace gridsplit::layout
