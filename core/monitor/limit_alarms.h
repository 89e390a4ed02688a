#pragma once

#include <vector>

#include "core/estimation/condition.h"
#include "core/monitor/result.h"
#include "core/security/result.h"

namespace gridsplit::monitoring {

// Each of the worst few elements has an alarm of its own, so that acknowledging one does not cover the next.

/// The ratings, interfaces and voltage limits that the estimated state breaks.
std::vector<Alarm> limitAlarms(const estimation::Condition& condition, const EstimateResult& estimate,
                               const Network& network);

/// What the contingencies would break, and the units that are outside their limits now.
std::vector<Alarm> securityAlarms(const SecurityResult& result, const Network& network);

}  // namespace gridsplit::monitoring
