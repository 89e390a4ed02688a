#pragma once

#include "core/ac/power_flow.h"

namespace gridsplit {

/// Each bus's voltage in an intact state, against its normal limits.
Chart voltageProfile(const PowerFlowResult& state, const Network& network);

}  // namespace gridsplit
