#pragma once

#include "core/base/spread.h"
#include "core/dispatch/solver/working_set.h"

namespace gridsplit::scopf {

/// The price of moving one MW, beside 1 for a MW of overload: it only picks the smallest of the best moves.
inline constexpr double kMovePrice = 1e-9;
/// A cut from a redispatch's multipliers is too low by that price times all the units' reach, which can be vast.
inline constexpr double kFineMovePrice = 1e-14;

/// The best that can be done after one contingency: the least overload and shedding, by the least movement.
struct Redispatch {
    struct Line {
        int branch;
        double flowMw;
        double multiplier;  ///< As a share of the penalty.
    };
    int contingency = kIntact;
    double overloadMw = 0;
    double shedMw = 0;
    std::vector<Term> moves;           ///< By control, lost units included.
    std::vector<Line> lines;           ///< The limits that had to be looked at.
    std::vector<double> islandPrices;  ///< As shares of the penalty.

    double penalisedMw() const { return overloadMw + shedMw; }
    void carry(Parcel& parcel) { parcel(contingency, overloadMw, shedMw, moves, lines, islandPrices); }
};

/// Against every branch. `flows` are the intact grid's at `mw`; `likely` branches are looked at from the start.
Redispatch bestRedispatch(const Setup& setup, int contingency, const std::vector<double>& mw,
                          const std::vector<double>& flows, const std::vector<int>& likely);

/// Writes the overload that it leaves, its shedding and the moves of the units that are not lost.
void describeRedispatch(const Setup& setup, const Redispatch& redispatch, ContingencyReport& report);

/// Against a state's own limits only; `lines` follows their order.
Redispatch bestHeldRedispatch(const Setup& setup, const State& state, const std::vector<double>& mw,
                              const std::vector<double>& flows, double movePrice = kMovePrice);

}  // namespace gridsplit::scopf
