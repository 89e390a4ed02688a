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
        return std::isnan(entry.reading.value)    ? "No value"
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

Table blindTable(const EstimateResult& result, const Network& network) {
    Table table{
        "unobservable",
        "Unobservable buses",
        {{"Bus"}, {"Area"}, {"Lacks"}, {"Local voltage", "p.u.", 4}, {"Local angle", "deg", 2}, {"Counted from"}}};
    for (int bus = 0; bus < count(result.buses); ++bus) {
        if (const BusEstimate& entry = result.buses[bus]; isBlind(result, network, bus)) {
            const bool local = entry.localReference >= 0;
            table.rows.push_back({{busLabel(network, bus), std::int64_t{entry.area},
                                   local ? "A tie to the other angles" : "Readings that fix its voltage", entry.localVm,
                                   entry.localVaDeg, local ? busLabel(network, entry.localReference) : ""},
                                  {Kind::Bus, bus},
                                  Severity::Notice});
        }
    }
    return table;
}

Table busTable(const EstimateResult& result, const Network& network) {
    Table table{"buses",
                "Estimated voltages",
                {{"Bus"}, {"Area"}, {"Voltage", "p.u.", 4}, {"Angle", "deg", 2}, {"State"}},
                {},
                true};
    for (int bus = 0; bus < count(result.buses); ++bus) {
        const BusEstimate& entry = result.buses[bus];
        const bool blind = isBlind(result, network, bus);
        const char* state = entry.flagged      ? "False data"
                            : blind            ? "Unobservable"
                            : entry.observable ? ""
                                               : "Out of service";
        table.rows.push_back({{busLabel(network, bus), std::int64_t{entry.area}, entry.vm, entry.vaDeg, state},
                              {Kind::Bus, bus},
                              entry.flagged ? Severity::Alarm
                              : blind       ? Severity::Notice
                                            : Severity::Normal});
    }
    std::ranges::stable_sort(table.rows, std::greater(), &Row::severity);
    return table;
}

}  // namespace

bool isBlind(const EstimateResult& result, const Network& network, int bus) {
    return network.buses[bus].inService() && !result.buses[bus].observable;
}

bool isMissed(const ReadingEstimate& entry) {
    return entry.used && !entry.flagged && entry.trueError != 0;
}

std::vector<Table> tablesOf(const EstimateResult& result, const Network& network) {
    std::vector<Table> tables;
    const auto add = [&tables](Table table) {
        if (tables.empty() || !table.rows.empty()) {
            tables.push_back(std::move(table));
        }
    };
    add(readingTable(result, network, "false_readings", "False readings", &ReadingEstimate::flagged));
    add(readingTable(result, network, "missed", "Missed false readings", isMissed));
    add(blindTable(result, network));
    add(readingTable(result, network, "critical", "Critical readings", &ReadingEstimate::critical));
    add(busTable(result, network));
    Table all = readingTable(result, network, "readings", "All readings", [](const ReadingEstimate&) { return true; });
    all.detail = true;
    add(std::move(all));
    return tables;
}

}  // namespace gridsplit::estimation
