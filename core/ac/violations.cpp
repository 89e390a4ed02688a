#include "core/ac/violations.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"
#include "core/base/wording.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"
#include "core/grid/scoping.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

void addIfOutside(OutputViolation found, double lower, double upper, double allowance, StateViolations& all) {
    if (found.output > upper + allowance + ac::kMvaMargin || found.output < lower - ac::kMvaMargin) {
        found.limit = found.output > upper ? upper : lower;
        all.outputs.push_back(found);
    }
}

/// A unit may pass Pmax by its share of the losses, where all units share them.
double lossesPerMwOfCapacity(const PowerFlowResult& state, const Network& network) {
    double capacity = 0;
    for (const Generator& unit : network.generators) {
        capacity += network.isLive(unit) && std::isfinite(unit.pMax) ? std::max(0.0, unit.pMax) : 0;
    }
    return state.spreadSlack && capacity > 0 && state.lossesMw > 0 ? state.lossesMw / capacity : 0;
}

void addOutputs(const PowerFlowResult& state, const Network& network, StateViolations& all) {
    const double lossShare = lossesPerMwOfCapacity(state, network);
    for (int index = 0; index < count(state.generators); ++index) {
        if (const Generator& unit = network.generators[index];
            network.isLive(unit) && contains(network.scope.monitored, network.buses[unit.bus])) {
            const double allowance = std::isfinite(unit.pMax) ? lossShare * std::max(0.0, unit.pMax) : 0;
            addIfOutside({{Kind::Generator, index}, false, state.generators[index].mw}, unit.pMin, unit.pMax, allowance,
                         all);
            addIfOutside({{Kind::Generator, index}, true, state.generators[index].mvar}, unit.qMin, unit.qMax, 0, all);
        }
    }
    for (int index = 0; index < count(state.dcLineMw); ++index) {
        if (const DcLine& line = network.dcLines[index]; state.dcLineMw[index] != 0) {
            addIfOutside({{Kind::DcLine, index}, false, state.dcLineMw[index]}, line.pMin, line.pMax, 0, all);
        }
    }
    std::ranges::stable_sort(all.outputs, std::greater(),
                             [](const OutputViolation& each) { return std::abs(each.output - each.limit); });
}

std::string clauseOf(const OutputViolation& violation, const Network& network) {
    const int index = violation.subject.index;
    return fmt::format(
        "{} is at {} {}, against a limit of {}",
        violation.subject.kind == Kind::DcLine ? dcLineLabel(network, index) : generatorLabel(network, index),
        formatNumber(violation.output, 1), violation.isReactive ? "Mvar" : "MW", formatNumber(violation.limit, 1));
}

}  // namespace

void sortWorstFirst(std::vector<Overload>& overloads) {
    std::ranges::stable_sort(overloads, std::greater(), &Overload::loading);
}

void sortWorstFirst(std::vector<VoltageViolation>& voltages) {
    std::ranges::stable_sort(voltages, std::greater(), &VoltageViolation::excess);
}

std::vector<InterfaceFlow> interfaceFlowsIn(const PowerFlowResult& state, const Network& network) {
    if (state.branches.empty()) {
        return {};
    }
    return interfaceFlows(network, LimitSet::Normal, [&](int branch, bool atFrom) {
        return atFrom ? state.branches[branch].fromMw : state.branches[branch].toMw;
    });
}

StateViolations violationsOf(const PowerFlowResult& state, const Network& network) {
    StateViolations all{.unservedMw = state.unservedMw};
    for (int index = 0; index < count(state.branches); ++index) {
        const double rating = network.branches[index].normalRating();
        if (const double flow = ac::ratedFlow(network, state, index); ac::isOverloaded(flow, rating)) {
            all.overloads.push_back({index, flow, rating});
        }
    }
    for (int index = 0; index < count(state.buses); ++index) {
        const Bus& bus = network.buses[index];
        if (const double vm = state.buses[index].vm;
            (ac::isTooHigh(vm, bus) || ac::isTooLow(vm, bus)) && contains(network.scope.monitored, bus)) {
            all.voltages.push_back({index, vm, vm > bus.vmMax ? bus.vmMax : bus.vmMin});
        }
    }
    sortWorstFirst(all.overloads);
    sortWorstFirst(all.voltages);
    addOutputs(state, network, all);
    all.interfaces = interfaceFlowsIn(state, network);
    std::erase_if(all.interfaces, [](const InterfaceFlow& flow) { return flow.excessMw == 0; });
    std::ranges::stable_sort(all.interfaces, std::greater(), &InterfaceFlow::excessMw);
    return all;
}

std::string clauseOf(const Overload& overload, const Network& network) {
    const double percent = 100 * overload.loading();
    return fmt::format("{} carries {}% of its rating", branchLabel(network, overload.branch),
                       formatNumber(percent, percent < 100.1 ? 3
                                             : percent < 110 ? 1
                                                             : 0));
}

std::string clauseOf(const VoltageViolation& voltage, const Network& network) {
    const int decimals = voltage.excess() < 1e-3 ? 4 : 3;
    return fmt::format("bus {} is at {} p.u., against a limit of {}", busLabel(network, voltage.bus),
                       formatNumber(voltage.vm, decimals), formatNumber(voltage.limit, 3));
}

std::string clauseOf(const StateViolations& violations, const Network& network) {
    std::string text;
    const auto add = [&text](const std::string& clause) { text += (text.empty() ? "" : "; ") + clause; };
    const auto addWorst = [&](const auto& list, std::string_view kinds) {
        if (!list.empty()) {
            add(clauseOf(list[0], network) +
                (list.size() > 1 ? fmt::format(" (worst of {} {})", formatNumber(count(list), 0), kinds) : ""));
        }
    };
    if (violations.unservedMw != 0) {
        add(formatNumber(violations.unservedMw, 1) + " MW of load has no source");
    }
    addWorst(violations.overloads, "overloads");
    addWorst(violations.interfaces, "interfaces");
    addWorst(violations.voltages, "voltages");
    addWorst(violations.outputs, "outputs");
    return text;
}

}  // namespace gridsplit
