#pragma once

#include <vector>

#include "core/estimation/result.h"

namespace gridsplit::estimation {

/// The false readings first, which may be none; then those of the other tables that have rows.
std::vector<Table> tablesOf(const EstimateResult& result, const Network& network);

/// Whether a bus is in service and yet has no estimate.
bool isBlind(const EstimateResult& result, const Network& network, int bus);
/// A false reading of a simulated scan that was fitted as a good one.
bool isMissed(const ReadingEstimate& entry);

}  // namespace gridsplit::estimation
