#pragma once

#include "core/dispatch/advice.h"

namespace gridsplit::acopf {

/// Completes the findings of an AC dispatch, which hold the figures, marks, charts and tables that both models have.
void addFindingsInAc(Findings& findings, const DispatchResult& result, const Network& network, const Advice& advice);

}  // namespace gridsplit::acopf
