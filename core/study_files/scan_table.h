#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/formats/table.h"
#include "core/grid/breaker.h"
#include "core/study_files/points.h"

namespace gridsplit {

/// What a table holds for one time.
struct TimedScan {
    Scan scan;
    std::vector<BreakerStatus> breakers;
    std::optional<Timestamp> time;  ///< Unset where the table is a single scan.
};

/// A table of one scan or of several, in one of three layouts:
///
/// - a row for each reading, with its kind and place;
/// - with points, a row for each `id` and `value`;
/// - with points, a historian's wide export: a row for each time, and a column for each id.
///
/// In the first two, the rows are parted by their time once a meter comes at more than one. The network and the points
/// must outlive it. Every fault is an InputError.
class ScanTable {
public:
    virtual ~ScanTable() = default;

    static std::unique_ptr<ScanTable> open(const InputFile& file, const Network& network,
                                           const PointList* points = nullptr);

    /// At least 1.
    virtual int size() const = 0;
    /// In the order of time. With points, every scan has a reading for each point in their order.
    virtual TimedScan scanAt(int index) const = 0;
    virtual std::optional<Timestamp> timeAt(int index) const = 0;
};

/// The latest scan of a table, through the table `points` unless that is null, and with a warning where it has several.
/// A breaker that differs from the case is listed as not checked.
Scan readLatestScan(const InputFile& file, const Network& network, const InputFile* points);

/// The ids of an export's values, as written: the headings of a wide one, else the tags of its rows.
std::vector<std::string> idsOfExport(const InputFile& file);

}  // namespace gridsplit
