#include <fmt/format.h>

#include <set>

#include "core/ac/ac_check.h"
#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

std::string stateOf(const AcViolation& violation) {
    return violation.contingencies == 0 ? "Intact grid" : violation.contingency;
}

Cell timesOf(const AcViolation& violation) {
    return violation.contingencies == 0 ? Cell() : Cell(std::int64_t{violation.contingencies});
}

/// Marks each element once, and returns how many there are.
int mark(Findings& findings, const std::vector<AcViolation>& violations, Kind kind, const char* meaning) {
    std::set<int> elements;
    for (const AcViolation& violation : violations) {
        if (elements.insert(violation.element).second) {
            findings.marks.push_back({{kind, violation.element}, Severity::Alarm, meaning});
        }
    }
    return count(elements);
}

void addTables(Findings& findings, const AcCheckResult& result, const Network& network) {
    Table overloads{
        "ac_overloads",
        "AC check: overloads",
        {{"Branch"}, {"Worst state"}, {"Flow", "MVA"}, {"Rating", "MVA"}, {"Loading", "%"}, {"Contingencies"}}};
    for (const AcViolation& v : result.overloads) {
        overloads.rows.push_back(
            {{branchLabel(network, v.element), stateOf(v), v.value, v.limit, 100 * v.value / v.limit, timesOf(v)},
             {Kind::Branch, v.element},
             Severity::Alarm});
    }
    Table voltages{"ac_voltages",
                   "AC check: voltages",
                   {{"Bus"}, {"Worst state"}, {"Voltage", "p.u.", 4}, {"Limit", "p.u.", 4}, {"Contingencies"}}};
    for (const AcViolation& v : result.voltages) {
        voltages.rows.push_back({{busLabel(network, v.element), stateOf(v), v.value, v.limit, timesOf(v)},
                                 {Kind::Bus, v.element},
                                 Severity::Alarm});
    }
    Table failures{"ac_not_converged", "AC check: no solution found", {{"Contingency"}}};
    for (const std::string& name : result.notConverged) {
        failures.rows.push_back({{name}, {}, Severity::Alarm});
    }
    for (Table* table : {&overloads, &voltages, &failures}) {
        if (!table->rows.empty()) {
            findings.tables.push_back(std::move(*table));
        }
    }
}

std::string outcomeOf(const AcCheckResult& result, const std::vector<std::string>& troubles) {
    if (!result.intactConverged) {
        return "the AC check found no power flow even for the intact grid";
    }
    if (result.secure()) {
        return "the AC check finds it secure";
    }
    const std::string found = fmt::format("{}", fmt::join(troubles, ", "));
    if (result.cancelled) {
        return fmt::format("the AC check was stopped after {} of {}{}{}", formatNumber(result.checked, 0),
                           counted(result.contingencies, "contingency", "contingencies"),
                           troubles.empty() ? "" : ", having found ", found);
    }
    return "in AC it is not secure: " + found;
}

}  // namespace

void addAcCheck(Findings& findings, const AcCheckResult& result, const Network& network) {
    std::vector<std::string> troubles;
    if (const int branches = mark(findings, result.overloads, Kind::Branch, "Overloaded in AC"); branches > 0) {
        troubles.push_back(counted(branches, "branch", "branches") + " overloaded");
    }
    if (const int buses = mark(findings, result.voltages, Kind::Bus, "Voltage out of limits in AC"); buses > 0) {
        troubles.push_back(counted(buses, "voltage") + " out of limits");
    }
    if (!result.notConverged.empty()) {
        troubles.push_back(counted(count(result.notConverged), "contingency", "contingencies") + " with no solution");
    }
    addTables(findings, result, network);

    const bool failed = !troubles.empty() || !result.intactConverged;
    const Severity severity = failed ? Severity::Alarm : result.cancelled ? Severity::Notice : Severity::Normal;
    findings.severity = std::max(findings.severity, severity);
    std::string& verdict = findings.verdict;
    if (const size_t place = verdict.find(kCheckedInDcOnly); place != std::string::npos) {
        verdict.replace(place, kCheckedInDcOnly.size(), " (in DC)");
    }
    if (verdict.ends_with('.')) {
        verdict.pop_back();
    }
    verdict += "; " + outcomeOf(result, troubles) + '.';

    if (result.intactConverged) {
        findings.figures.push_back(
            {"Contingencies insecure in AC",
             fmt::format("{} of {}", formatNumber(result.insecure, 0), formatNumber(result.checked, 0)),
             result.insecure > 0 ? Severity::Alarm : Severity::Normal});
        findings.figures.push_back({"AC losses", formatNumber(result.lossesMw, 1) + " MW"});
    }
}

}  // namespace gridsplit
