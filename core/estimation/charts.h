#pragma once

#include "core/estimation/result.h"

namespace gridsplit::estimation {

Chart voltageProfile(const EstimateResult& result, const Network& network);
/// Each bus's largest normalised residual, so that false data stands out from the noise.
Chart residualChart(const EstimateResult& result, const Network& network);

}  // namespace gridsplit::estimation
