#pragma once

#include "core/dispatch/solver/working_set.h"

namespace gridsplit::scopf {

/// By control, the network's own outputs and transfers, or those of an earlier result; not yet balanced.
std::vector<double> startingOutputs(const Setup& setup, const DispatchResult* earlier);

/// Whether `earlier` is a dispatch of a network with the same rows.
bool fits(const Network& network, const DispatchResult& earlier);

/// The limits that mattered to an earlier result, with its outputs and multipliers, as far as they still exist.
WorkingSet workingSetOf(const Setup& setup, const DispatchResult& earlier);

}  // namespace gridsplit::scopf
