#include "core/ac/power_flow.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "core/ac/flow_solver.h"
#include "core/ac/sources.h"
#include "core/base/input.h"
#include "core/grid/controls.h"

namespace gridsplit {
namespace {

void makeMove(const ControlMove& move, Network& network) {
    switch (move.kind) {
        case ControlMove::Kind::TapChanger:
            return moveTap(network, move.index, static_cast<int>(move.after));
        case ControlMove::Kind::Shunt:
            return switchShunt(network, move.index, static_cast<int>(move.after));
        case ControlMove::Kind::UnitSetPoint:
            network.generators[move.index].vmSet = move.after;
            return;
        case ControlMove::Kind::FromConverterSetPoint:
            network.dcLines[move.index].vmFrom = move.after;
            return;
        case ControlMove::Kind::ToConverterSetPoint:
            network.dcLines[move.index].vmTo = move.after;
            return;
    }
}

}  // namespace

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

Network solvedNetwork(const Network& network, const PowerFlowResult& result) {
    Network solved = network;
    for (const ControlMove& move : result.controlMoves) {
        makeMove(move, solved);
    }
    for (int bus = 0; bus < count(result.buses); ++bus) {
        if (!std::isnan(result.buses[bus].vm)) {
            solved.buses[bus].vm = result.buses[bus].vm;
            solved.buses[bus].vaDeg = result.buses[bus].vaDeg;
        }
    }
    for (int line = 0; line < count(result.dcLineMw); ++line) {
        solved.dcLines[line].pMw = result.dcLineMw[line];
    }
    for (int index = 0; index < count(result.generators); ++index) {
        Generator& unit = solved.generators[index];
        const UnitOutput& output = result.generators[index];
        if (!solved.isLive(unit) || std::isnan(output.mw)) {
            continue;
        }
        // A unit at a load bus gives other Mvar than it was asked for only as its island's slack.
        Bus& bus = solved.buses[unit.bus];
        if (bus.type == BusType::Load && output.mvar != unit.qMvar && !ac::fixedMvarPerMw(unit)) {
            bus.type = BusType::Voltage;
        }
        unit.pMw = output.mw;
        unit.qMvar = output.mvar;
        unit.vmSet = output.atReactiveLimit || bus.type == BusType::Load ? unit.vmSet : bus.vm;
    }
    return solved;
}

}  // namespace gridsplit
