#pragma once

#include <vector>

#include "core/estimation/condition.h"

namespace gridsplit::estimation {

/// The false readings first, which may be none; then those of the other tables that have rows.
std::vector<Table> tablesOf(const EstimateResult& result, const Network& network, const Condition& condition);

/// A false reading of a simulated scan that was fitted as a good one.
bool isMissed(const ReadingEstimate& entry);

}  // namespace gridsplit::estimation
