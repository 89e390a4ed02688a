#include "core/study_files/points.h"

#include <fmt/core.h>

#include <unordered_map>

#include "core/formats/csv.h"
#include "core/formats/names.h"
#include "core/formats/table/ignored.h"
#include "core/formats/text.h"
#include "core/study_files/meter_columns.h"

namespace gridsplit {
namespace {

using Meters = MeterColumns;

enum { kScale = Meters::kCount, kStation, kAddress };

/// `station` and `address` belong to a telemetry link, and mean nothing to a table.
std::vector<InputColumn> pointColumns() {
    return Meters::before(InputColumn::Required, InputColumn::Required,
                          {{"scale"},
                           {"station", InputColumn::Optional, {"common_address"}},
                           {"address", InputColumn::Optional, {"ioa"}}});
}

}  // namespace

PointList readPoints(const InputFile& file, const Network& network) {
    const InputTable table(file, pointColumns(), {"point"});
    if (table.rows().empty()) {
        table.fail("there are no points below the header");
    }
    const Meters meters(table, network);
    PointList list{table.name()};
    std::unordered_map<std::string, int> lines;
    for (const InputRow& row : table.rows()) {
        if (!row.has(Meters::kId)) {
            row.fail("id is empty, but must name a column or a tag of the scans");
        }
        if (const auto [known, isNew] = lines.emplace(foldedName(row.text(Meters::kId)), row.line()); !isNew) {
            row.fail(fmt::format("the id {} is on line {} too", inQuotes(row.text(Meters::kId)), known->second));
        }
        Point& point = list.points.emplace_back(meters.pointOf(row));
        point.scale = row.number(kScale, 1);
        if (point.scale == 0) {
            row.fail("scale is 0, so every value would read as 0");
        }
        if (row.has(kStation) || row.has(kAddress)) {
            point.station = row.integer(kStation);
            point.address = row.integer(kAddress);
        }
    }
    warnOfIgnored(table, list.warnings);
    return list;
}

std::vector<PointRow> readPointRows(const InputFile& file) {
    const InputTable table(file, pointColumns(), {"point"});
    if (!table.unitText(Meters::kSigma).empty()) {
        table.fail("a table whose sigmas have a unit of their own cannot be edited here");
    }
    std::vector<PointRow> rows;
    for (const InputRow& row : table.rows()) {
        const auto text = [&row](int column) { return std::string(row.has(column) ? row.text(column) : ""); };
        // The table knows its decimal mark, and the text alone would not.
        const auto figure = [&row](int column) { return csvNumber(row.number(column, kUnknown)); };
        rows.push_back({text(Meters::kId), lowerCase(text(Meters::kKind)), text(Meters::kBus), text(Meters::kToBus),
                        text(Meters::kCircuit), text(Meters::kUnit), figure(Meters::kSigma), figure(kScale)});
    }
    return rows;
}

std::string writePoints(const std::vector<PointRow>& rows) {
    std::string text = "id,kind,bus,to_bus,circuit,unit,sigma,scale\n";
    const auto figure = [](const std::string& cell) { return parseNumber(cell) ? cell : csvText(cell); };
    for (const PointRow& row : rows) {
        if (!row.kind.empty()) {
            text += fmt::format("{},{},{},{},{},{},{},{}\n", csvText(row.id), csvText(row.kind), csvText(row.bus),
                                csvText(row.toBus), csvText(row.circuit), csvText(row.unit), figure(row.sigma),
                                figure(row.scale));
        }
    }
    return text;
}

}  // namespace gridsplit
