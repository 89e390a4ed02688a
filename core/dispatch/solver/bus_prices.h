#pragma once

#include "core/dispatch/solver/working_set.h"

namespace gridsplit::scopf {

/// From the multipliers of the states that gave the dual bound.
std::vector<Price> busPrices(const Setup& setup, const std::vector<State>& states);

}  // namespace gridsplit::scopf
