#pragma once

#include <optional>

#include "core/admm/options.h"
#include "core/base/run_control.h"
#include "core/dispatch/result.h"
#include "core/grid/network.h"

namespace gridsplit {

struct DispatchOptions {
    Security security = Security::Preventive;
    /// A unit's move after a contingency, as a share of its range. Unset: RAMP_10 where given, else 0.1.
    std::optional<double> ramp;
    double penalty = 2000;  ///< $/MWh for each MW over a limit, in each state.
    bool generatorOutages = false;
    bool islanding = false;  ///< Contingencies that split an island are in the objective too.
    /// Goes on without the buses that no unit can reach, as an alarm. Else their load makes the study infeasible.
    bool skipDeadBuses = false;
    GridModel model = GridModel::Dc;
};

/// What a dispatch may be given besides its network.
struct DispatchInputs {
    /// Unset: each live branch, with a three-winding transformer as one.
    std::optional<ContingencyList> contingencies;
    /// An earlier result for a network with the same rows, to start from.
    const DispatchResult* start = nullptr;
};

/// The cheapest dispatch against all contingencies: in DC with a certificate, in AC a local optimum.
/// Throws InputError for bad options, and
/// for costs that are not convex or have no minimum.
DispatchResult dispatch(const Network& network, const DispatchOptions& options = {}, const SolverOptions& solver = {},
                        const DispatchInputs& inputs = {}, const RunControl& control = {});

}  // namespace gridsplit
