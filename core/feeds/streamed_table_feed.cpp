// A long table is read a scan at a time. Each scan is a small table of its own, and while only its times and values
// differ from the last, only those are read.
#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include "core/feeds/row_groups.h"
#include "core/feeds/sources.h"
#include "core/formats/table/times.h"
#include "core/formats/text.h"

namespace gridsplit::feeds {
namespace {

constexpr int kScansTried = 3;
constexpr std::array kUnitHeadings{"unit", "units", "uom", "eng_units", "unit_of_measure"};

std::optional<Timestamp> isoTimeOf(std::string text) {
    std::erase(text, '"');
    const std::optional<SpeltTime> time = parseTime(trimmed(text));
    if (!time || !time->hasDate || time->monthOrDayFirst || time->yearInDoubt) {
        return std::nullopt;
    }
    const std::optional<std::int64_t> midnight = midnightOf(time->year, time->month, time->day);
    return midnight ? std::optional(dated(*midnight + time->seconds, time->offsetMinutes)) : std::nullopt;
}

class StreamedTableFeed : public Feed {
public:
    StreamedTableFeed(std::string path, Metering metering)
        : path_(std::move(path)),
          metering_(std::move(metering)),
          groups_(path_),
          valueColumn_(groups_.columnOf("value")) {}

    /// Reads the first few scans. Throws the fault of the first if all have one.
    bool suitsTheFile() {
        std::vector<RowGroups::Group> first;
        for (std::optional<RowGroups::Group> group;
             groups_.isUsable() && count(first) < kScansTried && (group = groups_.next());) {
            first.push_back(std::move(*group));
        }
        // With one row for each time and a column of values, the rows go by meter.
        if (first.empty() || !isoTimeOf(first[0].time) || (valueColumn_ >= 0 && first[0].size == 1)) {
            return false;
        }
        for (const RowGroups::Group& group : first) {
            ready_.push_back(read(group));
        }
        if (std::ranges::all_of(ready_, [](const FeedScan& scan) { return scan.scan.readings.empty(); })) {
            readInFull(first[0]);
        }
        return true;
    }

    bool isLive() const override { return false; }

    std::optional<FeedScan> next(std::stop_token stop) override {
        if (!ready_.empty()) {
            FeedScan scan = std::move(ready_.front());
            ready_.pop_front();
            return scan;
        }
        const std::optional<RowGroups::Group> group = stop.stop_requested() ? std::nullopt : groups_.next();
        return group ? std::optional(read(*group)) : std::nullopt;
    }

private:
    /// A row of the last scan that was read in full.
    struct KnownRow {
        std::string rest;  ///< Without its time, and without its value if it has a reading.
        int reading = -1;
    };

    FeedScan read(const RowGroups::Group& group) {
        const std::optional<Timestamp> time = isoTimeOf(group.time);
        try {
            if (!time) {
                throw InputError(path_, group.firstLine, inQuotes(group.time) + " is not a time");
            }
            std::optional<TimedScan> timed = readValues(group);
            if (!timed) {
                timed = readInFull(group);
                learn(group, *timed);
            }
            timed->time = time;
            return feedScanOf(std::move(*timed), {});
        } catch (const InputError& error) {
            FeedScan scan = unreadableScan(time ? time->label : asUtf8(group.time), error);
            scan.seconds = time ? std::optional(time->seconds) : std::nullopt;
            return scan;
        }
    }

    TimedScan readInFull(const RowGroups::Group& group) const {
        try {
            return metering_.open({path_, groups_.header() + '\n' + group.rows})->scanAt(0);
        } catch (const InputError& error) {
            throw InputError(path_, error.line() > 1 ? error.line() - 2 + group.firstLine : error.line(),
                             error.cause());
        }
    }

    /// The parts of a row before, between and after its time and its value.
    std::array<std::string_view, 3> around(std::string_view row, std::string_view value) const {
        const std::string_view time = groups_.cellOf(row, groups_.timeColumn());
        const auto [one, other] = std::minmax(time, value, [](auto a, auto b) { return a.begin() < b.begin(); });
        return {std::string_view(row.begin(), one.begin()),
                std::string_view(std::min(one.end(), other.begin()), other.begin()),
                std::string_view(other.end(), row.end())};
    }

    std::string_view valueOf(std::string_view row, const KnownRow& known) const {
        return known.reading >= 0 ? groups_.cellOf(row, valueColumn_) : row.substr(row.size());
    }

    /// Only where each value is its cell's number as it stands.
    void learn(const RowGroups::Group& group, const TimedScan& timed) {
        known_.clear();
        if (metering_.points || valueColumn_ < 0 ||
            std::ranges::any_of(kUnitHeadings, [&](auto heading) { return groups_.columnOf(heading) >= 0; })) {
            return;
        }
        const std::vector<Reading>& readings = timed.scan.readings;
        int reading = 0;
        for (std::string_view rest = group.rows; !rest.empty();) {
            const std::string_view row = takeLine(rest);
            KnownRow& known = known_.emplace_back();
            if (reading < count(readings) && readings[reading].line == count(known_) + 1) {
                known.reading =
                    parseNumber(groups_.cellOf(row, valueColumn_)) == readings[reading].value ? reading : -1;
                ++reading;
            }
            for (const std::string_view part : around(row, valueOf(row, known))) {
                known.rest += part;
            }
        }
        last_ = timed;
    }

    std::optional<TimedScan> readValues(const RowGroups::Group& group) {
        std::string_view rest = group.rows;
        for (const KnownRow& known : known_) {
            const std::string_view row = takeLine(rest);
            const std::string_view cell = valueOf(row, known);
            std::string_view expected = known.rest;
            for (const std::string_view part : around(row, cell)) {
                if (!expected.starts_with(part)) {
                    return std::nullopt;
                }
                expected.remove_prefix(part.size());
            }
            const std::optional<double> value = known.reading >= 0 ? parseNumber(cell) : 0;
            if (!expected.empty() || !value) {
                return std::nullopt;
            }
            if (known.reading >= 0) {
                last_.scan.readings[known.reading].value = *value;
            }
        }
        return rest.empty() ? std::optional(last_) : std::nullopt;
    }

    std::string path_;
    Metering metering_;
    RowGroups groups_;
    int valueColumn_;
    std::deque<FeedScan> ready_;
    std::vector<KnownRow> known_;
    TimedScan last_;
};

}  // namespace

std::unique_ptr<Feed> streamedTableFeed(const std::string& path, const Metering& metering) {
    auto feed = std::make_unique<StreamedTableFeed>(path, metering);
    return feed->suitsTheFile() ? std::move(feed) : nullptr;
}

}  // namespace gridsplit::feeds
