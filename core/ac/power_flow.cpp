#include "core/ac/power_flow.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "core/ac/flow_solver.h"
#include "core/ac/island_flow.h"
#include "core/base/input.h"
#include "core/base/wording.h"
#include "core/grid/labels.h"
#include "core/grid/topology.h"

namespace gridsplit {
namespace ac {
namespace {

struct Island {
    std::vector<int> buses;
    std::vector<Source> sources;
    double loadMw = 0;
};

std::vector<Island> membersOf(const Network& network, const Islands& islands) {
    std::vector<Island> members(islands.size());
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (const int island = islands.ofBus[bus]; island >= 0) {
            members[island].buses.push_back(bus);
            members[island].loadMw += network.buses[bus].loadMw;
        }
    }
    for (const Source& source : sourcesOf(network)) {
        members[islands.ofBus[source.bus]].sources.push_back(source);
    }
    return members;
}

std::string failureOf(const Network& network, const Island& island, int reference, const PowerFlowOptions& options) {
    double scheduledMw = 0;
    for (const Source& source : island.sources) {
        scheduledMw += source.mw;
    }
    const bool unbalanced = !options.spreadSlack && std::abs(scheduledMw - island.loadMw) > 0.1 * island.loadMw &&
                            island.sources.size() > 1;
    return fmt::format("Newton's method found no power flow for the island of bus {}. {}", busLabel(network, reference),
                       unbalanced ? fmt::format("Its units are set to {} MW for a load of {} MW, and one bus must make "
                                                "up the difference; try spreading it over all units.",
                                                formatNumber(scheduledMw, 0), formatNumber(island.loadMw, 0))
                                  : "The grid may be unable to carry this load and generation.");
}

void addFlows(const Network& network, const std::vector<bool>& unsolved, PowerFlowResult& result) {
    std::vector<Complex> voltages;
    voltages.reserve(result.buses.size());
    for (int bus = 0; bus < count(result.buses); ++bus) {
        const BusVoltage& voltage = result.buses[bus];
        const bool dead = std::isnan(voltage.vm) && !unsolved[bus];
        voltages.push_back(dead ? 0 : phasor(voltage.vm, voltage.vaDeg * kRadiansPerDegree));
    }
    result.lossesMw = 0;
    for (int index = 0; index < count(network.branches); ++index) {
        if (const Branch& branch = network.branches[index]; network.isLive(branch)) {
            const PiModel pi = piModelOf(branch, kSwitchReactance);
            const Complex from = voltages[branch.from];
            const Complex to = voltages[branch.to];
            const Complex sent = network.baseMva * from * std::conj(pi.fromFrom * from + pi.fromTo * to);
            const Complex returned = network.baseMva * to * std::conj(pi.toFrom * from + pi.toTo * to);
            result.branches[index] = {sent.real(), sent.imag(), returned.real(), returned.imag()};
            result.lossesMw += sent.real() + returned.real();
        }
    }
}

}  // namespace

PowerFlowResult FlowSolver::solve(const Network& network, const PowerFlowOptions& options,
                                  const std::stop_token& stop) {
    PowerFlowResult result;
    Summary& summary = result.summary;
    result.buses.resize(network.buses.size());
    result.branches.resize(network.branches.size());
    result.generators.resize(network.generators.size());
    std::vector<bool> unsolved(network.buses.size(), false);
    const Islands islands = findIslands(network);
    const std::vector<Island> members = membersOf(network, islands);
    int liveIslands = 0;
    for (int index = 0; index < islands.size(); ++index) {
        const Island& island = members[index];
        const int reference = islands.reference[index];
        if (island.sources.empty()) {
            result.unservedMw += island.loadMw;
            summary.warnings.push_back(fmt::format(
                "The island of bus {} has no source: {} and {} MW of load are dead.", busLabel(network, reference),
                counted(count(island.buses), "bus", "buses"), formatNumber(island.loadMw, 1)));
            continue;
        }
        ++liveIslands;
        std::unique_ptr<Newton> passing;
        auto& newton = 2 * island.buses.size() > network.buses.size() ? largest_ : passing;
        if (!newton || newton->buses() != island.buses) {
            newton = std::make_unique<Newton>(network, island.buses);
        }
        IslandFlow flow(network, options, *newton, island.sources, reference);
        if (flow.solve(stop)) {
            flow.report(result);
        } else {
            summary.status = Status::Diverged;
            summary.message = failureOf(network, island, reference, options);
            for (const int bus : island.buses) {
                unsolved[bus] = true;
            }
            for (const Source& source : island.sources) {
                if (source.generator >= 0) {
                    result.generators[source.generator] = {kUnknown, kUnknown};
                }
            }
        }
        summary.iterations = std::max(summary.iterations, flow.state().iterations);
        summary.primalResidual = std::max(summary.primalResidual, flow.state().mismatch);
    }
    if (liveIslands == 0) {
        summary.status = Status::Infeasible;
        summary.message = "no unit is in service.";
    } else if (summary.status != Status::Solved && stop.stop_requested()) {
        summary.status = Status::Cancelled;
        summary.message = "the run was stopped.";
    }
    addFlows(network, unsolved, result);
    return result;
}

}  // namespace ac

double BranchFlow::mva() const {
    return std::sqrt(std::max(fromMw * fromMw + fromMvar * fromMvar, toMw * toMw + toMvar * toMvar));
}

PowerFlowResult powerFlow(const Network& network, const PowerFlowOptions& options, const RunControl& control) {
    if (!(options.tolerance > 0) || std::isinf(options.tolerance)) {
        throw InputError(fmt::format("the tolerance is {}, and must be a positive number", options.tolerance));
    }
    if (options.maxIterations < 1) {
        throw InputError(fmt::format("the iteration limit is {}, and must be at least 1", options.maxIterations));
    }
    const auto start = std::chrono::steady_clock::now();
    PowerFlowResult result = ac::FlowSolver().solve(network, options, control.stop);
    Summary& summary = result.summary;
    summary.method = "newton";
    summary.tolerance = options.tolerance;
    summary.warnings.insert(summary.warnings.begin(), network.warnings.begin(), network.warnings.end());
    summary.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return result;
}

}  // namespace gridsplit
