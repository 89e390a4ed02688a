#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "core/base/wording.h"
#include "core/dispatch/tables.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

constexpr int kUnitActions = 6;
constexpr int kOverloadActions = 2;
constexpr int kUnitsCharted = 40;
constexpr double kLeastActionMw = 0.5;

std::string megawatts(double mw) {
    return formatNumber(mw, mw != 0 && std::abs(mw) < 0.1 ? 3 : 1) + " MW";
}

std::string dollars(double perHour) {
    return formatNumber(perHour, 0) + " $/h";
}

std::string whenOf(const LimitReport& limit, const DispatchResult& result) {
    return limit.contingency < 0 ? "on the intact grid"
                                 : "after the loss of " + result.contingencies[limit.contingency].contingency.name;
}

/// The first, and so the worst, overload of each branch.
std::vector<LimitReport> worstOfEachBranch(const DispatchResult& result) {
    std::set<int> seen;
    std::vector<LimitReport> worst;
    std::copy_if(result.violated.begin(), result.violated.end(), std::back_inserter(worst),
                 [&](const LimitReport& limit) { return seen.insert(limit.branch).second; });
    return worst;
}

/// The contingency that sheds the most load, if any does.
const ContingencyReport* worstShedding(const DispatchResult& result) {
    const auto worst = std::max_element(result.contingencies.begin(), result.contingencies.end(),
                                        [](const auto& a, const auto& b) { return shedMw(a) < shedMw(b); });
    return worst != result.contingencies.end() && shedMw(*worst) > 0 ? &*worst : nullptr;
}

std::string verdictOf(const DispatchResult& result, const Network& network) {
    if (!result.violated.empty()) {
        const LimitReport& worst = result.violated.front();
        const int branches = count(worstOfEachBranch(result));
        return fmt::format("Not secure: the best dispatch leaves {} overloaded, {}{} by {} {}",
                           counted(branches, "branch", "branches"), branches > 1 ? "worst branch " : "",
                           branchLabel(network, worst.branch), megawatts(worst.overloadMw), whenOf(worst, result));
    }
    if (const ContingencyReport* shedding = worstShedding(result)) {
        return fmt::format("Not secure: the best dispatch sheds {} of load after the loss of {}",
                           megawatts(shedMw(*shedding)), shedding->contingency.name);
    }
    if (result.contingenciesChecked == 0) {
        return "The intact grid is within its limits, but no contingency was checked";
    }
    const auto redispatched =
        std::count_if(result.contingencies.begin(), result.contingencies.end(),
                      [](const ContingencyReport& report) { return !report.generatorMoves.empty(); });
    const std::string checked = counted(result.contingenciesChecked, "contingency", "contingencies");
    return result.security == Security::Corrective && redispatched > 0
               ? fmt::format("Secure: this dispatch withstands {}, {} of them with a redispatch", checked,
                             formatNumber(redispatched, 0))
               : fmt::format("Secure: this dispatch withstands {} with no overload", checked);
}

std::vector<Figure> figuresOf(const DispatchResult& result) {
    const Severity trouble =
        result.violated.empty() && worstShedding(result) == nullptr ? Severity::Normal : Severity::Alarm;
    const auto amount = result.minimisesMovement ? megawatts : dollars;
    std::vector<Figure> figures{
        {result.minimisesMovement ? "Movement (no costs given)" : "Generation cost", amount(result.generationCost)}};
    if (result.security != Security::None && !std::isnan(result.plainGenerationCost)) {
        figures.push_back({result.minimisesMovement ? "Movement for security" : "Cost of security",
                           amount(result.generationCost - result.plainGenerationCost)});
    }
    figures.push_back({"Overloads left", formatNumber(count(result.violated), 0),
                       result.violated.empty() ? Severity::Normal : Severity::Alarm});
    figures.push_back({"Overload penalty", dollars(result.penaltyCost), trouble});
    if (!result.islanding.empty()) {
        figures.push_back(
            {"Splitting outages, not secured", formatNumber(count(result.islanding), 0), Severity::Notice});
    }
    figures.push_back({"Above the optimum by at most", amount(result.objective - result.lowerBound)});
    return figures;
}

