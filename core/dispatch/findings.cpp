#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "core/base/wording.h"
#include "core/dc/live_grid.h"
#include "core/dispatch/ac/findings/findings.h"
#include "core/dispatch/tables.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

constexpr int kUnitsCharted = 40;

std::string dollars(double perHour) {
    return formatNumber(perHour, perHour != 0 && std::abs(perHour) < 10 ? -3 : 0) + " $/h";
}

std::string describeOverloads(const DispatchResult& result, const Network& network, const DispatchTrouble& trouble) {
    const DispatchTrouble::Overload& worst = trouble.overloads.front();
    const std::vector<DispatchTrouble::Overload> each = trouble.worstOfEachBranch();
    const bool areBranches = std::ranges::all_of(each, [](const auto& one) { return one.limit.interfaceIndex < 0; });
    const std::string overloads = fmt::format("leaves {}, {}{} by {} {}",
                                              areBranches ? counted(count(each), "branch", "branches") + " overloaded"
                                                          : counted(count(each), "limit") + " broken",
                                              count(each) == 1                 ? ""
                                              : worst.limit.interfaceIndex < 0 ? "worst branch "
                                                                               : "worst ",
                                              limitLabel(network, worst.limit.branch, worst.limit.interfaceIndex),
                                              megawatts(worst.limit.overloadMw), whenOf(worst.after));
    return result.curableOverloadMw == 0
               ? overloads
               : fmt::format("{}, because the penalty is too low: curing {} of overload costs {} more", overloads,
                             megawatts(result.curableOverloadMw), dollars(result.cureCost));
}

/// Each completes "this dispatch".
std::vector<std::string> alarmsOf(const DispatchResult& result, const Network& network,
                                  const DispatchTrouble& trouble) {
    std::vector<std::string> alarms;
    if (!result.deadBuses.empty()) {
        alarms.push_back("does not serve " + dc::describeDeadBuses(network, result.deadBuses, result.deadLoadMw));
    }
    if (const auto& [after, mw] = trouble.worstShedding; mw > 0) {
        alarms.push_back(fmt::format("sheds {} of load {}", megawatts(mw), whenOf(after)));
    }
    if (const auto& [after, mw] = trouble.worstSurplus; mw > 0) {
        alarms.push_back(
            fmt::format("leaves a surplus of {} that no unit can give up {}", megawatts(mw), whenOf(after)));
    }
    if (!trouble.overloads.empty()) {
        alarms.push_back(describeOverloads(result, network, trouble));
    }
    return alarms;
}

std::string verdictOf(const DispatchResult& result, const DispatchTrouble& trouble,
                      const std::vector<std::string>& alarms) {
    const std::string checked = counted(trouble.contingenciesChecked, "contingency", "contingencies");
    const std::string subject = result.minimisesMovement
                                    ? "the least redispatch from the present outputs, as the case has no costs,"
                                    : "this dispatch";
    if (!alarms.empty()) {
        std::string text = fmt::format("Not secure: {} {}", subject, alarms.front());
        for (const std::string& alarm : std::span(alarms).subspan(1)) {
            text += "; it " + alarm;
        }
        return fmt::format("{} (checked in DC only, {}).", text,
                           trouble.contingenciesChecked > 0 ? "against " + checked : "on the intact grid");
    }
    if (trouble.contingenciesChecked == 0) {
        return fmt::format("With {} the intact grid is within its limits, but no contingency was checked (in DC only).",
                           subject);
    }
    return fmt::format("Secure: {} withstands {}{} (checked in DC only).", subject, checked,
                       trouble.redispatched > 0
                           ? fmt::format(", {} of them with a redispatch", formatNumber(trouble.redispatched, 0))
                           : " with no overload");
}

