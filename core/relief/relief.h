#pragma once

#include <optional>
#include <vector>

#include "core/base/fields.h"
#include "core/security/security.h"

namespace gridsplit {

/// "Why is this line overloaded, and what relieves it?"
struct ReliefQuestion {
    int branch = 0;
    std::optional<Contingency> after;  ///< Unset: the intact grid.
    SecurityOptions options;
    std::optional<ContingencyList>
        contingencies;  ///< Among which the worst for the branch are sought. Unset: each branch.
};

/// Flows are what the rating holds: MVA in AC, and MW in DC.
struct ReliefResult {
    struct Unit {
        int generator = 0;
        /// What 1 MW more from it adds to the flow, with the load of its island taking that MW pro rata.
        double shiftFactor = 0;
        double mw = 0;
        double price = kUnknown;  ///< $/MWh at that output.
    };
    /// A move made before the contingency, and checked by solving the state again.
    struct Pair {
        int lowered = 0;
        int raised = 0;
        double mw = 0;
        double costPerHour = kUnknown;
        double flow = 0;  ///< After the move.
        bool suffices = false;
        std::vector<Overload> worsened;  ///< Other branches that it overloads, or overloads further, in the same state.
    };
    struct Outage {
        Contingency contingency;
        double lodf = kUnknown;  ///< Of a single branch, in the direction of this one's flow.
        double flow = kUnknown;  ///< Unknown where no state is found.
    };

    Summary summary;
    GridModel model = GridModel::Ac;
    int branch = 0;
    std::optional<Contingency> after;
    double flow = kUnknown;
    double rating = kInfinity;
    double aim =
        kUnknown;  ///< The flow that the pairs aim at: the rating, or a tenth less than now where that holds already.
    std::vector<Unit> units;      ///< Those that load it most first.
    std::vector<Pair> pairs;      ///< Those that suffice and do no harm first, then the cheapest.
    std::vector<Outage> outages;  ///< The few that load it most, from the intact grid.

    bool isOverloaded() const;
};

/// At the network's own outputs. Uses the threads of the caller's withThreads().
/// Throws InputError for a branch that carries nothing in that state.
ReliefResult findRelief(const Network& network, const ReliefQuestion& question, const RunControl& control = {});

/// For writing.
void describe(Fields& fields, ReliefResult& result, const Network& network);
/// The tables are "pairs", "shift_factors" and "outages".
Findings findingsOf(const ReliefResult& result, const Network& network);

}  // namespace gridsplit