std::vector<std::string> actionsOf(const DispatchResult& result, const Network& network) {
    std::vector<std::string> actions;
    const std::vector<LimitReport> overloads = worstOfEachBranch(result);
    for (int slot = 0; slot < std::min(count(overloads), kOverloadActions); ++slot) {
        const LimitReport& limit = overloads[slot];
        actions.push_back(fmt::format("Plan switching or shedding for branch {}: {} over its limit {}.",
                                      branchLabel(network, limit.branch), megawatts(limit.overloadMw),
                                      whenOf(limit, result)));
    }
    const auto move = [&](const std::string& what, double from, double to) {
        actions.push_back(fmt::format("{} {} by {}, to {}.", to > from ? "Raise" : "Lower", what,
                                      megawatts(std::abs(to - from)), megawatts(to)));
    };
    std::vector<int> units = unitsByChange(result, network);
    std::erase_if(units, [&](int unit) {
        return std::abs(result.generatorMw[unit] - network.generators[unit].pMw) < kLeastActionMw;
    });
    const int named = count(units) <= kUnitActions + 1 ? count(units) : kUnitActions;
    for (int slot = 0; slot < named; ++slot) {
        move(generatorLabel(network, units[slot]), network.generators[units[slot]].pMw,
             result.generatorMw[units[slot]]);
    }
    for (int index = 0; index < count(network.dcLines); ++index) {
        const DcLine& line = network.dcLines[index];
        if (network.isLive(line) && std::abs(result.dcLineMw[index] - line.pMw) >= kLeastActionMw &&
            count(actions) < 2 * kUnitActions) {
            move(dcLineLabel(network, index), line.pMw, result.dcLineMw[index]);
        }
    }
    if (count(units) > named) {
        actions.push_back(
            fmt::format("Move {} as the table of units shows.", counted(count(units) - named, "more unit")));
    }
    return actions;
}

std::vector<Mark> marksOf(const DispatchResult& result) {
    std::vector<Mark> marks;
    std::set<int> marked;
    const auto mark = [&](const std::vector<LimitReport>& limits, Severity severity, const char* meaning) {
        for (const LimitReport& limit : limits) {
            if (marked.insert(limit.branch).second) {
                marks.push_back({{Subject::Kind::Branch, limit.branch, limit.contingency}, severity, meaning});
            }
        }
    };
    mark(result.violated, Severity::Alarm, "Overload left");
    mark(result.binding, Severity::Notice, "Binding limit");
    return marks;
}

Chart unitChart(const DispatchResult& result, const Network& network) {
    std::vector<int> units = unitsByChange(result, network);
    std::erase_if(units,
                  [&](int unit) { return network.generators[unit].pMin == 0 && network.generators[unit].pMax == 0; });
    const bool showsAll = count(units) <= kUnitsCharted;
    const auto moves = [&](int unit) {
        return std::abs(result.generatorMw[unit] - network.generators[unit].pMw) >= kLeastActionMw;
    };
    if (!showsAll && moves(units.front())) {
        std::erase_if(units, std::not_fn(moves));
    }
    Chart chart{"units", showsAll ? "Units against their limits" : "Units that move most", "Unit", "MW"};
    units.resize(std::min(count(units), kUnitsCharted));
    chart.series = {
        {"Limits", Series::Style::Band}, {"Dispatch", Series::Style::Bars}, {"Present output", Series::Style::Points}};
    for (const int index : units) {
        const Generator& unit = network.generators[index];
        chart.labels.push_back(unit.name.empty() ? fmt::format("Unit {}", index + 1) : unit.name);
        chart.subjects.push_back({Subject::Kind::Generator, index});
        chart.series[0].lower.push_back(std::isinf(unit.pMin) ? kUnknown : unit.pMin);
        chart.series[0].values.push_back(std::isinf(unit.pMax) ? kUnknown : unit.pMax);
        chart.series[1].values.push_back(result.generatorMw[index]);
        chart.series[2].values.push_back(unit.pMw);
    }
    return chart;
}

}  // namespace

Findings findingsOf(const DispatchResult& result, const Network& network) {
    Findings findings{result.security == Security::None         ? "Economic dispatch"
                      : result.security == Security::Preventive ? "Preventive dispatch"
                                                                : "Corrective dispatch",
                      unsolvedVerdict(result.summary), Severity::Alarm};
    if (!result.hasDispatch()) {
        return findings;
    }
    if (result.summary.status == Status::Solved) {
        findings.verdict = verdictOf(result, network) + " (checked in DC only).";
        findings.actions = actionsOf(result, network);
        if (result.violated.empty() && worstShedding(result) == nullptr) {
            findings.severity = result.contingenciesChecked > 0 ? Severity::Normal : Severity::Notice;
        }
    }
    findings.figures = figuresOf(result);
    findings.marks = marksOf(result);
    findings.charts.push_back(unitChart(result, network));
    findings.tables = dispatchTables(result, network);
    return findings;
}

}  // namespace gridsplit
