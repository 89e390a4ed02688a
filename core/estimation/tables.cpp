#include "core/estimation/tables.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/grid/labels.h"

namespace gridsplit::estimation {
namespace {

using Kind = Subject::Kind;

std::string stateOf(const ReadingEstimate& entry, const Network& network, bool scored) {
    if (entry.flagged) {
        return !scored ? "False" : entry.trueError != 0 ? "False: hit" : "False alarm";
    }
    if (!entry.used) {
        return entry.reading.markedBad            ? "Marked bad"
               : std::isnan(entry.reading.value)  ? "No value"
               : isUsable(entry.reading, network) ? "Not used"
                                                  : "Out of service";
    }
    if (isMissed(entry)) {
        return "False: missed";
    }
    return entry.ambiguous ? "Critical; may be the false one" : entry.critical ? "Critical" : "Good";
}

Table readingTable(const EstimateResult& result, const Network& network, std::string id, std::string title,
                   const std::function<bool(const ReadingEstimate&)>& belongs) {
    Table table{std::move(id),
                std::move(title),
                {{"Id"},
                 {"Reading"},
                 {"Value", "", 3},
                 {"Estimate", "", 3},
                 {"Error", "", 3},
                 {"Unit"},
                 {"Normalised residual", "", 1},
                 {"State"}}};
    if (result.score) {
        table.columns.push_back({"True error", "", 3});
    }
    std::vector<std::pair<double, int>> order;
    for (int index = 0; index < count(result.readings); ++index) {
        if (const ReadingEstimate& entry = result.readings[index]; belongs(entry)) {
            order.emplace_back(std::isnan(entry.normalisedResidual) ? 1 : -std::abs(entry.normalisedResidual), index);
        }
    }
    std::sort(order.begin(), order.end());
    table.rows.reserve(order.size());
    for (const auto& [size, index] : order) {
        const ReadingEstimate& entry = result.readings[index];
        const Reading& reading = entry.reading;
        Row& row = table.rows.emplace_back();
        row.subject = {Kind::Reading, index};
        row.severity = entry.flagged                       ? Severity::Alarm
                       : entry.critical || isMissed(entry) ? Severity::Notice
                                                           : Severity::Normal;
        row.cells.reserve(table.columns.size());
        row.cells.emplace_back(reading.id);
        row.cells.emplace_back(readingLabel(reading, network));
        row.cells.insert(row.cells.end(), {reading.value, entry.estimated, reading.value - entry.estimated});
        row.cells.emplace_back(std::string(unitOf(reading.kind)));
        row.cells.emplace_back(entry.normalisedResidual);
        row.cells.emplace_back(stateOf(entry, network, result.score.has_value()));
        if (result.score) {
            row.cells.emplace_back(entry.trueError != 0 ? entry.trueError : kUnknown);
        }
    }
    return table;
}

Table overloadTable(const Condition& condition, const Network& network) {
    Table table{"overloads", "Overloads", {{"Branch"}, {"Flow", "MVA"}, {"Rating", "MVA"}, {"Loading", "%"}}};
    for (const auto& [branch, mva, rating] : condition.overloads) {
        table.rows.push_back(
            {{branchLabel(network, branch), mva, rating, 100 * mva / rating}, {Kind::Branch, branch}, Severity::Alarm});
    }
    return table;
}

Table voltageTable(const Condition& condition, const Network& network) {
    Table table{
        "voltages", "Voltages out of limits", {{"Bus"}, {"Voltage", "p.u.", 4}, {"Limit", "p.u.", 3}, {"State"}}};
    for (const auto& [bus, vm, limit] : condition.voltages) {
        table.rows.push_back(
            {{busLabel(network, bus), vm, limit, vm > limit ? "High" : "Low"}, {Kind::Bus, bus}, Severity::Alarm});
    }
    return table;
}

Table unobservableTable(const EstimateResult& result, const Network& network, const Condition& condition) {
    Table table{
        "unobservable",
        "Unobservable buses",
        {{"Bus"}, {"Area"}, {"Lacks"}, {"Local voltage", "p.u.", 4}, {"Local angle", "deg", 2}, {"Counted from"}}};
    for (const int bus : condition.unobservable) {
        const BusEstimate& entry = result.buses[bus];
        const bool local = entry.localReference >= 0;
        table.rows.push_back({{busLabel(network, bus), std::int64_t{entry.area},
                               local ? "A tie to the other angles" : "Readings that fix its voltage", entry.localVm,
                               entry.localVaDeg, local ? busLabel(network, entry.localReference) : ""},
                              {Kind::Bus, bus},
                              Severity::Notice});
    }
    return table;
}

Table busTable(const EstimateResult& result, const Network& network, const Condition& condition) {
    Table table{"buses",
                "Estimated voltages",
                {{"Bus"}, {"Area"}, {"Voltage", "p.u.", 4}, {"Angle", "deg", 2}, {"State"}},
                {},
                true};
    for (int bus = 0; bus < count(result.buses); ++bus) {
        const BusEstimate& entry = result.buses[bus];
        table.rows.push_back({{busLabel(network, bus), std::int64_t{entry.area}, entry.vm, entry.vaDeg,
                               network.buses[bus].inService() ? "" : "Out of service"},
                              {Kind::Bus, bus}});
    }
    const auto mark = [&table](int bus, const char* state, Severity severity) {
        table.rows[bus].cells.back() = state;
        table.rows[bus].severity = severity;
    };
    for (const int bus : condition.unobservable) {
        mark(bus, "Unobservable", Severity::Notice);
    }
    for (const int bus : condition.deadBuses) {
        mark(bus, "No source", network.buses[bus].loadMw > 0 ? Severity::Alarm : Severity::Normal);
    }
    for (const auto& [bus, vm, limit] : condition.voltages) {
        mark(bus, vm > limit ? "High" : "Low", Severity::Alarm);
    }
    for (int bus = 0; bus < count(result.buses); ++bus) {
        if (result.buses[bus].flagged) {
            mark(bus, "False data", Severity::Alarm);
        }
    }
    std::ranges::stable_sort(table.rows, std::greater(), &Row::severity);
    return table;
}

}  // namespace

bool isMissed(const ReadingEstimate& entry) {
    return entry.used && !entry.flagged && entry.trueError != 0;
}

std::vector<Table> tablesOf(const EstimateResult& result, const Network& network, const Condition& condition) {
    std::vector<Table> tables;
    const auto add = [&tables](Table table) {
        if (tables.empty() || !table.rows.empty()) {
            tables.push_back(std::move(table));
        }
    };
    add(readingTable(result, network, "false_readings", "False readings", &ReadingEstimate::flagged));
    add(overloadTable(condition, network));
    add(voltageTable(condition, network));
    add(readingTable(result, network, "missed", "Missed false readings", isMissed));
    add(unobservableTable(result, network, condition));
    add(readingTable(result, network, "critical", "Critical readings", &ReadingEstimate::critical));
    add(busTable(result, network, condition));
    Table all = readingTable(result, network, "readings", "All readings", [](const ReadingEstimate&) { return true; });
    all.detail = true;
    add(std::move(all));
    return tables;
}

}  // namespace gridsplit::estimation
