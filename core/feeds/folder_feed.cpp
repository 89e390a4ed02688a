#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <utility>

#include "core/base/clock.h"
#include "core/base/median.h"
#include "core/base/wording.h"
#include "core/feeds/sources.h"
#include "core/formats/files.h"

namespace gridsplit::feeds {
namespace {

namespace fs = std::filesystem;

constexpr double kPollSeconds = 0.1;
// How long a file must have been left alone before it is read, and before a fault in it is believed.
constexpr double kQuietSeconds = 0.25;
constexpr double kPatienceSeconds = 2;
constexpr double kLateSteps = 3;
constexpr double kLeastLateSeconds = 5;
constexpr size_t kStepsRemembered = 9;

/// Drafts of writers and editors, and the truth beside a simulated scan, are no scans.
bool isScanName(const std::string& name) {
    const std::string ending = fileExtension(name);
    return !name.starts_with('.') && !name.starts_with('~') && !name.ends_with('~') && !name.ends_with(".truth.json") &&
           ending != ".tmp" && ending != ".part" && ending != ".filepart";
}

struct Stamp {
    std::uintmax_t bytes = 0;
    fs::file_time_type written;

    bool operator==(const Stamp&) const = default;
};

Stamp stampOf(const fs::path& file) {
    std::error_code error;
    return {fs::file_size(file, error), fs::last_write_time(file, error)};
}

class FolderFeed : public Feed {
public:
    FolderFeed(const std::string& path, Metering metering, std::optional<double> interval)
        : folder_(pathFromUtf8(path)), metering_(std::move(metering)), interval_(interval) {
        if (const std::string fault = list(); !fault.empty()) {
            throw InputError(path, 0, fault);
        }
    }

    bool isLive() const override { return false; }

    std::optional<FeedScan> next(std::stop_token stop) override {
        const Clock::time_point start = Clock::now();
        bool hasWaited = false;
        while (waiting_.empty()) {
            const std::string fault = list();
            if (!waiting_.empty()) {
                break;
            }
            const double usual =
                steps_.size() >= 2 ? median({steps_.begin(), steps_.end()}) : interval_.value_or(kInfinity);
            const bool isLate = secondsSince(start) > std::max(kLeastLateSeconds, kLateSteps * usual);
            if ((isLate || !fault.empty()) && !std::exchange(hasComplained_, true)) {
                return FeedScan{.time = localTimeNow(),
                                .faults = {fault.empty() ? fmt::format("No scan has come for {} s.",
                                                                       formatNumber(secondsSince(start), 0))
                                                         : "The feed is lost: " + fault + '.'}};
            }
            if (!sleepUntil(Clock::now() + durationOf(kPollSeconds), stop)) {
                return std::nullopt;
            }
            hasWaited = true;
        }
        if (hasWaited) {
            noteArrival();
        }
        const std::string name = std::move(waiting_.front());
        waiting_.pop_front();
        hasComplained_ = false;
        return read(name, stop);
    }

private:
    void noteArrival() {
        if (const std::optional<Clock::time_point> last = std::exchange(lastArrival_, Clock::now())) {
            steps_.push_back(secondsSince(*last));
        }
        if (steps_.size() > kStepsRemembered) {
            steps_.pop_front();
        }
    }

    /// Queues the files that are new, or written again. Returns the cause if the folder cannot be listed.
    std::string list() {
        std::error_code error;
        std::map<std::string, Stamp> present;
        for (fs::directory_iterator entry(folder_, error); !error && entry != fs::directory_iterator();
             entry.increment(error)) {
            std::error_code gone;
            if (std::string name = utf8FromPath(entry->path().filename());
                isScanName(name) && entry->is_regular_file(gone)) {
                present.emplace(std::move(name), stampOf(entry->path()));
            }
        }
        if (error) {
            return "the folder cannot be listed: " + error.message();
        }
        for (const auto& [name, stamp] : present) {
            if (const auto known = seen_.find(name); known == seen_.end() || known->second != stamp) {
                waiting_.push_back(name);
            }
        }
        seen_ = std::move(present);
        return {};
    }

    FeedScan readNow(const std::string& name) {
        try {
            InputFile file = readFile(utf8FromPath(folder_ / pathFromUtf8(name)));
            const bool endsInMidRow = !file.bytes.starts_with("PK") && !file.bytes.ends_with('\n') &&
                                      !file.bytes.ends_with('\r') && !file.bytes.ends_with('\0');
            const std::unique_ptr<ScanTable> table = metering_.open(file);
            FeedScan scan = feedScanOf(table->scanAt(table->size() - 1), fileStem(name));
            if (endsInMidRow && (lastEndedItsRow_ || scan.scan.readings.size() < lastSize_) &&
                !scan.scan.readings.empty()) {
                scan.faults.push_back(fmt::format("{} ends within a row, so it may be half written.", file.name));
                scan.scan.readings.back().markedBad = true;
            } else if (table->size() > 1) {
                scan.scan.notChecked.push_back("all but the latest scan of a file that holds several");
            }
            endsItsRow_ = !endsInMidRow;
            return scan;
        } catch (const InputError& error) {
            return unreadableScan(fileStem(name), error);
        }
    }

    std::optional<FeedScan> read(const std::string& name, const std::stop_token& stop) {
        const fs::path file = folder_ / pathFromUtf8(name);
        Clock::time_point changed = Clock::now();
        for (Stamp stamp = stampOf(file); true;) {
            // The file's own clock may be another machine's.
            const double age = std::chrono::duration<double>(
                                   fs::file_time_type::clock::now() -
                                   std::max(stamp.written, fs::file_time_type::clock::now() - std::chrono::hours(1)))
                                   .count();
            if (const double quiet = std::max(age, secondsSince(changed)); quiet >= kQuietSeconds) {
                FeedScan scan = readNow(name);
                const bool isWhole = scan.faults.empty() && scan.scan.readings.size() >= lastSize_;
                if (stampOf(file) == stamp && (isWhole || quiet >= kPatienceSeconds)) {
                    seen_[name] = stamp;
                    if (!scan.scan.readings.empty()) {
                        lastSize_ = scan.scan.readings.size();
                        lastEndedItsRow_ = endsItsRow_;
                    }
                    return scan;
                }
            }
            if (!sleepUntil(Clock::now() + durationOf(kPollSeconds), stop)) {
                return std::nullopt;
            }
            if (const Stamp now = stampOf(file); std::exchange(stamp, now) != now) {
                changed = Clock::now();
            }
        }
    }

    fs::path folder_;
    Metering metering_;
    std::optional<double> interval_;
    std::map<std::string, Stamp> seen_;  ///< Only files that are still there.
    std::deque<std::string> waiting_;
    std::deque<double> steps_;  ///< Seconds between the latest arrivals.
    std::optional<Clock::time_point> lastArrival_;
    size_t lastSize_ = 0;
    bool endsItsRow_ = false;
    bool lastEndedItsRow_ = false;
    bool hasComplained_ = false;
};

}  // namespace

std::unique_ptr<Feed> folderFeed(const std::string& path, const Metering& metering, std::optional<double> interval) {
    return std::make_unique<FolderFeed>(path, metering, interval);
}

}  // namespace gridsplit::feeds
