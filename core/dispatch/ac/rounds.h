#pragma once

#include "core/dispatch/ac/held_limits.h"

namespace gridsplit::acopf {

/// Beyond this size, time is worth more than the last tenths of a percent.
inline constexpr int kMostNodesOfSmallGrid = 1000;

/// What a search for a secure dispatch has found so far.
struct Search {
    Assessment best;  ///< Of those that were assessed against every contingency.
    HeldLimits held;
};

/// Improves on `search.best` by rounds of contingency analysis and optimisation, and leaves it with its prices.
/// `firstRadius` bounds the first step, as a share of each control's range.
Status secureByRounds(const Setup& setup, const Assessor& assessor, admm::ConvergenceTest& test, double firstRadius,
                      Search& search);

}  // namespace gridsplit::acopf
