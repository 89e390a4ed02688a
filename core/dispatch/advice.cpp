#include "core/dispatch/advice.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/wording.h"
#include "core/dc/live_grid.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

constexpr int kUnitActions = 6;
constexpr int kDcLineActions = 4;
constexpr int kOverloadActions = 2;
constexpr double kLeastActionMw = 0.5;

void addCures(const DispatchResult& result, const Network& network, const DispatchTrouble& trouble,
              std::vector<std::string>& actions) {
    if (!result.deadBuses.empty()) {
        actions.push_back(dc::deadBusAction(network, result.deadBuses, true));
    }
    if (result.curableOverloadMw > 0) {
        actions.push_back(
            fmt::format("Raise the penalty well above {} $/MWh, the mean price of the cure, and solve again.",
                        formatNumber(result.cureCost / result.curableOverloadMw, -4)));
    }
    const auto isLeftOut = [](const IslandingReport& report) { return report.troubleMw() > 0; };
    if (const auto leftOut = std::ranges::count_if(result.islanding, isLeftOut); leftOut > 0) {
        actions.push_back(
            fmt::format("Solve again with the outages that split the grid (--islanding): this dispatch was not chosen "
                        "for them, and fails {}.",
                        formatNumber(leftOut, 0)));
    }
    if (const auto& [after, mw] = trouble.worstShedding; mw > 0) {
        actions.push_back(fmt::format("Find {} more of reserve, or plan to shed it {}.", megawatts(mw), whenOf(after)));
    }
    if (const auto& [after, mw] = trouble.worstSurplus; mw > 0) {
        actions.push_back(fmt::format("Plan to trip {} of generation {}.", megawatts(mw), whenOf(after)));
    }
    int named = 0;
    for (const auto& [limit, after, inObjective] : trouble.worstOfEachBranch()) {
        if (inObjective && result.curableOverloadMw == 0 && ++named <= kOverloadActions) {
            actions.push_back(fmt::format(
                "Plan switching or shedding for {}{}: {} over its limit {}.", limit.interfaceIndex < 0 ? "branch " : "",
                limitLabel(network, limit.branch, limit.interfaceIndex), megawatts(limit.overloadMw), whenOf(after)));
        }
    }
}

/// `ramp10` is 0 where the case gives none.
std::string describeMove(const std::string& what, double from, double to, double ramp10 = 0,
                         const std::string& relief = {}) {
    const double mw = std::abs(to - from);
    return fmt::format("{} {} by {}, to {}{}{}.", to > from ? "Raise" : "Lower", what, megawatts(mw),
                       megawatts(std::abs(to) < 5e-4 ? 0 : to), relief.empty() ? "" : ", which relieves " + relief,
                       ramp10 > 0 && mw > ramp10
                           ? fmt::format("; that takes {} min", formatNumber(std::ceil(10 * mw / ramp10), 0))
                           : "");
}

void addUnitMoves(const Network& network, const Advice& advice, std::vector<std::string>& actions,
                  const ReliefOf& reliefOf) {
    const auto moving = std::ranges::count_if(advice.unitsByChange, [&](int unit) { return advice.moves(unit); });
    const int named = moving <= kUnitActions + 1 ? static_cast<int>(moving) : kUnitActions;
    for (const int index : std::span(advice.unitsByChange).first(named)) {
        const Generator& unit = network.generators[index];
        actions.push_back(describeMove(generatorLabel(network, index), unit.pMw, advice.setPointMw[index], unit.ramp10,
                                       reliefOf ? reliefOf(index) : ""));
    }
    constexpr double kRoundingMw = 1e-3;
    int others = 0;
    double upMw = 0;
    double downMw = 0;
    for (const int unit : std::span(advice.unitsByChange).subspan(named)) {
        const double mw = advice.changeMw[unit];
        others += std::abs(mw) > kRoundingMw ? 1 : 0;
        (mw > 0 ? upMw : downMw) += std::abs(mw);
    }
    if (upMw + downMw >= kLeastActionMw) {
        actions.push_back(fmt::format("Move {} as the table of units shows: up by {} and down by {} in all.",
                                      counted(others, "more unit"), formatNumber(upMw, 1) + " MW",
                                      formatNumber(downMw, 1) + " MW"));
    }
}

void addDcLineMoves(const DispatchResult& result, const Network& network, std::vector<std::string>& actions) {
    int moving = 0;
    for (int index = 0; index < count(network.dcLines); ++index) {
        const DcLine& line = network.dcLines[index];
        if (network.isLive(line) && std::abs(result.dcLineMw[index] - line.pMw) >= kLeastActionMw &&
            ++moving <= kDcLineActions) {
            actions.push_back(describeMove(dcLineLabel(network, index), line.pMw, result.dcLineMw[index]));
        }
    }
    if (moving > kDcLineActions) {
        actions.push_back(
            fmt::format("Move {} as their table shows.", counted(moving - kDcLineActions, "more DC line")));
    }
}

}  // namespace

std::string megawatts(double mw) {
    return formatNumber(mw, mw != 0 && std::abs(mw) < 0.1 ? 3 : 1) + " MW";
}

std::string whenOf(const Contingency* after) {
    return after == nullptr ? "on the intact grid" : "after the loss of " + after->name;
}

Advice::Advice(const DispatchResult& result, const Network& network) : setPointMw(result.generatorMw) {
    if (result.model == GridModel::Dc) {
        present = presentBalanceOf(network);
        setPointMw = withPresentLosses(network, present, result.generatorMw);
    }
    for (int unit = 0; unit < count(network.generators); ++unit) {
        changeMw.push_back(setPointMw[unit] - network.generators[unit].pMw);
        if (network.isLive(network.generators[unit])) {
            unitsByChange.push_back(unit);
        }
    }
    std::ranges::stable_sort(unitsByChange, std::greater{}, [&](int unit) { return std::abs(changeMw[unit]); });
}

bool Advice::moves(int unit) const {
    return std::abs(changeMw[unit]) >= kLeastActionMw;
}

void addMoves(const DispatchResult& result, const Network& network, const Advice& advice,
              std::vector<std::string>& actions, const ReliefOf& reliefOf) {
    addUnitMoves(network, advice, actions, reliefOf);
    addDcLineMoves(result, network, actions);
}

std::vector<std::string> actionsOf(const DispatchResult& result, const Network& network, const DispatchTrouble& trouble,
                                   const Advice& advice) {
    std::vector<std::string> actions;
    addCures(result, network, trouble, actions);
    const int firstMove = count(actions);
    addMoves(result, network, advice, actions);
    if (const double mw = advice.present.mismatchMw; std::abs(mw) >= kLeastActionMw) {
        actions.push_back(fmt::format("The case's own outputs are {} {} its load; these moves close that gap.",
                                      megawatts(std::abs(mw)), mw > 0 ? "above" : "short of"));
    } else if (count(actions) > firstMove && advice.present.lossesMw >= kLeastActionMw) {
        actions.push_back(
            fmt::format("Make the moves together: they balance, and go on covering the present {} of losses.",
                        megawatts(advice.present.lossesMw)));
    }
    return actions;
}

}  // namespace gridsplit
