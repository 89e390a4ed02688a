#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"
#include "core/ac/violations.h"
#include "core/base/wording.h"
#include "core/grid/controls.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

/// Highest `urgency` first, by the index of each row's subject.
void sortRows(Table& table, const std::vector<double>& urgency) {
    std::stable_sort(table.rows.begin(), table.rows.end(),
                     [&](const Row& a, const Row& b) { return urgency[a.subject.index] > urgency[b.subject.index]; });
}

Table busTable(const PowerFlowResult& result, const Network& network, std::vector<Mark>& marks) {
    Table table{"buses",
                "Bus voltages",
                {{"Bus"},
                 {"Voltage", "p.u.", 4},
                 {"Angle", "deg", 2},
                 {"Lowest", "p.u.", 2},
                 {"Highest", "p.u.", 2},
                 {"State"}}};
    std::vector<double> urgency;
    for (int index = 0; index < count(result.buses); ++index) {
        const Bus& bus = network.buses[index];
        const auto [vm, va] = result.buses[index];
        Row row{{busLabel(network, index), vm, va, bus.vmMin, bus.vmMax, ""}, {Kind::Bus, index}};
        urgency.push_back(std::isnan(vm) ? -kInfinity : std::max(vm - bus.vmMax, bus.vmMin - vm));
        if (!bus.inService()) {
            row.cells.back() = "Out of service";
        } else if (std::isnan(vm)) {
            row.cells.back() = "No voltage";
            row.severity = Severity::Notice;
            marks.push_back({row.subject, row.severity, "No voltage"});
        } else if (ac::isTooHigh(vm, bus) || ac::isTooLow(vm, bus)) {
            row.cells.back() = vm > bus.vmMax ? "High" : "Low";
            row.severity = Severity::Alarm;
            marks.push_back({row.subject, row.severity, "Voltage out of limits"});
        }
        table.rows.push_back(std::move(row));
    }
    sortRows(table, urgency);
    return table;
}

Table branchTable(const PowerFlowResult& result, const Network& network, std::vector<Mark>& marks) {
    Table table{"branches",
                "Branch flows",
                {{"Branch"},
                 {"Flow", "MW"},
                 {"Flow", "Mvar"},
                 {"Loss", "MW", 2},
                 {"Larger end", "MVA"},
                 {"Rating", "MVA"},
                 {"Loading", "%"}}};
    std::vector<double> urgency;
    for (int index = 0; index < count(result.branches); ++index) {
        const BranchFlow& flow = result.branches[index];
        const double rating = network.branches[index].rateA > 0 ? network.branches[index].rateA : kUnknown;
        const double carried = ac::ratedFlow(network, result, index);
        const double loading = 100 * carried / rating;
        Row row{{branchLabel(network, index), flow.fromMw, flow.fromMvar, flow.fromMw + flow.toMw, carried, rating,
                 loading},
                {Kind::Branch, index}};
        if (ac::isOverloaded(carried, rating)) {
            row.severity = Severity::Alarm;
            marks.push_back({row.subject, row.severity, "Overloaded"});
        }
        urgency.push_back(std::isnan(loading) ? -1 : loading);
        table.rows.push_back(std::move(row));
    }
    sortRows(table, urgency);
    return table;
}

Table unitTable(const PowerFlowResult& result, const Network& network, const std::vector<OutputViolation>& violations) {
    Table table{"generators", "Units", {{"Unit"}, {"Output", "MW"}, {"Output", "Mvar"}, {"State"}}, {}, true};
    for (int index = 0; index < count(result.generators); ++index) {
        const UnitOutput& output = result.generators[index];
        const char* state = !network.isLive(network.generators[index]) ? "Out of service"
                            : output.atReactiveLimit                   ? "At its Mvar limit"
                                                                       : "";
        table.rows.push_back({{generatorLabel(network, index), output.mw, output.mvar, state},
                              {Kind::Generator, index},
                              output.atReactiveLimit ? Severity::Notice : Severity::Normal});
    }
    for (const OutputViolation& violation : violations) {
        if (violation.subject.kind == Kind::Generator &&
            table.rows[violation.subject.index].severity != Severity::Alarm) {
            Row& row = table.rows[violation.subject.index];
            row.cells.back() = violation.isReactive ? "Outside its Mvar limits" : "Outside its MW limits";
            row.severity = Severity::Alarm;
            table.detail = false;
        }
    }
    std::ranges::stable_sort(table.rows, std::greater(), &Row::severity);
    return table;
}

