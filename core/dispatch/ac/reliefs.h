#pragma once

#include "core/dispatch/ac/assessment.h"

namespace gridsplit::acopf {

/// A limit on a flow or a voltage that shapes the dispatch.
struct PricedLimit {
    int contingency = -1;  ///< Among the secured; -1 for the intact grid.
    int report = -1;       ///< Its number in the result.
    Limit limit;
    double price = 0;  ///< $/MWh
};

/// For each unit's move of MW and of its set-point from the case's own, the limit to which it is worth most.
/// `judge` is at the assessment's point.
std::vector<Relief> findReliefs(const Setup& setup, const Assessor& assessor, const Assessment& at,
                                std::vector<PricedLimit> limits, ContingencyJudge& judge);

}  // namespace gridsplit::acopf
