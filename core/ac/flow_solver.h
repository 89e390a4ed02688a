#pragma once

#include <vector>

#include "core/ac/newton.h"

namespace gridsplit::ac {

/// Power flows of networks that have the same rows. It keeps an island's ordering and pivots while its buses stay.
class FlowSolver {
public:
    PowerFlowResult solve(const Network& network, const PowerFlowOptions& options, const std::stop_token& stop);

private:
    std::unique_ptr<Newton> largest_;
};

}  // namespace gridsplit::ac
