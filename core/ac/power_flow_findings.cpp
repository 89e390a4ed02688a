#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"
#include "core/ac/power_flow.h"
#include "core/base/wording.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

int alarmsIn(const Table& table) {
    return static_cast<int>(std::count_if(table.rows.begin(), table.rows.end(),
                                          [](const Row& row) { return row.severity == Severity::Alarm; }));
}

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
        const double loading = 100 * flow.mva() / rating;
        Row row{{branchLabel(network, index), flow.fromMw, flow.fromMvar, flow.fromMw + flow.toMw, flow.mva(), rating,
                 loading},
                {Kind::Branch, index}};
        if (ac::isOverloaded(flow.mva(), rating)) {
            row.severity = Severity::Alarm;
            marks.push_back({row.subject, row.severity, "Overloaded"});
        }
        urgency.push_back(std::isnan(loading) ? -1 : loading);
        table.rows.push_back(std::move(row));
    }
    sortRows(table, urgency);
    return table;
}

Table unitTable(const PowerFlowResult& result, const Network& network) {
    Table table{"generators", "Units", {{"Unit"}, {"Output", "MW"}, {"Output", "Mvar"}, {"State"}}, {}, true};
    for (int index = 0; index < count(result.generators); ++index) {
        const Generator& unit = network.generators[index];
        const UnitOutput& output = result.generators[index];
        Row row{{generatorLabel(network, index), output.mw, output.mvar, ""}, {Kind::Generator, index}};
        const auto notice = [&row](const char* state) {
            row.cells.back() = state;
            row.severity = Severity::Notice;
        };
        if (!network.isLive(unit)) {
            row.cells.back() = "Out of service";
        } else if (output.mw > unit.pMax + 0.05 || output.mw < unit.pMin - 0.05) {
            notice("Outside its MW limits");
        } else if (output.mvar > unit.qMax + 0.05 || output.mvar < unit.qMin - 0.05) {
            notice("Outside its Mvar limits");
        } else if (output.atReactiveLimit) {
            notice("At its Mvar limit");
        }
        table.rows.push_back(std::move(row));
    }
    std::stable_partition(table.rows.begin(), table.rows.end(),
                          [](const Row& row) { return row.severity != Severity::Normal; });
    return table;
}

}  // namespace

Findings findingsOf(const PowerFlowResult& result, const Network& network) {
    Findings findings{"AC power flow"};
    findings.tables.push_back(busTable(result, network, findings.marks));
    findings.tables.push_back(branchTable(result, network, findings.marks));
    findings.tables.push_back(unitTable(result, network));
    if (result.summary.status != Status::Solved) {
        findings.verdict = unsolvedVerdict(result.summary);
        findings.severity = Severity::Alarm;
        return findings;
    }

    const int voltages = alarmsIn(findings.tables[0]);
    const int overloads = alarmsIn(findings.tables[1]);
    const auto alarmIf = [](bool trouble) { return trouble ? Severity::Alarm : Severity::Normal; };
    findings.severity = alarmIf(voltages > 0 || overloads > 0 || result.unservedMw != 0);
    findings.verdict =
        voltages + overloads == 0
            ? "The power flow is solved, with every flow and voltage within its limits"
            : fmt::format("The power flow is solved, with {} and {} out of limits",
                          counted(overloads, "overloaded branch", "overloaded branches"), counted(voltages, "voltage"));
    if (result.unservedMw != 0) {
        findings.verdict += fmt::format("; {} MW of load has no source", formatNumber(result.unservedMw, 1));
    }
    findings.verdict += '.';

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
