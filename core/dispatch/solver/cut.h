#pragma once

#include "core/dispatch/solver/working_set.h"

namespace gridsplit::scopf {

/// A stretch of one control's range, on which every cut is linear.
struct Stretch {
    int control;
    double from;
    double to;
};

/// Every movable control's stretches: three when corrective, else one.
std::vector<Stretch> allStretches(const Setup& setup);

/// What a contingency state's multipliers say about any dispatch: its penalised MW are at least
/// constant + row·(the MW taken of each stretch). It stays true as the state gains limits.
struct Cut {
    int state;
    std::vector<double> multipliers;  ///< Of the state's first limits.
    std::vector<double> islandPrices;
    double constant = 0;
    std::vector<double> row;
    double weight = 0;  ///< Its own multiplier; a state's add up to the penalty at most.

    double at(std::span<const double> stretchMw) const { return constant + kernels::dot(row, stretchMw); }
};

Cut cutOf(const Setup& setup, const std::vector<Stretch>& stretches, const State& state, int index);

/// The cut of multipliers that ADMM found, with the weight that gives them back.
Cut weightedCutOf(const Setup& setup, const std::vector<Stretch>& stretches, State state, int index);

/// Sets each contingency state's multipliers to the mix of its cuts' by their weights.
void mixCuts(const std::vector<Cut>& cuts, double penalty, std::vector<State>& states);

}  // namespace gridsplit::scopf
