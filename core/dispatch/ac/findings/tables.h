#pragma once

#include "core/dispatch/ac/findings/leftovers.h"

namespace gridsplit::acopf {

/// Gives the tables that both models have their AC columns, and adds the table of what the dispatch does not cure.
void completeTables(std::vector<Table>& tables, const DispatchResult& result, const Network& network,
                    const std::vector<Leftover>& leftovers);

}  // namespace gridsplit::acopf
