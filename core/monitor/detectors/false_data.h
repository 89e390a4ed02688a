#pragma once

#include <vector>

#include "core/estimation/result.h"
#include "core/monitor/result.h"

namespace gridsplit::monitoring {

/// The normalised residual that honest noise on this many readings passes in one scan of 5,000.
double thresholdFor(int readings);

/// One for each neighbourhood with flagged readings, and one for a scan that fits too badly to be trusted.
std::vector<Alarm> falseDataAlarms(const EstimateResult& estimate, const Network& network);

}  // namespace gridsplit::monitoring
