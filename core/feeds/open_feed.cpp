#include "core/feeds/open_feed.h"

#include <fmt/core.h>

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <utility>

#include "core/feeds/sources.h"
#include "core/formats/files.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace feeds {

bool sleepUntil(Clock::time_point time, const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_until(lock, stop, time, [] { return false; });
    return !stop.stop_requested();
}

FeedScan feedScanOf(TimedScan timed, const std::string& otherTime) {
    FeedScan scan{timed.time ? timed.time->label : otherTime, std::move(timed.scan), std::move(timed.breakers)};
    scan.seconds = timed.time ? std::optional(timed.time->seconds) : std::nullopt;
    if (scan.scan.readings.empty()) {
        scan.faults.push_back(fmt::format("The scan in {} has no readings.", scan.scan.name));
    }
    return scan;
}

FeedScan unreadableScan(std::string time, const InputError& error) {
    return {.time = std::move(time), .faults = {fmt::format("A scan cannot be read: {}.", error.what())}};
}

}  // namespace feeds

std::unique_ptr<Feed> openFeed(const std::string& source, const InputFile* points,
                               std::shared_ptr<const Network> network, std::optional<double> interval) {
    feeds::Metering metering{std::move(network)};
    if (points != nullptr) {
        metering.points = std::make_shared<PointList>(readPoints(*points, *metering.network));
    }
    if (lowerCase(source).starts_with("iec104:")) {
        return feeds::iec104Feed(source, metering, interval.value_or(1));
    }
    if (source.find("://") != std::string::npos) {
        throw InputError(source, 0, "a feed is a table, a folder or iec104://HOST:PORT");
    }
    std::error_code error;
    const bool isFolder = std::filesystem::is_directory(pathFromUtf8(source), error);
    return paced(isFolder ? feeds::folderFeed(source, metering, interval) : feeds::tableFeed(source, metering),
                 interval);
}

}  // namespace gridsplit
