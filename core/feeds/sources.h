#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>

#include "core/monitor/feed.h"
#include "core/study_files/scan_table.h"

namespace gridsplit::feeds {

using Clock = std::chrono::steady_clock;

inline Clock::duration durationOf(double seconds) {
    return std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
}

/// False if it was stopped.
bool sleepUntil(Clock::time_point time, const std::stop_token& stop);

/// What turns a source's values into readings.
struct Metering {
    std::shared_ptr<const Network> network;
    std::shared_ptr<const PointList> points;  ///< May be null.

    std::unique_ptr<ScanTable> open(const InputFile& file) const {
        return ScanTable::open(file, *network, points.get());
    }
};

/// `otherTime` stands in where the table gives none.
FeedScan feedScanOf(TimedScan timed, const std::string& otherTime);
FeedScan unreadableScan(std::string time, const InputError& error);

// A file of each name has these.

std::unique_ptr<Feed> tableFeed(const std::string& path, const Metering& metering);
/// Reads a scan at a time. Null for a file that is not a plain CSV with an ISO time in one column, in the order of
/// time.
std::unique_ptr<Feed> streamedTableFeed(const std::string& path, const Metering& metering);
std::unique_ptr<Feed> folderFeed(const std::string& path, const Metering& metering, std::optional<double> interval);
std::unique_ptr<Feed> iec104Feed(const std::string& address, const Metering& metering, double interval);

}  // namespace gridsplit::feeds
