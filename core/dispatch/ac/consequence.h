#pragma once

#include "core/dispatch/ac/redispatch.h"
#include "core/dispatch/ac/sensitivity.h"

namespace gridsplit::acopf {

struct Excess {
    Limit limit;
    double mva = 0;  ///< Or Mvar of support, or MW; always positive.
};

/// What one contingency costs at one operating point.
struct Consequence {
    bool isKnown = false;
    bool hasState = true;
    Moves moves;
    std::vector<Excess> excesses;
    double overloadBeforeMva = 0;  ///< Summed over the branches, before a redispatch that relieves them.

    double totalMva() const;
    template <class Parcel>
    void carry(Parcel& parcel) {
        parcel(isKnown, hasState, moves, excesses, overloadBeforeMva);
    }
};

/// Solves contingencies at one operating point, on one thread.
class ContingencyJudge {
public:
    /// The setup and the state must outlive it.
    ContingencyJudge(const Setup& setup, const State& state, const security::ContingencySolver& solver);

    /// With the allowed redispatch nearest to `moves`, if the dispatch is corrective.
    Consequence solve(const Contingency& contingency, const Loss& loss, Moves moves);
    /// Goes on from `start`, which was solved last, to a redispatch with less excess if it finds one, and of equally
    /// good ones to that which moves least.
    Consequence relieve(const Contingency& contingency, const Loss& loss, Consequence start);

    security::ContingencySolver& solver() { return solver_; }

private:
    Moves bestMoves(const Loss& loss, const Consequence& from, std::vector<Limit>& limits);

    const Setup& setup_;
    const State& state_;
    security::ContingencySolver solver_;
};

}  // namespace gridsplit::acopf
