#pragma once

#include "core/dispatch/advice.h"

namespace gridsplit {

/// Less than this is not shown as an overload, a redispatch or shedding.
inline constexpr double kVisibleMw = 1e-3;

/// The tables of a result that has a dispatch, the units first.
std::vector<Table> dispatchTables(const DispatchResult& result, const Network& network, const DispatchTrouble& trouble,
                                  const Advice& advice);

}  // namespace gridsplit
