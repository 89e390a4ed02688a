#pragma once

#include "core/base/findings.h"
#include "core/base/json.h"
#include "core/grid/network.h"

namespace gridsplit {

/// Sizes, islands, areas and load. Its tables "buses", "branches", "generators" and, where there are any, "dc_lines"
/// have a row for each row of the case, in order; "areas" and "islands" follow.
Findings describeCase(const Network& network);

/// The same figures, with `areas`, `islands` and `warnings` as lists, and without the rows of the case.
Json caseInfoToJson(const Network& network);

}  // namespace gridsplit
