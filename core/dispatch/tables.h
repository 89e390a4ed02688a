#pragma once

#include "core/dispatch/result.h"

namespace gridsplit {

/// Less than this is not shown as an overload, a redispatch or shedding.
inline constexpr double kVisibleMw = 1e-3;

/// The tables of a result that has a dispatch, the units first.
std::vector<Table> dispatchTables(const DispatchResult& result, const Network& network);

/// Live units, those that must move furthest from their present output first.
std::vector<int> unitsByChange(const DispatchResult& result, const Network& network);

double shedMw(const ContingencyReport& report);

}  // namespace gridsplit