Row rowOf(const ControlMove& move, const Network& network) {
    if (move.kind == ControlMove::Kind::TapChanger) {
        const TapChanger& changer = network.tapChangers[move.index];
        const auto numberOf = [&](double position) {
            return static_cast<std::int64_t>(position) + changer.firstNumber;
        };
        return {{tapChangerLabel(network, move.index), "Position", numberOf(move.before), numberOf(move.after)},
                {Kind::Branch, changer.branch}};
    }
    if (move.kind == ControlMove::Kind::Shunt) {
        const Shunt& shunt = network.shunts[move.index];
        const auto mvarOf = [&](double position) { return shunt.steps[static_cast<size_t>(position)].mvar; };
        return {{shuntLabel(network, move.index), "Mvar at 1 p.u.", mvarOf(move.before), mvarOf(move.after)},
                {Kind::Bus, shunt.bus}};
    }
    const bool isUnit = move.kind == ControlMove::Kind::UnitSetPoint;
    return {{isUnit ? generatorLabel(network, move.index) : dcLineLabel(network, move.index), "Terminal voltage (p.u.)",
             move.before, move.after},
            {isUnit ? Kind::Generator : Kind::DcLine, move.index}};
}

Table controlTable(const PowerFlowResult& result, const Network& network) {
    Table table{"controls", "Controls that moved", {{"Control"}, {"Setting"}, {"Before", "", -5}, {"After", "", -5}}};
    for (const ControlMove& move : result.controlMoves) {
        table.rows.push_back(rowOf(move, network));
    }
    return table;
}

}  // namespace

Findings findingsOf(const PowerFlowResult& result, const Network& network) {
    Findings findings{"AC power flow"};
    const StateViolations violations = violationsOf(result, network);
    findings.tables.push_back(busTable(result, network, findings.marks));
    findings.tables.push_back(branchTable(result, network, findings.marks));
    findings.tables.push_back(unitTable(result, network, violations.outputs));
    if (!result.controlMoves.empty()) {
        findings.tables.push_back(controlTable(result, network));
    }
    if (result.summary.status != Status::Solved) {
        findings.verdict = unsolvedVerdict(result.summary);
        findings.severity = Severity::Alarm;
        return findings;
    }
    for (const OutputViolation& violation : violations.outputs) {
        findings.marks.push_back({violation.subject, Severity::Alarm, "Outside its limits"});
    }

    const int voltages = count(violations.voltages);
    const int overloads = count(violations.overloads);
    const auto alarmIf = [](bool trouble) { return trouble ? Severity::Alarm : Severity::Normal; };
    findings.severity = alarmIf(violations.any());
    findings.verdict = violations.any() ? fmt::format("Limits are broken: {}.", clauseOf(violations, network))
                                        : "Every flow, voltage and unit of the intact grid is within its limits in AC; "
                                          "no contingency was checked.";

    double lowest = kUnknown;
    double highest = kUnknown;
    for (const BusVoltage& voltage : result.buses) {
        lowest = std::fmin(lowest, voltage.vm);
        highest = std::fmax(highest, voltage.vm);
    }
    findings.figures = {{"Losses", formatNumber(result.lossesMw, result.lossesMw < 10 ? 3 : 1) + " MW"},
                        {"Voltages", fmt::format("{:.3f} to {:.3f} p.u.", lowest, highest), alarmIf(voltages > 0)},
                        {"Overloaded branches", formatNumber(overloads, 0), alarmIf(overloads > 0)}};
    return findings;
}

}  // namespace gridsplit
