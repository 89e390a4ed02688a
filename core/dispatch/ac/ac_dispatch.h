#pragma once

#include "core/admm/convergence.h"
#include "core/dispatch/dispatch.h"

namespace gridsplit::acopf {

/// The tolerance and the limit of iterations that stand where the solver's options give none.
admm::ConvergenceTest convergenceTestFor(const Network& network, const DispatchOptions& options,
                                         const SolverOptions& solver, const RunControl& control);

/// A local optimum of the AC dispatch on the energised part of the network. `earlier` is null, or a dispatch of a
/// network with the same rows. Uses the threads of the caller's withThreads().
DispatchResult solve(const Network& network, const DispatchOptions& options,
                     const std::optional<ContingencyList>& contingencies, const DispatchResult* earlier,
                     admm::ConvergenceTest& test);

}  // namespace gridsplit::acopf
