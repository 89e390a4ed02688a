#include "core/dispatch/ac/findings/actions.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "core/ac/sources.h"
#include "core/base/wording.h"
#include "core/dc/cost_curve.h"
#include "core/dc/live_grid.h"
#include "core/grid/labels.h"

namespace gridsplit::acopf {
namespace {

constexpr int kLeftoverActions = 3;
constexpr int kSetPointActions = 4;
constexpr double kLeastSetPointMove = 5e-4;
constexpr double kDearShareOfPenalty = 0.5;

std::string remedyFor(Leftover::Kind kind) {
    switch (kind) {
        case Leftover::Kind::Shedding:
            return "Find reserve, or plan the shedding";
        case Leftover::Kind::Surplus:
            return "Plan to trip generation";
        case Leftover::Kind::Support:
        case Leftover::Kind::Voltage:
            return "Switch shunts or move taps";
        default:
            return "Plan switching or shedding";
    }
}

/// An overload is priced at the penalty. Where a unit with room costs nearly as much, it may be what would cure it.
void addPenaltyAdvice(const DispatchResult& result, const Network& network, std::vector<std::string>& actions) {
    if (result.violated.empty() || !network.hasCosts) {
        return;
    }
    const double penalty = result.violated.front().shadowPrice;
    const dc::StandIn standIn(network);
    for (int unit = 0; unit < count(network.generators); ++unit) {
        if (const double mw = result.generatorMw[unit];
            network.isLive(network.generators[unit]) && mw + 1 < network.generators[unit].pMax) {
            const dc::CostCurve cost = dc::generatorCurve(network, unit, standIn, mw);
            if (const double price = cost.at(mw + 1) - cost.at(mw); price > kDearShareOfPenalty * penalty) {
                actions.push_back(fmt::format(
                    "Raise the penalty and solve again: {} $/MWh may be too low to call on {}, at {} $/MWh.",
                    formatNumber(penalty, -4), generatorLabel(network, unit), formatNumber(price, -4)));
                return;
            }
        }
    }
}

void addRemedies(const DispatchResult& result, const Network& network, const std::vector<Leftover>& leftovers,
                 std::vector<std::string>& actions) {
    if (!result.deadBuses.empty()) {
        actions.push_back(dc::deadBusAction(network, result.deadBuses, true));
    }
    if (const auto outside = std::ranges::find_if(leftovers, &Leftover::isOutsideObjective);
        outside != leftovers.end()) {
        actions.push_back(fmt::format(
            "Solve again with the outages that split the grid (--islanding): this dispatch was not chosen for them, "
            "and {}.",
            outside->describe(network)));
    }
    addPenaltyAdvice(result, network, actions);
    int left = 0;
    for (const Leftover& each : leftovers) {
        if (!each.isOutsideObjective && ++left <= kLeftoverActions) {
            actions.push_back(fmt::format("{}: {}.", remedyFor(each.kind), each.describe(network)));
        }
    }
    if (left > kLeftoverActions) {
        actions.push_back(fmt::format("See the table of what the dispatch does not cure for {} more.",
                                      formatNumber(left - kLeftoverActions, 0)));
    }
}

/// One for each bus, those that relieve a limit first.
void addSetPointMoves(const DispatchResult& result, const Network& network, std::vector<std::string>& actions) {
    struct Move {
        int unit;
        double size;
        std::string relief;
    };
    std::vector<Move> moves;
    std::set<int> buses;
    for (int unit = 0; unit < count(network.generators); ++unit) {
        const double size = std::abs(setPointOf(result, network, unit) - network.generators[unit].vmSet);
        if (size >= kLeastSetPointMove && buses.insert(network.generators[unit].bus).second) {
            moves.push_back({unit, size, describeRelief(result, network, unit, true)});
        }
    }
    std::ranges::stable_sort(moves, {}, [](const Move& move) { return std::pair(move.relief.empty(), -move.size); });
    const int named = count(moves) <= kSetPointActions + 1 ? count(moves) : kSetPointActions;
    for (const auto& [index, size, relief] : std::span(moves).first(named)) {
        const Generator& unit = network.generators[index];
        const double to = setPointOf(result, network, index);
        actions.push_back(fmt::format("{} the voltage set-point at bus {} from {:.3f} to {:.3f} p.u.{}",
                                      to > unit.vmSet ? "Raise" : "Lower", busLabel(network, unit.bus), unit.vmSet, to,
                                      relief.empty() ? "" : ", which relieves " + relief + "."));
    }
    if (count(moves) > named) {
        actions.push_back(
            fmt::format("Move {} as the table of units shows.", counted(count(moves) - named, "more set-point")));
    }
}

}  // namespace

double setPointOf(const DispatchResult& result, const Network& network, int index) {
    const Generator& unit = network.generators[index];
    const bool regulates =
        network.isLive(unit) && network.buses[unit.bus].type != BusType::Load && !ac::fixedMvarPerMw(unit);
    return regulates ? result.ac.state.buses[unit.bus].vm : kUnknown;
}

std::string describeRelief(const DispatchResult& result, const Network& network, int unit, bool bySetPoint) {
    const auto relief = std::ranges::find_if(
        result.ac.reliefs, [&](const Relief& each) { return each.generator == unit && each.bySetPoint == bySetPoint; });
    if (relief == result.ac.reliefs.end()) {
        return {};
    }
    return fmt::format(
        "{} {}",
        relief->interfaceIndex >= 0 ? "interface " + network.interfaces[relief->interfaceIndex].name
        : relief->branch >= 0       ? "branch " + branchLabel(network, relief->branch)
                                    : "the voltage at bus " + busLabel(network, relief->bus),
        whenOf(relief->contingency < 0 ? nullptr : &result.contingencies[relief->contingency].contingency));
}

std::vector<std::string> actionsInAc(const DispatchResult& result, const Network& network, const Advice& advice,
                                     const std::vector<Leftover>& leftovers) {
    std::vector<std::string> actions;
    addRemedies(result, network, leftovers, actions);
    addMoves(result, network, advice, actions, [&](int unit) { return describeRelief(result, network, unit, false); });
    addSetPointMoves(result, network, actions);
    return actions;
}

}  // namespace gridsplit::acopf
