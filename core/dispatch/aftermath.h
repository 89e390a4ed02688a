#pragma once

#include <vector>

#include "core/dispatch/dispatch.h"
#include "core/security/security.h"

namespace gridsplit {

/// The contingencies that a dispatch with these options has in its objective.
std::vector<Contingency> securedContingencies(const Network& network, const DispatchOptions& options,
                                              const std::optional<ContingencyList>& given);

/// The network as the dispatch leaves it: outputs and transfers set, and in AC voltages, Mvar and set-points too.
Network dispatchedNetwork(const Network& network, const DispatchResult& result);

/// What a corrective dispatch does after a contingency.
Redispatch plannedAction(const Network& network, const DispatchResult& result, const Contingency& contingency);

enum class Moment { BeforeRedispatch, AfterRedispatch };

/// The dispatched network in the state that every study finds after a contingency, with or without the planned action.
Network networkAfter(const Network& network, const DispatchResult& result, const Contingency& contingency,
                     Moment moment);

/// Each branch's DC flow in MW at the network's own outputs. An island's reference bus takes up any imbalance.
std::vector<double> dcFlows(const Network& whole);

}  // namespace gridsplit
