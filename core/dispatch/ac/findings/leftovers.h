#pragma once

#include "core/dispatch/result.h"

namespace gridsplit::acopf {

/// Something that an AC dispatch leaves wrong, in the state where it is worst.
struct Leftover {
    /// In the order in which they are told.
    enum class Kind { Collapse, Shedding, Surplus, Overload, Interface, Support, Voltage };
    Kind kind = Kind::Overload;
    int element = -1;   ///< The branch, the interface or the bus.
    double amount = 0;  ///< MW, MVA, Mvar (negative where absorbed), or per unit beyond the limit (negative below it).
    const Contingency* after = nullptr;  ///< Null on the intact grid.
    int contingency = -1;                ///< As Subject counts it.
    bool isOutsideObjective = false;     ///< The dispatch was not chosen for this contingency.
    int states = 1;                      ///< In how many states it is so.

    Subject subject() const;
    /// "MVA", "Mvar" and so on; empty for a collapse.
    std::string unit() const;
    /// "branch 1 – 2 is 3.4 MVA over its rating after the loss of 2 – 3"
    std::string describe(const Network& network) const;
};

/// One for each kind and element, the worst of a kind first. They point into the result.
std::vector<Leftover> leftoversOf(const DispatchResult& result);

}  // namespace gridsplit::acopf
