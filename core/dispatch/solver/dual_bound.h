#pragma once

#include "core/dispatch/solver/working_set.h"

namespace gridsplit::scopf {

/// By control, what one MW more adds to Σ multiplier·flow over a state's limits.
std::vector<double> congestionCharges(const Setup& setup, const State& state);
/// By control, its island prices less its congestion charge.
std::vector<double> controlPrices(const Setup& setup, const State& state);

/// Whatever the outputs p in a state, if they balance, its penalties are at least  constant − prices·p.
/// Controls that the contingency detaches are already minimised out, and have price zero.
struct StateBound {
    double constant = 0;
    std::vector<double> prices;
};

StateBound boundOf(const Setup& setup, const State& state);

/// The least that any dispatch can cost, for any multipliers within ±penalty.
double lowerBound(const Setup& setup, const std::vector<State>& states);

/// The ends of the three stretches of a control's range: within reach of its lower limit up to the second, of its
/// upper limit from the third, or the other way round when the reach is over half the range.
std::array<double, 4> stretchesOf(const Control& control);

}  // namespace gridsplit::scopf
