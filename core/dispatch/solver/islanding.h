#pragma once

#include "core/base/cluster.h"
#include "core/dispatch/solver/setup.h"

namespace gridsplit::scopf {

/// What each contingency that splits an island cuts off and, where the objective left it out, the state after it.
/// `dispatched` is the setup's network at `mw`, the controls' outputs.
std::vector<IslandingReport> checkIslanding(const Setup& setup, const DispatchOptions& options,
                                            const Network& dispatched, const std::vector<double>& mw, Cluster& cluster);

}  // namespace gridsplit::scopf
