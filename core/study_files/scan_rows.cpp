// Scans with a row for each reading, which gives its kind and its place.
#include <algorithm>
#include <exception>

#include "core/base/parallel.h"
#include "core/formats/table/quality.h"
#include "core/formats/table/time_columns.h"
#include "core/study_files/meter_columns.h"
#include "core/study_files/scan_values.h"

namespace gridsplit {
namespace {

using Meters = MeterColumns;

enum { kValue = Meters::kCount, kQuality, kFirstTime };

class ReadingRows : public ScanTable {
public:
    ReadingRows(const InputFile& file, const Network& network)
        : network_(network),
          table_(file,
                 TimeColumns::after(
                     Meters::before(InputColumn::Optional, InputColumn::Required,
                                    {InputColumn::inAnyUnit("value", InputColumn::Required), qualityColumn()})),
                 {"scan", "measure", "reading"}),
          meters_(table_, network, kValue),
          quality_(table_, kQuality),
          blank_{table_.name()} {
        reportIgnored(table_, blank_);
        scans_ = partIntoScans(table_, kFirstTime,
                               {Meters::kId, Meters::kKind, Meters::kBus, Meters::kToBus, Meters::kCircuit},
                               blank_.warnings);
    }

    int size() const override { return count(scans_); }
    std::optional<Timestamp> timeAt(int index) const override { return scans_[index].time; }

    // In batches side by side. Of several faults, the first in the file is the one thrown.
    TimedScan scanAt(int index) const override {
        constexpr int kBatch = 1024;
        const std::vector<int>& rows = scans_[index].rows;
        std::vector<Point> points(rows.size());
        std::vector<std::exception_ptr> faults((rows.size() + kBatch - 1) / kBatch);
        parallelFor(count(faults), [&](int batch) {
            try {
                for (int at = batch * kBatch; at < std::min(count(rows), (batch + 1) * kBatch); ++at) {
                    points[at] = readingOf(table_.rows()[rows[at]]);
                }
            } catch (const InputError&) {
                faults[batch] = std::current_exception();
            }
        });
        for (const std::exception_ptr& fault : faults) {
            if (fault) {
                std::rethrow_exception(fault);
            }
        }
        TimedScan timed = assembleScan(blank_, std::move(points), network_);
        timed.time = scans_[index].time;
        return timed;
    }

private:
    Point readingOf(const InputRow& row) const {
        const bool good = quality_.isGood(row);
        Point point = meters_.pointOf(row, !good || saysNoValue(row.text(kValue)));
        point.meter.markedBad = !good;
        point.meter.value = valueIn(row, kValue, point.isBreaker) * point.unitSize;
        return point;
    }

    const Network& network_;
    InputTable table_;
    Meters meters_;
    QualityMarks quality_;
    Scan blank_;  ///< What every scan of the table starts as.
    std::vector<RowsAtTime> scans_;
};

}  // namespace

std::unique_ptr<ScanTable> openReadingRows(const InputFile& file, const Network& network) {
    return std::make_unique<ReadingRows>(file, network);
}

}  // namespace gridsplit
