#pragma once

#include "core/dispatch/ac/setup.h"

namespace gridsplit::acopf {

/// A start that owes nothing to the case's stored state: the units share the load in proportion to their ranges, and
/// the voltages are as level as the transformers' ratios and shifts allow.
State flatStart(const Setup& setup);

}  // namespace gridsplit::acopf
