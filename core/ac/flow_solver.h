#pragma once

#include <vector>

#include "core/ac/newton.h"

namespace gridsplit::ac {

/// Power flows of networks that have the same rows and branch ends. It can be asked again, and keeps each island's
/// ordering and pivots while its buses stay.
class FlowSolver {
public:
    PowerFlowResult solve(const Network& network, const PowerFlowOptions& options, const std::stop_token& stop = {});

private:
    std::vector<std::unique_ptr<Newton>> byIsland_;
};

}  // namespace gridsplit::ac
