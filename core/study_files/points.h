#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/estimation/scan.h"

namespace gridsplit {

/// What one id of a historian or a telemetry link stands for.
struct Point {
    Reading meter;           ///< Without a value; its sigma is in the unit of its kind.
    bool isBreaker = false;  ///< The status of `meter.branch`: 1 closed, 0 open.
    double unitSize = 1;     ///< One of the point's unit, in the unit of its kind.
    bool hasUnit = false;
    double scale = 1;            ///< From a raw value to the point's unit.
    std::optional<int> station;  ///< Where a telemetry link has it.
    std::optional<int> address;
};

struct PointList {
    std::string name;
    std::vector<Point> points;
    std::vector<std::string> warnings;
};

/// A table of `id,kind,bus,to_bus,circuit,sigma,unit,scale,station,address`. Throws InputError with the line.
PointList readPoints(const InputFile& file, const Network& network);

/// A row of that table as text, to be shown and edited. Without a kind, the id is not used.
struct PointRow {
    std::string id;
    std::string kind;
    std::string bus;
    std::string toBus;
    std::string circuit;
    std::string unit;
    std::string sigma;
    std::string scale;
};

/// The rows as the file has them; only the header is checked.
std::vector<PointRow> readPointRows(const InputFile& file);
/// The CSV text that readPoints() takes, with a line for each row that has a kind.
std::string writePoints(const std::vector<PointRow>& rows);

}  // namespace gridsplit
