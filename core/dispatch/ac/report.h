#pragma once

#include "core/dispatch/ac/rounds.h"

namespace gridsplit::acopf {

/// Fills in all that the best point of a search says: its state, prices, limits, redispatch and reliefs.
void describeDispatch(const Setup& setup, const Assessor& assessor, const Search& search, DispatchResult& result);

}  // namespace gridsplit::acopf
