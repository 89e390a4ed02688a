#include <algorithm>
#include <cmath>
#include <functional>

#include "core/grid/change.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"
#include "core/schedule/planned_outages.h"
#include "core/schedule/presentation.h"

namespace gridsplit::scheduling {
namespace {

using Kind = Subject::Kind;

/// Past this size, a table with a column for each period would cost every run time and memory that few need.
constexpr size_t kMostCells = 1'000'000;

Table periodsTable(const ScheduleResult& result, const Totals& totals) {
    Table table{"periods", "Periods", {{"Period", "", 0}, {"Time"}}};
    for (int t = 0; t < result.periods(); ++t) {
        table.rows.push_back({{std::int64_t{t + 1}, result.times[t]}});
    }
    const auto add = [&](const Column& column, const PerPeriod& values) {
        if (!values.empty()) {
            table.columns.push_back(column);
            for (int t = 0; t < result.periods(); ++t) {
                table.rows[t].cells.emplace_back(values[t]);
            }
        }
    };
    add({"Fixed load", "MW"}, result.loadMw);
    add({"Flexible load", "MW"}, totals.flexibleLoad);
    add({"Generation", "MW"}, totals.generation);
    add({"Charging", "MW"}, totals.charge);
    add({"Discharging", "MW"}, totals.discharge);
    add({"Curtailed", "MW"}, totals.curtailed);
    add({"Not served", "MW"}, totals.unserved);
    add({"Energy price", "$/MWh", 2}, totals.energyPrice);
    add({"Lowest price", "$/MWh", 2}, totals.lowestPrice);
    add({"Highest price", "$/MWh", 2}, totals.highestPrice);
    for (const PeriodLimit& limit : result.violated) {
        table.rows[limit.period].severity = Severity::Alarm;
    }
    for (const PeriodImbalance& imbalance : result.imbalances) {
        table.rows[imbalance.period].severity = Severity::Alarm;
    }
    return table;
}

Table limitsTable(const ScheduleResult& result, const Network& network) {
    Table table{"limits",
                "Overloads, congestion",
                {{"Branch"},
                 {"Time"},
                 {"State"},
                 {"Flow", "MW"},
                 {"Limit", "MW"},
                 {"Overload", "MW"},
                 {"Shadow price", "$/MWh", 2}}};
    const auto add = [&](const std::vector<PeriodLimit>& limits, const char* state, Severity severity) {
        for (const PeriodLimit& limit : limits) {
            table.rows.push_back({{limitLabel(network, limit.branch, limit.interfaceIndex), result.times[limit.period],
                                   state, limit.flowMw, limit.ratingMw, limit.overloadMw, limit.shadowPrice},
                                  {Kind::Branch, limit.branch},
                                  severity});
            if (result.security != Security::None) {
                std::vector<Cell>& cells = table.rows.back().cells;
                cells.insert(cells.begin() + 2,
                             limit.contingency < 0 ? "(intact grid)" : result.contingencies[limit.contingency].name);
            }
        }
    };
    if (result.security != Security::None) {
        table.columns.insert(table.columns.begin() + 2, Column{"After the loss of"});
    }
    std::vector<PeriodLimit> binding = result.binding;
    std::ranges::stable_sort(binding, std::greater{}, &PeriodLimit::shadowPrice);
    add(result.violated, "Overloaded", Severity::Alarm);
    add(binding, "At its limit", Severity::Notice);
    return table;
}

Table imbalancesTable(const ScheduleResult& result) {
    Table table{
        "imbalances", "Reserve lacking", {{"After the loss of"}, {"Time"}, {"Load shed", "MW"}, {"Surplus", "MW"}}};
    for (const auto& [period, contingency, shedMw, surplusMw] : result.imbalances) {
        table.rows.push_back(
            {{result.contingencies[contingency].name, result.times[period], shedMw, surplusMw}, {}, Severity::Alarm});
    }
    return table;
}

Table plannedTable(const ScheduleResult& result, const Network& network) {
    Table table{"planned_outages", "Planned outages", {{"Outage"}, {"First period"}, {"Last period"}, {"Name"}}};
    for (const PlannedOutage& outage : result.plannedOutages) {
        table.rows.push_back({{describeOutage(outage, network), result.times[outage.firstPeriod],
                               result.times[outage.lastPeriod], outage.name},
                              outage.subject});
    }
    return table;
}

Cell energyCell(const PerPeriod& mw, const ScheduleResult& result) {
    return mw.empty() ? Cell() : Cell(energyOf(mw, result));
}

void worstFirst(Table& table) {
    std::ranges::stable_sort(table.rows, std::greater{}, &Row::severity);
}

Table devicesTable(const ScheduleResult& result, const Network& network) {
    Table table{"devices",
                "Storage and flexible load",
                {{"Device"},
                 {"Kind"},
                 {"Bus"},
                 {"Takes", "MWh"},
                 {"Gives", "MWh"},
                 {"Not served", "MWh"},
                 {"Net payment", "$", 0}}};
    for (int d = 0; d < count(result.devices); ++d) {
        const DeviceSchedule& device = result.devices[d];
        double taken = 0;
        double given = 0;
        double payment = 0;
        for (int t = 0; t < result.periods(); ++t) {
            const double mwh = device.pMw[t] * result.stepHours;
            (mwh > 0 ? given : taken) += std::abs(mwh);
            payment -= mwh * result.buses[device.bus].lmp[t];
        }
        table.rows.push_back({{device.name, device.kind, busLabel(network, device.bus), taken, given,
                               energyCell(device.unservedMw, result), payment},
                              {Kind::Device, d},
                              noticeIf(energyOf(device.unservedMw, result) > kVisibleMw)});
    }
    worstFirst(table);
    return table;
}

Table unitsTable(const ScheduleResult& result, const Network& network) {
    Table table{
        "units", "Units", {{"Unit"}, {"Energy", "MWh"}, {"Lowest", "MW"}, {"Highest", "MW"}, {"Curtailed", "MWh"}}};
    for (int g = 0; g < count(result.generators); ++g) {
        const UnitSchedule& unit = result.generators[g];
        const auto [lowest, highest] = std::ranges::minmax(unit.pMw);
        const PerPeriod curtailed = unit.curtailedMw();
        if (network.isLive(network.generators[g])) {
            table.rows.push_back({{generatorLabel(network, g), energyOf(unit.pMw, result), lowest, highest,
                                   energyCell(curtailed, result)},
                                  {Kind::Generator, g},
                                  noticeIf(energyOf(curtailed, result) > kVisibleMw)});
        }
    }
    std::ranges::stable_sort(table.rows, std::greater{}, [](const Row& row) { return std::get<double>(row.cells[1]); });
    worstFirst(table);
    return table;
}

/// One row for each element, and one column for each period.
class TimeTables {
public:
    TimeTables(const ScheduleResult& result, const Network& network) : result_(result), network_(network) {}

