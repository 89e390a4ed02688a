#pragma once

#include "core/admm/convergence.h"
#include "core/dispatch/solver/setup.h"

namespace gridsplit::scopf {

/// Solves the intact grid and then the secured one, from `earlier` if that is not null. Where overloads are left that
/// only the penalty's size keeps, it says what their cure costs.
DispatchResult solve(const dc::LiveGrid& grid, const DispatchOptions& options,
                     const std::optional<ContingencyList>& given, const dc::StandIn& standIn,
                     const DispatchResult* earlier, admm::ConvergenceTest& convergence);

}  // namespace gridsplit::scopf
