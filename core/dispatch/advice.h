#pragma once

#include <functional>

#include "core/dispatch/present_balance.h"
#include "core/dispatch/trouble.h"

namespace gridsplit {

/// A dispatch as moves from the present state, which an operator can carry out and which keep its balance.
struct Advice {
    Advice(const DispatchResult& result, const Network& network);

    bool moves(int unit) const;

    PresentBalance present;          ///< Empty in AC, where the dispatch covers its own losses.
    std::vector<double> setPointMw;  ///< By generator: the dispatch, and the unit's part of the present losses.
    std::vector<double> changeMw;
    std::vector<int> unitsByChange;  ///< The live ones, those that move furthest first.
};

/// Names the limit that a unit's move relieves, or is empty.
using ReliefOf = std::function<std::string(int unit)>;
/// Appends the moves of units and DC lines, the largest first.
void addMoves(const DispatchResult& result, const Network& network, const Advice& advice,
              std::vector<std::string>& actions, const ReliefOf& reliefOf = {});

/// "What to do": first about what the dispatch leaves wrong, then its moves.
std::vector<std::string> actionsOf(const DispatchResult& result, const Network& network, const DispatchTrouble& trouble,
                                   const Advice& advice);

/// "12.5 MW"
std::string megawatts(double mw);
/// "on the intact grid", or "after the loss of" a contingency.
std::string whenOf(const Contingency* after);

}  // namespace gridsplit
