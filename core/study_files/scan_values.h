#pragma once

#include <string>
#include <vector>

#include "core/study_files/scan_table.h"

namespace gridsplit {

// What the layouts of a scan share.

/// A point's cell: unknown where the cell says that there is no value, and 1 or 0 for a breaker's words.
double valueIn(const InputRow& row, int column, bool isBreaker);

/// Parts the readings from the breakers, warns of those that are left out, and checks the scale of the rest.
/// Each point's meter holds its value.
TimedScan assembleScan(Scan scan, std::vector<Point> points, const Network& network);

/// The rows of each time, in the order of time.
struct RowsAtTime {
    std::optional<Timestamp> time;
    std::vector<int> rows;
};
std::vector<RowsAtTime> rowsByTime(const std::vector<Timestamp>& times);

/// `meterColumns` tell the meters apart. All rows are one scan unless a meter comes at two times.
std::vector<RowsAtTime> partIntoScans(const InputTable& table, int firstTimeColumn,
                                      const std::vector<int>& meterColumns, std::vector<std::string>& warnings);

/// Warns of the other columns and sheets, and lists as not checked those that may mark values as bad.
void reportIgnored(const InputTable& table, Scan& scan);

std::unique_ptr<ScanTable> openReadingRows(const InputFile& file, const Network& network);
std::unique_ptr<ScanTable> openExport(const InputFile& file, const Network& network, const PointList& points);

}  // namespace gridsplit
