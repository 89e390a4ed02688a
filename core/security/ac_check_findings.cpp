#include <fmt/core.h>

#include <set>

#include "core/ac/limits.h"
#include "core/base/wording.h"
#include "core/grid/labels.h"
#include "core/security/ac_check.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

std::string stateOf(const AcViolation& violation) {
    return violation.contingencies == 0 ? "Intact grid" : violation.contingency;
}

Cell timesOf(const AcViolation& violation) {
    return violation.contingencies == 0 ? Cell() : Cell(std::int64_t{violation.contingencies});
}

/// Marks each element once.
void mark(Findings& findings, const std::vector<AcViolation>& violations, Kind kind, const char* meaning) {
    std::set<int> elements;
    for (const AcViolation& violation : violations) {
        if (elements.insert(violation.element).second) {
            findings.marks.push_back({{kind, violation.element}, Severity::Alarm, meaning});
        }
    }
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

/// A check by copies holds only the normal voltage limits; after a contingency the emergency limits decide.
std::string worstOf(const AcCheckResult& result, const Network& network) {
    const auto when = [](const AcViolation& violation) {
        return violation.contingencies == 0 ? "on the intact grid " : "after losing " + violation.contingency + ", ";
    };
    if (!result.notConverged.empty()) {
        return "no power flow is found after losing " + result.notConverged[0];
    }
    if (!result.overloads.empty()) {
        const AcViolation& worst = result.overloads[0];
        return when(worst) + clauseOf(Overload{worst.element, worst.value, worst.limit}, network);
    }
    for (const AcViolation& each : result.voltages) {
        const Bus& bus = network.buses[each.element];
        const double emergency = std::clamp(each.value, bus.emergencyMin(), bus.emergencyMax());
        const VoltageViolation voltage{each.element, each.value, each.contingencies == 0 ? each.limit : emergency};
        if (voltage.excess() > ac::kVoltageMargin) {
            return when(each) + clauseOf(voltage, network);
        }
    }
    return {};
}

Findings findingsOfCopies(const AcCheckResult& result, const Network& network) {
    Findings findings;
    mark(findings, result.overloads, Kind::Branch, "Overloaded");
    mark(findings, result.voltages, Kind::Bus, "Voltage out of limits");
    addTables(findings, result, network);
    const std::string worst = worstOf(result, network);
    findings.severity = worst.empty() && result.intactConverged ? Severity::Normal : Severity::Alarm;
    findings.verdict = worst.empty() ? fmt::format("No AC limit is broken after {}.",
                                                   counted(result.checked, "contingency", "contingencies"))
                                     : fmt::format("Not secure in AC: {}.", worst);
    findings.notChecked = {"the units' reactive limits in AC", "contingencies that split the grid, in AC"};
    if (result.intactConverged) {
        findings.figures = {{"Insecure contingencies",
                             fmt::format("{} of {}", formatNumber(result.insecure, 0), formatNumber(result.checked, 0)),
                             findings.severity},
                            {"Losses", formatNumber(result.lossesMw, 1) + " MW"}};
    }
    return findings;
}

Findings findingsOfAnalysis(const SecurityResult& analysis, const Network& network) {
    Findings findings = findingsOf(analysis, network);
    std::erase_if(findings.tables, [](const Table& table) { return table.rows.empty(); });
    for (Table& table : findings.tables) {
        table.id = "ac_" + table.id;
        table.title =
            "AC check: " + std::string(1, static_cast<char>(std::tolower(table.title[0]))) + table.title.substr(1);
        for (Row& row : table.rows) {
            row.subject.ofAcCheck = true;
        }
    }
    for (Mark& each : findings.marks) {
        each.subject.ofAcCheck = true;
    }
    return findings;
}

template <class Item>
void append(std::vector<Item>& items, std::vector<Item>& more) {
    items.insert(items.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

}  // namespace

void addAcCheck(Findings& findings, const AcCheckResult& result, const Network& network) {
    Findings ac = result.analysis ? findingsOfAnalysis(*result.analysis, network) : findingsOfCopies(result, network);
    if (!result.intactConverged) {
        ac.verdict = "Not secure in AC: the dispatch has no power flow, even on the intact grid.";
    } else if (result.cancelled) {
        ac.notChecked.push_back(counted(result.contingencies - result.checked, "contingency", "contingencies") +
                                " that the AC check did not reach");
    }
    // AC has the last word, but takes back no alarm of the DC model.
    if (findings.severity != Severity::Alarm || ac.severity == Severity::Alarm) {
        findings.verdict = ac.verdict;
    } else {
        findings.verdict += " The AC check finds no limit broken.";
    }
    findings.severity = std::max(findings.severity, ac.severity);
    for (Figure& figure : ac.figures) {
        figure.label += " in AC";
    }
    for (Mark& each : ac.marks) {
        each.meaning += ", in AC";
    }
    append(findings.figures, ac.figures);
    append(findings.actions, ac.actions);
    append(findings.marks, ac.marks);
    append(findings.tables, ac.tables);
    append(findings.notChecked, ac.notChecked);
}

}  // namespace gridsplit
