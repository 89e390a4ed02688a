#pragma once

#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/monitor/snapshot.h"
#include "core/store/store.h"

namespace gridsplit {

struct TrendPoint {
    int scan = 0;
    double value = kUnknown;
};

/// The scans and alarms of one stored monitor, which may still be running. Like a Store, it is for one thread at a
/// time, and every failure is a StoreError. Store::load() gives the whole run, with its kept scans and episodes.
class ScanArchive {
public:
    /// `network` is the run's. Without it, the run's case is read when it is first needed.
    ScanArchive(std::string store, RunId run, std::shared_ptr<const Network> network = {});
    ScanArchive(ScanArchive&&) noexcept;
    ScanArchive& operator=(ScanArchive&&) noexcept;
    ~ScanArchive();

    // Both fail for a scan that is not kept.
    ScanResult scan(int number);
    Snapshot snapshot(int number);

    /// Over the kept scans. Of more than `mostPoints`, evenly spaced ones that end with the last.
    std::vector<TrendPoint> trend(const TrendedValue& value, int mostPoints = 2000);

    /// Oldest first.
    std::vector<AlarmEpisode> episodes();
    /// Marks these episodes as seen now, and returns that time. One that is acknowledged already stays as it is.
    /// Fails, and changes nothing, for a number that is not kept.
    std::string acknowledge(std::span<const int> episodes, const std::string& note = {});

private:
    class Reader;
    std::unique_ptr<Reader> reader_;
};

}  // namespace gridsplit
