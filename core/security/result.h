#pragma once

#include <vector>

#include "core/ac/violations.h"
#include "core/grid/contingency.h"
#include "core/grid/grid_model.h"

namespace gridsplit {

/// Reactive power from outside that holds a bus on its emergency voltage limit; negative where it must be absorbed.
struct ReactiveSupport {
    int bus = 0;
    double mvar = 0;
};

enum class ContingencyOutcome { Secure, Violations, Collapse };

/// Each list has its worst first. A violation of the intact grid is repeated only if it grows by over 1% of the limit.
struct ContingencyResult {
    Contingency contingency;
    ContingencyOutcome outcome = ContingencyOutcome::Secure;
    int busesLost = 0;  ///< Cut off from the largest part. That alone is no violation.
    double loadLostMw = 0;
    double generationLostMw = 0;
    double loadShedMw = 0;  ///< What the other units cannot make up.
    double surplusMw = 0;   ///< What they cannot give up.
    std::vector<Overload> overloads;
    std::vector<VoltageViolation> voltages;
    std::vector<ReactiveSupport> support;   ///< Of a collapse; empty if no support gives it a state.
    std::vector<InterfaceFlow> interfaces;  ///< Those beyond their emergency limits.
};

struct SecurityResult {
    Summary summary;  ///< Solved when the intact state is, collapses or not.
    GridModel model = GridModel::Ac;
    bool qLimits = true;
    PowerFlowResult intact;           ///< In the DC model every voltage is 1 p.u., and there are no Mvar.
    std::vector<Overload> overloads;  ///< Of the intact state, against the normal limits.
    std::vector<VoltageViolation> voltages;
    int contingenciesListed = 0;
    std::vector<ContingencyResult> contingencies;  ///< In the list's order. A stopped run has those that it reached.
    std::vector<InterfaceFlow> interfaces;         ///< Every interface, in the intact state.
};

Json toJson(const SecurityResult& result, const Network& network);
SecurityResult securityResultFromJson(const Json& json);
/// The tables "contingencies" (worst first) and "violations" (by element) lead. A row's Subject::contingency is an
/// index into the result's contingencies.
Findings findingsOf(const SecurityResult& result, const Network& network);

}  // namespace gridsplit
