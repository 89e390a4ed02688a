#pragma once

#include <vector>

#include "core/dispatch/dispatch.h"

namespace gridsplit {

/// The contingencies that a dispatch with these options secures: those that split no island.
std::vector<Contingency> securedContingencies(const Network& network, const DispatchOptions& options,
                                              const std::optional<ContingencyList>& given);

/// The network as the dispatch leaves it: outputs and transfers set, and in AC voltages, Mvar and set-points too.
Network dispatchedNetwork(const Network& network, const DispatchResult& result);

enum class Moment { BeforeRedispatch, AfterRedispatch };

/// The dispatched network after any contingency: its equipment out of service, and a lost unit's output picked up in
/// proportion to Pmax or, after redispatch, replaced by the result's moves and shedding.
Network networkAfter(const Network& network, const DispatchResult& result, const Contingency& contingency,
                     Moment moment);

/// Each branch's DC flow in MW at the network's own outputs. An island's reference bus takes up any imbalance.
std::vector<double> dcFlows(const Network& network);

}  // namespace gridsplit
