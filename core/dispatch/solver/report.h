#pragma once

#include "core/dispatch/solver/search.h"

namespace gridsplit::scopf {

/// Fills in the search's best dispatch with its flows, prices, limits and redispatches. Leaves the summary alone.
void describeDispatch(const Setup& setup, const DispatchOptions& options, Search& search,
                      const admm::ConvergenceTest& convergence, DispatchResult& result);

}  // namespace gridsplit::scopf
