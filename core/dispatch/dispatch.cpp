#include "core/dispatch/dispatch.h"

#include <fmt/core.h>

#include <cmath>

#include "core/base/input.h"
#include "core/base/parallel.h"
#include "core/base/tolerances.h"
#include "core/base/wording.h"
#include "core/dispatch/ac/ac_dispatch.h"
#include "core/dispatch/solver/solve.h"
#include "core/dispatch/solver/warm_start.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

constexpr int kDefaultMaxIterations = 200'000;

void checkDispatchOptions(const DispatchOptions& options) {
    if (options.ramp && !(*options.ramp >= 0 && std::isfinite(*options.ramp))) {
        throw InputError(fmt::format("ramp is {}, but must be 0 or more", *options.ramp));
    }
    if (!(options.penalty > 0 && std::isfinite(options.penalty))) {
        throw InputError(fmt::format("penalty is {}, but must be a positive number", options.penalty));
    }
}

void addWarnings(const Network& network, const DispatchInputs& inputs, DispatchResult& result) {
    std::vector<std::string>& warnings = result.summary.warnings;
    warnings.insert(warnings.begin(), network.warnings.begin(), network.warnings.end());
    if (!network.hasCosts) {
        warnings.emplace_back(
            "The case has no costs, so the dispatch minimises movement from the present outputs: each MW moved counts "
            "as 1 $/h.");
    }
    if (inputs.start != nullptr && !scopf::fits(network, *inputs.start)) {
        warnings.emplace_back(
            "The run to start from has no dispatch of a case with these rows, so this one starts afresh.");
    }
    for (int line = 0; line < count(result.dcLineMw); ++line) {
        if (const auto warning = dc::negativeLossWarning(network, line, result.dcLineMw[line])) {
            warnings.push_back(*warning);
        }
    }
}

/// The units and DC lines that reach the stand-in for their limits, in any state.
std::vector<std::string> heldBack(const Network& network, const dc::StandIn& standIn, const DispatchResult& result) {
    std::vector<bool> isHeld(network.generators.size(), false);
    const auto look = [&](const Move& move) {
        const Generator& unit = network.generators[move.index];
        isHeld[move.index] =
            isHeld[move.index] || standIn.holdsBack(unit.pMin, unit.pMax, result.generatorMw[move.index] + move.mw);
    };
    for (const ContingencyReport& report : result.contingencies) {
        if (result.security == Security::Corrective) {
            std::ranges::for_each(report.generatorMoves, look);
        }
    }
    std::vector<std::string> names;
    for (int unit = 0; unit < count(isHeld); ++unit) {
        look({unit, 0});
        if (isHeld[unit]) {
            names.push_back(generatorLabel(network, unit));
        }
    }
    for (int line = 0; line < count(network.dcLines); ++line) {
        if (standIn.holdsBack(network.dcLines[line].pMin, network.dcLines[line].pMax, result.dcLineMw[line])) {
            names.push_back(dcLineLabel(network, line));
        }
    }
    return names;
}

/// Names the first dead island with load as any island that cannot balance is named.
std::string describeDeadLoad(const dc::LiveGrid& grid, const std::vector<int>& buses, double loadMw) {
    const Islands& islands = grid.energisation().islands;
    const int island = islands.ofBus[buses.front()];
    double islandMw = 0;
    for (const int bus : buses) {
        islandMw += islands.ofBus[bus] == island ? grid.whole().buses[bus].loadMw : 0;
    }
    const std::string first =
        fmt::format("island {} (with bus {}) {} {} MW: it is dead, as no unit can reach it", island + 1,
                    busLabel(grid.whole(), buses.front()), islandMw >= 0 ? "lacks" : "has a surplus of",
                    formatNumber(std::abs(islandMw), std::abs(islandMw) < 1 ? 6 : 1));
    const bool hasMore = std::ranges::any_of(buses, [&](int bus) { return islands.ofBus[bus] != island; });
    return hasMore ? fmt::format("{}. In all, {} MW of load are dead.", first, formatNumber(loadMw, 1)) : first + ".";
}

}  // namespace

DispatchResult dispatch(const Network& network, const DispatchOptions& options, const SolverOptions& solver,
                        const DispatchInputs& inputs, const RunControl& control) {
    checkDispatchOptions(options);
    const bool inAc = options.model == GridModel::Ac;
    admm::ConvergenceTest convergence =
        inAc ? acopf::convergenceTestFor(network, options, solver, control)
             : admm::ConvergenceTest(solver, control, kDispatchGap, kDefaultMaxIterations);
    const dc::LiveGrid grid(network);
    std::vector<int> deadBuses = grid.energisation().deadBuses;
    std::erase_if(deadBuses, [&](int bus) { return network.buses[bus].loadMw == 0; });
    const DispatchResult* earlier =
        inputs.start != nullptr && scopf::fits(network, *inputs.start) ? inputs.start : nullptr;

    DispatchResult result;
    if (!deadBuses.empty() && !options.skipDeadBuses) {
        result.summary =
            convergence.summary(Status::Infeasible, describeDeadLoad(grid, deadBuses, grid.energisation().deadLoadMw));
    } else if (inAc) {
        withThreads(solver.threads,
                    [&] { result = acopf::solve(network, options, inputs.contingencies, earlier, convergence); });
    } else {
        const auto solve = [&](const dc::StandIn& standIn) {
            return scopf::solve(grid, options, inputs.contingencies, standIn, earlier, convergence);
        };
        const auto atStandIn = [&](const dc::StandIn& standIn, const DispatchResult& found) {
            return heldBack(network, standIn, found);
        };
        withThreads(solver.threads,
                    [&] { result = dc::solveBeyondStandIn(dc::StandIn(grid.network()), 1, solve, atStandIn); });
    }
    result.model = options.model;
    result.security = options.security;
    result.minimisesMovement = !network.hasCosts;
    result.deadBuses = std::move(deadBuses);
    result.deadLoadMw = grid.energisation().deadLoadMw;
    addWarnings(network, inputs, result);
    return result;
}

}  // namespace gridsplit
