#include "core/ac/flow_solver.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/ac/island_flow.h"
#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit::ac {
namespace {

struct Members {
    std::vector<int> buses;
    std::vector<Source> sources;
    double loadMw = 0;
};

std::vector<Members> membersOf(const Network& network, const Energisation& energisation) {
    const Islands& islands = energisation.islands;
    std::vector<Members> members(islands.size());
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (const int island = islands.ofBus[bus]; island >= 0) {
            members[island].buses.push_back(bus);
            members[island].loadMw += network.buses[bus].loadMw;
        }
    }
    for (const Source& source : sourcesOf(network, energisation)) {
        members[islands.ofBus[source.bus]].sources.push_back(source);
    }
    return members;
}

void followTransfers(const Network& network, const std::vector<double>& dcLineMw, std::vector<Source>& sources) {
    for (Source& source : sources) {
        if (source.dcLine >= 0) {
            const double mw = dcLineMw[source.dcLine];
            source.mw = source.isToEnd ? network.dcLines[source.dcLine].deliveredMw(mw) : -mw;
        }
    }
}

PowerFlowResult blankResult(const Network& network, const Energisation& energisation) {
    PowerFlowResult result{.unservedMw = energisation.deadLoadMw};
    result.buses.resize(network.buses.size());
    result.branches.resize(network.branches.size());
    result.generators.resize(network.generators.size());
    for (int index = 0; index < count(network.dcLines); ++index) {
        const DcLine& line = network.dcLines[index];
        result.dcLineMw.push_back(energisation.dcLineRuns[index] ? line.pMw : 0);
        if (network.isLive(line) && !energisation.dcLineRuns[index]) {
            result.summary.warnings.push_back(
                fmt::format("{} carries nothing: one of its converters is dead.", dcLineLabel(network, index)));
        }
    }
    return result;
}

std::string failureOf(const Network& network, const Members& island, int reference, const PowerFlowOptions& options) {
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
            auto [sent, returned] =
                powersInto(piModelOf(branch, kSwitchReactance), voltages[branch.from], voltages[branch.to]);
            sent *= network.baseMva;
            returned *= network.baseMva;
            result.branches[index] = {sent.real(), sent.imag(), returned.real(), returned.imag()};
            result.lossesMw += sent.real() + returned.real();
        }
    }
}

}  // namespace

PowerFlowResult FlowSolver::solve(const Network& given, const PowerFlowOptions& options, const std::stop_token& stop) {
    std::optional<Network> adjusted = options.controls ? std::optional(given) : std::nullopt;
    const Network& network = adjusted ? *adjusted : given;
    const Energisation energisation = findEnergisation(network);
    PowerFlowResult result = blankResult(network, energisation);
    result.spreadSlack = options.spreadSlack;
    Summary& summary = result.summary;
    std::vector<bool> unsolved(network.buses.size(), false);
    std::vector<Members> members = membersOf(network, energisation);
    byIsland_.resize(members.size());
    for (const auto& [index, feeder] : energisation.balancingOrder()) {
        Members& island = members[index];
        const int reference = energisation.islands.reference[index];
        if (!energisation.ofIsland[index]) {
            summary.warnings.push_back(fmt::format(
                "The island of bus {} has no source: {} and {} MW of load are dead.", busLabel(network, reference),
                counted(count(island.buses), "bus", "buses"), formatNumber(island.loadMw, 1)));
            continue;
        }
        std::unique_ptr<Newton>& newton = byIsland_[index];
        if (!newton || newton->buses() != island.buses) {
            newton = std::make_unique<Newton>(network, island.buses);
        }
        followTransfers(network, result.dcLineMw, island.sources);
        IslandFlow flow({network, adjusted ? &*adjusted : nullptr, options, *newton, island.sources}, reference,
                        feeder);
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
    if (std::count(energisation.ofIsland.begin(), energisation.ofIsland.end(), true) == 0) {
        summary.status = Status::Infeasible;
        summary.message = "no unit is in service.";
    } else if (summary.status != Status::Solved && stop.stop_requested()) {
        summary.status = Status::Cancelled;
        summary.message = "the run was stopped.";
    }
    addFlows(network, unsolved, result);
    return result;
}

}  // namespace gridsplit::ac
