#pragma once

#include "core/study/run.h"

namespace gridsplit {

/// Those of the run's contingency file, if it has one.
std::optional<ContingencyList> givenContingencies(const Run& run);

/// The contingency analysis of a security run, or of a dispatch's AC check; else null.
const SecurityResult* analysisOf(const Run& run);

/// The state after one of that analysis's contingencies, with a dispatch's redispatch. For -1, its intact state.
PowerFlowResult stateAfter(const Run& run, int contingency);

/// What a corrective dispatch does after each contingency. It refers to its arguments.
std::function<Redispatch(const Contingency&)> redispatchOf(const DispatchResult& result, const Network& network);

}  // namespace gridsplit
