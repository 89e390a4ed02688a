#pragma once

#include "core/dispatch/ac/findings/leftovers.h"
#include "core/dispatch/advice.h"

namespace gridsplit::acopf {

/// "What to do": first about what the dispatch leaves wrong, then its moves of MW and of set-points.
std::vector<std::string> actionsInAc(const DispatchResult& result, const Network& network, const Advice& advice,
                                     const std::vector<Leftover>& leftovers);

/// "branch 1 – 2 after the loss of 2 – 3" for the limit that this move relieves; empty if it relieves none.
std::string describeRelief(const DispatchResult& result, const Network& network, int unit, bool bySetPoint);

/// The voltage that a unit is to hold; unknown for one that holds none.
double setPointOf(const DispatchResult& result, const Network& network, int unit);

}  // namespace gridsplit::acopf
