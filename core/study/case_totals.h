#pragma once

#include <map>

#include "core/grid/network.h"

namespace gridsplit {

/// Counts are of rows, in service or not. Powers are of what is in service.
struct Totals {
    int buses = 0;
    int generators = 0;
    double loadMw = 0;
    double loadMvar = 0;
    double generationMw = 0;
    double capacityMw = 0;
};

struct CaseTotals {
    explicit CaseTotals(const Network& network);

    Totals whole;
    std::map<int, Totals> areas;    ///< By number.
    std::map<int, Totals> islands;  ///< By the number of the reference bus.
    int busesOut = 0;
    int generatorsOut = 0;
    int branchesOut = 0;
    int dcLinesOut = 0;
};

}  // namespace gridsplit