    void addTo(std::vector<Table>& tables, size_t mostCells) const {
        const auto add = [&](Table table, int decimals, Kind kind, const auto& items, auto part) {
            if (items.size() * result_.periods() <= mostCells) {
                for (std::string& label : periodLabels(result_)) {
                    table.columns.push_back({std::move(label), "", decimals});
                }
                for (int index = 0; index < count(items); ++index) {
                    addRow(table, {kind, index}, std::invoke(part, items[index]));
                }
            } else {
                table.rows = {
                    {{std::string("Too large to list here. The workbook (.xlsx) and the JSON hold it all.")}}};
            }
            table.detail = true;
            tables.push_back(std::move(table));
        };
        add({"unit_mw", "Unit output (MW)", {{"Unit"}}}, 1, Kind::Generator, result_.generators, &UnitSchedule::pMw);
        add({"device_mw", "Device injection (MW)", {{"Device"}}}, 1, Kind::Device, result_.devices,
            &DeviceSchedule::pMw);
        add({"storage_mwh", "Stored energy (MWh)", {{"Device"}}}, 1, Kind::Device, result_.devices,
            &DeviceSchedule::levelMwh);
        add({"dc_line_mw", "DC transfers (MW)", {{"DC line"}}}, 1, Kind::DcLine, result_.dcLineMw, std::identity{});
        add({"flow_mw", "Flows (MW)", {{"Branch"}}}, 1, Kind::Branch, result_.branchFlowMw, std::identity{});
        add({"interface_mw", "Interfaces (MW)", {{"Interface"}}}, 1, Kind::Interface, result_.interfaceMw,
            std::identity{});
        add({"lmp", "Prices ($/MWh)", {{"Bus"}}}, 2, Kind::Bus, result_.buses, &BusSchedule::lmp);
        add({"angle_deg", "Angles (degrees)", {{"Bus"}}}, 2, Kind::Bus, result_.buses, &BusSchedule::angleDeg);
    }

private:
    std::string label(Subject subject) const {
        switch (subject.kind) {
            case Kind::Generator:
                return generatorLabel(network_, subject.index);
            case Kind::Device:
                return result_.devices[subject.index].name;
            case Kind::DcLine:
                return dcLineLabel(network_, subject.index);
            case Kind::Interface:
                return interfaceLabel(network_, subject.index);
            case Kind::Branch:
                return branchLabel(network_, subject.index);
            default:
                return busLabel(network_, subject.index);
        }
    }

    void addRow(Table& table, Subject subject, const PerPeriod& values) const {
        if (!values.empty()) {
            Row& row = table.rows.emplace_back(Row{{label(subject)}, subject});
            row.cells.insert(row.cells.end(), values.begin(), values.end());
        }
    }

    const ScheduleResult& result_;
    const Network& network_;
};

}  // namespace

std::vector<Table> tablesOf(const ScheduleResult& result, const Network& network, const Totals& totals) {
    std::vector<Table> tables = {periodsTable(result, totals),  limitsTable(result, network),
                                 imbalancesTable(result),       plannedTable(result, network),
                                 devicesTable(result, network), unitsTable(result, network)};
    TimeTables(result, network).addTo(tables, kMostCells);
    std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
    return tables;
}

std::vector<Table> wholeTimeTables(const ScheduleResult& result, const Network& network) {
    std::vector<Table> tables;
    TimeTables(result, network).addTo(tables, SIZE_MAX);
    return tables;
}

}  // namespace gridsplit::scheduling
