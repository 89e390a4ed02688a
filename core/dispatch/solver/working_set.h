#pragma once

#include <unordered_map>
#include <unordered_set>

#include "core/dc/balance.h"
#include "core/dispatch/solver/limit.h"

namespace gridsplit::scopf {

/// A set of outputs with the limits that it must keep, and their present values and multipliers.
struct State {
    int contingency = kIntact;
    std::vector<double> mw;            ///< By control.
    std::vector<double> islandPrices;  ///< The balance multipliers.
    std::vector<Limit> limits;
};

struct LimitKey {
    int contingency;
    int branch;
};

/// The limits found violated so far. Without the others the problem is a relaxation, so its bound holds for the whole.
/// The first state is the dispatch itself. A corrective dispatch has one more for each contingency with a held limit.
class WorkingSet {
public:
    WorkingSet(const Setup& setup, std::vector<double> mw);

    bool holds(LimitKey key) const { return held_.contains(code(key)); }
    int size() const { return count(held_); }
    /// Returns how many were new.
    int hold(std::vector<LimitKey> keys);
    /// Gives a contingency a state even without limits, as the loss of a unit needs when it sheds load.
    bool addState(int contingency);
    /// Null if the contingency has no state of its own.
    const State* stateOf(int contingency) const;

    std::vector<State> states;

private:
    static std::int64_t code(LimitKey key) {
        return (static_cast<std::int64_t>(key.contingency + 1) << 32) + key.branch;
    }
    bool needsOwnState(const Limit& limit) const;

    const Setup* setup_;
    dc::Balance movable_;  ///< Over every control, with scale zero on those that cannot move.
    std::unordered_set<std::int64_t> held_;
    std::unordered_map<int, int> stateOfContingency_;
};

}  // namespace gridsplit::scopf
