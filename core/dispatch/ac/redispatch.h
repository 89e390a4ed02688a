#pragma once

#include "core/dispatch/ac/setup.h"
#include "core/security/aftermath.h"
#include "core/security/security.h"

namespace gridsplit::acopf {

/// A move of each control after a contingency, in per unit. Empty for none.
using Moves = std::vector<double>;

/// The MW that an island must make up after a contingency, in per unit: linear in the state.
struct Deficit {
    int island = 0;
    double constant = 0;
    std::vector<Term> terms;

    double at(const State& state) const;
};

/// What a contingency takes away, whatever the dispatch.
struct Loss {
    Loss() = default;
    Loss(const Setup& setup, const security::Aftermath& aftermath);

    std::vector<int> controls;      ///< Sorted.
    std::vector<Deficit> deficits;  ///< Of the islands that go on and have lost something.
    std::vector<Move> blackouts;    ///< The islands that are left with no source, and their load.

    bool takes(int control) const { return std::ranges::binary_search(controls, control); }
    const Deficit* deficitOf(int island) const;
};

/// The units that are left in an island.
std::vector<int> survivors(const Setup& setup, const Loss& loss, int island);

/// How far a control may move from this point, within Δ and its limits.
Range roomToMove(const Setup& setup, const State& state, int control);

/// A redispatch that keeps every rule.
struct Cover {
    Moves moves;
    std::vector<double> uncovered;  ///< By island, in per unit: shed if positive, else a surplus. Empty for none.

    Redispatch inMegawatts(const Setup& setup) const;
};

/// The allowed moves near `wanted` that make up each island's deficit, or as much of it as they can.
Cover coverWith(const Setup& setup, const State& state, const Loss& loss, Moves wanted);

}  // namespace gridsplit::acopf
