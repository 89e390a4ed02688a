#pragma once

#include "core/dispatch/ac/redispatch.h"
#include "core/dispatch/ac/sensitivity.h"

namespace gridsplit::acopf {

/// The redispatch with the least excess by these sensitivities, and of such the one that moves least. They were found
/// with the moves `present`, whose sum in each island is kept.
Moves leastExcessMoves(const Setup& setup, const State& state, const Loss& loss, Moves present,
                       std::span<const Sensitivity> excesses);

}  // namespace gridsplit::acopf
