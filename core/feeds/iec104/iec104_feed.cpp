#include <fmt/core.h>

#include <algorithm>
#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>
#include <utility>

#include "core/base/clock.h"
#include "core/base/quoting.h"
#include "core/feeds/iec104/link.h"
#include "core/feeds/sources.h"
#include "core/study_files/scan_values.h"

namespace gridsplit::feeds {
namespace {

constexpr int kLastStation = 65534;
constexpr int kLastAddress = (1 << 24) - 1;
constexpr double kFirstRetrySeconds = 0.5;
constexpr double kLongestRetrySeconds = 4;
constexpr double kFirstScanSeconds = 5;
constexpr size_t kMostFaults = 3;  ///< In one scan.

using Place = std::pair<int, int>;

std::map<Place, int> placesOf(const PointList& list) {
    std::map<Place, int> places;
    for (const Point& point : list.points) {
        const Place place{point.station.value_or(0), point.address.value_or(-1)};
        if (place.first < 1 || place.first > kLastStation || place.second < 0 || place.second > kLastAddress) {
            throw InputError(
                list.name, point.meter.line,
                "a point of an IEC 104 link needs a station from 1 to 65534, and an address from 0 to 16777215");
        }
        if (const auto [known, isNew] = places.emplace(place, count(places)); !isNew) {
            throw InputError(
                list.name, point.meter.line,
                fmt::format("this station and address are on line {} too", list.points[known->second].meter.line));
        }
    }
    return places;
}

class Iec104Feed : public Feed {
public:
    Iec104Feed(const std::string& address, Metering metering, double interval)
        : name_(address),
          endpoint_(iec104::endpointOf(address)),
          metering_(std::move(metering)),
          places_(placesOf(*metering_.points)),
          interval_(durationOf(interval)),
          values_(places_.size()),
          link_([this](const std::stop_token& stop) { keepConnected(stop); }) {}

    bool isLive() const override { return true; }

    std::optional<FeedScan> next(std::stop_token stop) override {
        if (!sleepUntil(due_, stop)) {
            return std::nullopt;
        }
        std::unique_lock lock(mutex_);
        if (std::exchange(isFirst_, false)) {
            changed_.wait_for(lock, stop, durationOf(kFirstScanSeconds), [this] { return isUp_ || !faults_.empty(); });
            due_ = Clock::now();
        }
        due_ = std::max(due_ + interval_, Clock::now());
        std::vector<std::string> faults = std::exchange(faults_, {});
        const std::vector<Value> values = isUp_ ? values_ : std::vector<Value>();
        if (!isUp_ && faults.empty()) {
            faults.push_back(whyDown_);
        }
        lock.unlock();
        if (stop.stop_requested()) {
            return std::nullopt;
        }
        FeedScan scan = values.empty() ? FeedScan{localTimeNow()} : scanOf(values);
        scan.faults.insert(scan.faults.end(), faults.begin(), faults.end());
        return scan;
    }

private:
    struct Value {
        double raw = kUnknown;
        bool isGood = true;
    };

    FeedScan scanOf(const std::vector<Value>& values) const {
        std::vector<Point> points = metering_.points->points;
        for (int index = 0; index < count(points); ++index) {
            Point& point = points[index];
            point.meter.value = values[index].raw * point.scale * point.unitSize;
            point.meter.markedBad = !values[index].isGood;
            point.meter.line = 0;
        }
        try {
            return feedScanOf(
                assembleScan({name_, {}, metering_.points->warnings}, std::move(points), *metering_.network),
                localTimeNow());
        } catch (const InputError& error) {
            return unreadableScan(localTimeNow(), error);
        }
    }

    void noteFault(const std::string& text) {
        if (faults_.size() < kMostFaults && std::ranges::count(faults_, text) == 0) {
            faults_.push_back(text);
        }
        changed_.notify_all();
    }

    void keepConnected(const std::stop_token& stop) {
        std::set<int> stations;
        for (const auto& [place, index] : places_) {
            stations.insert(place.first);
        }
        const iec104::Session::Listener listener{
            [this](int station, const iec104::PointValue& value) {
                if (const auto known = places_.find({station, value.address}); known != places_.end()) {
                    const std::scoped_lock lock(mutex_);
                    values_[known->second] = {value.value, value.isGood};
                }
            },
            [this](const std::string& cause) {
                const std::scoped_lock lock(mutex_);
                noteFault(fmt::format("On {}, {}.", name_, cause));
            }};
        double pause = kFirstRetrySeconds;
        const auto onInterrogated = [&] {
            const std::scoped_lock lock(mutex_);
            isUp_ = true;
            pause = kFirstRetrySeconds;
            changed_.notify_all();
        };
        do {
            const std::string cause = iec104::holdConnection(endpoint_, stations, listener, onInterrogated, stop);
            const std::scoped_lock lock(mutex_);
            whyDown_ = fmt::format("There is no connection to {}: {}. It is tried again.", name_, cause);
            noteFault(whyDown_);
            isUp_ = false;
            std::ranges::fill(values_, Value());
        } while (sleepUntil(Clock::now() + durationOf(std::exchange(pause, std::min(2 * pause, kLongestRetrySeconds))),
                            stop));
    }

    const std::string name_;
    const iec104::Endpoint endpoint_;
    const Metering metering_;
    const std::map<Place, int> places_;
    const Clock::duration interval_;
    Clock::time_point due_ = Clock::now();
    bool isFirst_ = true;

    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::vector<Value> values_;
    std::vector<std::string> faults_;  ///< Since the last scan.
    bool isUp_ = false;
    std::string whyDown_ = fmt::format("{} has not yet answered the interrogation.", name_);
    std::jthread link_;  ///< Last, so that it ends first.
};

}  // namespace

std::unique_ptr<Feed> iec104Feed(const std::string& address, const Metering& metering, double interval) {
    if (!metering.points) {
        throw InputError(address, 0, "an IEC 104 feed needs --points, with each reading's station and address");
    }
    return std::make_unique<Iec104Feed>(address, metering, interval);
}

}  // namespace gridsplit::feeds
