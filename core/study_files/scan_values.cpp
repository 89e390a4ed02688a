#include "core/study_files/scan_values.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <unordered_set>

#include "core/base/wording.h"
#include "core/estimation/scan_scale.h"
#include "core/formats/table/ignored.h"
#include "core/formats/table/quality.h"
#include "core/formats/table/time_columns.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

void warnOfLeftOut(Scan& scan, const std::vector<const Reading*>& readings, std::string_view reason) {
    constexpr int kMostNamed = 8;
    if (readings.empty()) {
        return;
    }
    // The readings of a wide export share their line.
    const bool byId =
        scan.readings.size() > 1 && (readings[0]->line == 0 || scan.readings.front().line == scan.readings.back().line);
    std::string list = byId ? "" : readings.size() > 1 ? "lines " : "line ";
    for (int index = 0; index < std::min(count(readings), kMostNamed); ++index) {
        list +=
            (index > 0 ? ", " : "") + (byId ? inQuotes(readings[index]->id) : std::to_string(readings[index]->line));
    }
    scan.warnings.push_back(fmt::format("{}: left out {} {} ({}{}).", scan.name, counted(count(readings), "reading"),
                                        reason, list, count(readings) > kMostNamed ? " and more" : ""));
}

bool repeatsAMeter(const InputTable& table, const std::vector<int>& meterColumns) {
    std::unordered_set<std::string> seen;
    return std::ranges::any_of(table.rows(), [&](const InputRow& row) {
        std::string key;
        for (const int column : meterColumns) {
            key.append(row.text(column)).push_back('\n');
        }
        return !seen.insert(std::move(key)).second;
    });
}

}  // namespace

double valueIn(const InputRow& row, int column, bool isBreaker) {
    const std::string_view cell = row.text(column);
    if (isBreaker) {
        const auto says = [cell](std::initializer_list<std::string_view> words) {
            return std::ranges::any_of(words, [cell](std::string_view word) { return equalIgnoringCase(word, cell); });
        };
        if (const bool closed = says({"closed", "on", "true"}); closed || says({"open", "off", "false"})) {
            return closed ? 1 : 0;
        }
    }
    const double value = saysNoValue(cell) ? kUnknown : row.number(column);
    if (isBreaker && !std::isnan(value) && value != 0 && value != 1) {
        row.fail(fmt::format("a status is 1 for closed or 0 for open, and not {}", inQuotes(cell)));
    }
    return value;
}

TimedScan assembleScan(Scan scan, std::vector<Point> points, const Network& network) {
    TimedScan timed;
    scan.readings.reserve(points.size());
    for (Point& point : points) {
        if (!point.isBreaker) {
            scan.readings.push_back(std::move(point.meter));
        } else if (!std::isnan(point.meter.value) && !point.meter.markedBad) {
            timed.breakers.push_back({point.meter.branch, point.meter.value != 0});
        }
    }
    std::vector<const Reading*> empty;
    std::vector<const Reading*> bad;
    std::vector<const Reading*> outOfService;
    for (const Reading& reading : scan.readings) {
        if (!isUsable(reading, network)) {
            (reading.markedBad ? bad : std::isfinite(reading.value) ? outOfService : empty).push_back(&reading);
        }
    }
    warnOfLeftOut(scan, empty, "with an empty value");
    warnOfLeftOut(scan, bad, "whose quality is not good");
    warnOfLeftOut(scan, outOfService, "on equipment out of service");
    estimation::checkScale(scan, network);
    timed.scan = std::move(scan);
    return timed;
}

std::vector<RowsAtTime> rowsByTime(const std::vector<Timestamp>& times) {
    std::map<std::int64_t, RowsAtTime> groups;
    for (int row = 0; row < count(times); ++row) {
        RowsAtTime& group = groups[times[row].seconds];
        group.time = times[row];
        group.rows.push_back(row);
    }
    std::vector<RowsAtTime> scans;
    scans.reserve(groups.size());
    for (auto& [seconds, group] : groups) {
        scans.push_back(std::move(group));
    }
    return scans;
}

std::vector<RowsAtTime> partIntoScans(const InputTable& table, int firstTimeColumn,
                                      const std::vector<int>& meterColumns, std::vector<std::string>& warnings) {
    if (const TimeColumns times(table, firstTimeColumn); times.present() && repeatsAMeter(table, meterColumns)) {
        return rowsByTime(times.read(warnings));
    }
    std::vector<RowsAtTime> all(1);
    all[0].rows.resize(table.rows().size());
    std::iota(all[0].rows.begin(), all[0].rows.end(), 0);
    return all;
}

void reportIgnored(const InputTable& table, Scan& scan) {
    std::vector<int> marks = table.otherColumns();
    std::erase_if(marks, [&](int column) {
        return !hasWord(table.heading(column), {"quality", "status", "flag", "flags", "validity", "invalid", "bad",
                                                "good", "questionable", "suspect", "stale", "substituted"});
    });
    warnOfIgnored(table, scan.warnings);
    listAsNotChecked(table, marks, "marks of bad values", scan.notChecked);
}

}  // namespace gridsplit
