#pragma once

#include <optional>
#include <vector>

#include "core/base/findings.h"
#include "core/base/summary.h"
#include "core/grid/contingency.h"
#include "core/grid/network.h"
#include "core/security/result.h"

namespace gridsplit {

/// A flow limit that binds or is exceeded, after any redispatch. In AC its figures are MVA, and never negative.
struct LimitReport {
    int contingency = -1;  ///< Into DispatchResult::contingencies; -1 for the intact grid.
    int branch = 0;
    double flowMw = 0;
    double ratingMw = 0;  ///< The limit in the direction of the flow.
    double overloadMw = 0;
    double shadowPrice = 0;   ///< $/MWh saved by one MW more of rating.
    int interfaceIndex = -1;  ///< If the limit is an interface's, whose first branch `branch` then is.
};

/// A change of MW.
struct Move {
    int index = 0;
    double mw = 0;
};

struct ContingencyReport {
    Contingency contingency;
    std::vector<Move> generatorMoves;  ///< The redispatch, or the pick-up of a lost unit. Lost units are not listed.
    std::vector<Move> islandShedding;  ///< Load shed pro rata, or if negative a surplus; `index` is the island.
    double overloadBeforeMw = 0;       ///< Summed over the branches, before any redispatch.
    double overloadMw = 0;             ///< What is left after it.
    std::vector<ReactiveSupport> support;  ///< In AC.
};

/// A contingency that splits an island.
struct IslandingReport {
    Contingency contingency;
    int buses = 0;  ///< Cut off from the largest part, as are the load and the generation.
    double loadMw = 0;
    double generationMw = 0;
    /// Then its state is told among the result's contingencies and violated limits, and the rest here is empty.
    bool inObjective = false;
    double shedMw = 0;                   ///< What the other units cannot make up,
    double surplusMw = 0;                ///< or give up.
    std::vector<LimitReport> overloads;  ///< Worst first, without those of the intact grid that it makes no worse.
    std::vector<Move> generatorMoves;    ///< When corrective, a redispatch that does better than sharing by Pmax.

    double troubleMw() const {
        double mw = shedMw + surplusMw;
        for (const LimitReport& limit : overloads) {
            mw += limit.overloadMw;
        }
        return mw;
    }
};

/// $/MWh; unknown on a bus that is out of service or that no unit can serve.
struct Price {
    double lmp = kUnknown;
    double energy = kUnknown;
    double congestion = kUnknown;
    double loss = kUnknown;  ///< In AC.
};

struct BranchReport {
    double flowMw = 0;
    /// The largest flow after any contingency, before redispatch, over the emergency rating. Unknown without either.
    double worstLoading = kUnknown;
};

/// The limit that a unit's move from the present state relieves most.
struct Relief {
    int generator = 0;
    bool bySetPoint = false;  ///< Else by its MW.
    int contingency = -1;     ///< Into DispatchResult::contingencies; -1 for the intact grid.
    int branch = -1;          ///< Whose rating it is, or
    int bus = -1;             ///< whose voltage limit, or
    int interfaceIndex = -1;  ///< whose limit.
};

/// What only a dispatch in AC has.
struct AcDispatch {
    /// The intact grid's voltages, flows, outputs and losses. A set-point is its bus's voltage.
    PowerFlowResult state;
    std::vector<double> dcLineFromMvar;
    std::vector<double> dcLineToMvar;
    std::vector<Contingency> unsolved;  ///< With no state even with support, and so outside the objective.
    std::vector<Relief> reliefs;
    /// What a security analysis of the dispatch finds wrong, besides the contingencies that the objective prices.
    std::vector<ContingencyResult> insecure;
    int splittingChecked = 0;  ///< Contingencies outside the objective that this analysis solved.
};

/// The lists by network row are empty when no dispatch was found. Costs are in $/h.
struct DispatchResult {
    Summary summary;
    Security security = Security::Preventive;
    bool minimisesMovement = false;  ///< The case has no costs: each MW moved counts as 1.
    double objective = kUnknown;
    double lowerBound = kUnknown;
    double generationCost = kUnknown;
    double penaltyCost = kUnknown;
    double plainGenerationCost = kUnknown;  ///< Of the best dispatch with no contingencies.
    double rho = kUnknown;                  ///< The last penalty parameter, for a warm start.
    int contingenciesChecked = 0;           ///< Those in the objective.
    std::vector<double> generatorMw;
    std::vector<double> dcLineMw;
    std::vector<BranchReport> branches;
    std::vector<Price> prices;
    std::vector<LimitReport> binding;
    std::vector<LimitReport> violated;             ///< Worst first.
    std::vector<ContingencyReport> contingencies;  ///< Only those that bind, overload or need a redispatch.
    std::vector<IslandingReport> islanding;
    bool checksIslanding = false;  ///< The states after those were found; a result of 0.1.0 only lists them.
    std::vector<int> deadBuses;    ///< Those with load that no unit can reach.
    double deadLoadMw = 0;
    double curableOverloadMw = 0;  ///< Over all states, where a higher penalty would remove most of the overload.
    double cureCost = 0;           ///< What that would add to the generation cost.
    GridModel model = GridModel::Dc;
    AcDispatch ac;                          ///< Empty in DC.
    std::vector<InterfaceFlow> interfaces;  ///< Every interface, on the intact grid.

    bool hasDispatch() const { return !prices.empty(); }
    /// DispatchOptions::skipDeadBuses would go on without them.
    bool isBlockedByDeadBuses() const { return summary.status == Status::Infeasible && !deadBuses.empty(); }
};

Json toJson(const DispatchResult& result, const Network& network);
DispatchResult dispatchResultFromJson(const Json& json);
Findings findingsOf(const DispatchResult& result, const Network& network);

}  // namespace gridsplit