std::vector<Figure> figuresOf(const DispatchResult& result, const DispatchTrouble& trouble) {
    const auto alarmIf = [](bool condition) { return condition ? Severity::Alarm : Severity::Normal; };
    const auto amount = result.minimisesMovement ? megawatts : dollars;
    std::vector<Figure> figures{
        {result.minimisesMovement ? "Movement (no costs given)" : "Generation cost", amount(result.generationCost)}};
    if (result.security != Security::None && !std::isnan(result.plainGenerationCost)) {
        figures.push_back({result.minimisesMovement ? "Movement for security" : "Cost of security",
                           amount(result.generationCost - result.plainGenerationCost)});
    }
    figures.push_back(
        {"Overloads left", formatNumber(count(trouble.overloads), 0), alarmIf(!trouble.overloads.empty())});
    figures.push_back({result.model == GridModel::Dc ? "Overload penalty" : "Penalties", dollars(result.penaltyCost),
                       alarmIf(trouble.any() && result.penaltyCost > 0)});
    if (!result.deadBuses.empty()) {
        figures.push_back({"Load on dead buses", megawatts(result.deadLoadMw), Severity::Alarm});
    }
    if (!result.islanding.empty()) {
        figures.push_back({"Outages that split the grid", formatNumber(count(result.islanding), 0),
                           result.checksIslanding ? Severity::Normal : Severity::Notice});
    }
    if (result.model == GridModel::Dc) {
        figures.push_back({"Above the optimum by at most", amount(result.objective - result.lowerBound)});
    }
    return figures;
}

void addBranchMarks(const DispatchResult& result, const DispatchTrouble& trouble, std::vector<Mark>& marks) {
    std::set<int> marked;
    const auto mark = [&](const LimitReport& limit, Severity severity, const std::string& meaning) {
        if (marked.insert(limit.branch).second) {
            marks.push_back({{Subject::Kind::Branch, limit.branch, limit.contingency},
                             severity,
                             limit.interfaceIndex < 0 ? meaning : meaning + ", of an interface"});
        }
    };
    for (const DispatchTrouble::Overload& overload : trouble.overloads) {
        mark(overload.limit, Severity::Alarm, "Overload left");
    }
    for (const LimitReport& limit : result.binding) {
        mark(limit, Severity::Notice, "Binding limit");
    }
}

Chart unitChart(const Network& network, const Advice& advice) {
    std::vector<int> units = advice.unitsByChange;
    std::erase_if(units,
                  [&](int unit) { return network.generators[unit].pMin == 0 && network.generators[unit].pMax == 0; });
    const bool showsAll = count(units) <= kUnitsCharted;
    const auto moves = [&](int unit) { return advice.moves(unit); };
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
        chart.series[1].values.push_back(advice.setPointMw[index]);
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
    findings.notChecked = result.summary.notChecked;
    for (const int bus : result.deadBuses) {
        findings.marks.push_back({{Subject::Kind::Bus, bus}, Severity::Alarm, "Dead, with load"});
    }
    if (result.isBlockedByDeadBuses()) {
        findings.actions = {dc::deadBusAction(network, result.deadBuses, false)};
    }
    if (!result.hasDispatch()) {
        return findings;
    }
    if (!result.checksIslanding && !result.islanding.empty()) {
        findings.notChecked.push_back(counted(count(result.islanding), "outage") + " that would split the grid");
    }
    const DispatchTrouble trouble(result);
    const Advice advice(result, network);
    if (result.model == GridModel::Dc && result.summary.status == Status::Solved) {
        const std::vector<std::string> alarms = alarmsOf(result, network, trouble);
        findings.verdict = verdictOf(result, trouble, alarms);
        findings.severity = !alarms.empty()               ? Severity::Alarm
                            : findings.notChecked.empty() ? Severity::Normal
                                                          : Severity::Notice;
        findings.actions = actionsOf(result, network, trouble, advice);
    }
    findings.figures = figuresOf(result, trouble);
    addBranchMarks(result, trouble, findings.marks);
    findings.charts.push_back(unitChart(network, advice));
    findings.tables = dispatchTables(result, network, trouble, advice);
    if (!result.interfaces.empty()) {
        findings.tables.push_back(interfaceTable(result.interfaces, network));
    }
    if (result.model == GridModel::Ac) {
        acopf::addFindingsInAc(findings, result, network, advice);
    }
    return findings;
}

}  // namespace gridsplit
