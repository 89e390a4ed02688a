#include "core/formats/table/times.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>

#include "core/formats/table/numerals.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

namespace chrono = std::chrono;
using Seconds = std::int64_t;

constexpr Seconds kHour = 3600;
constexpr Seconds kDay = 24 * kHour;

std::string clockLabel(Seconds seconds) {
    const std::string label = fmt::format("{:02}:{:02}", seconds / kHour, seconds / 60 % 60);
    return seconds % 60 == 0 ? label : fmt::format("{}:{:02}", label, seconds % 60);
}

std::string offsetLabel(const std::optional<int>& minutes) {
    return minutes ? (*minutes < 0 ? "-" : "+") + clockLabel(60 * std::abs(*minutes)) : "";
}

/// 2026030122, 202603012215 or 20260301221500.
std::optional<Seconds> fromPackedDigits(std::string_view digits) {
    if ((digits.size() != 10 && digits.size() != 12 && digits.size() != 14) || !std::ranges::all_of(digits, isDigit)) {
        return std::nullopt;
    }
    const auto part = [&](std::size_t at, std::size_t size = 2) {
        return at < digits.size() ? static_cast<int>(parseNumber(digits.substr(at, size)).value_or(0)) : 0;
    };
    const std::optional<Seconds> midnight = midnightOf(part(0, 4), part(4), part(6));
    const Seconds clock = kHour * part(8) + 60 * part(10) + part(12);
    return midnight && clock <= kDay && part(10) < 60 && part(12) < 60 ? std::optional(*midnight + clock)
                                                                       : std::nullopt;
}

std::vector<Timestamp> fromPackedDigits(const std::vector<InputRow>& rows, int column) {
    std::vector<Timestamp> times;
    for (const InputRow& row : rows) {
        const std::optional<Seconds> seconds = fromPackedDigits(row.text(column));
        if (!seconds) {
            row.fail(fmt::format(
                "the first time reads as year, month, day and hour, but {} does not; write them as 2024-03-31 14:30",
                inQuotes(row.text(column))));
        }
        times.push_back(dated(*seconds));
    }
    return times;
}

/// Time elapsed in the heading's unit, else in hours; a spreadsheet's day numbers; or seconds or milliseconds since
/// 1970, as the first cell suggests.
std::vector<Timestamp> fromNumbers(const std::vector<InputRow>& rows, int column, std::string_view unitText) {
    const std::optional<MeasureUnit> unit = parseUnit(unitText);
    const bool hasUnit = unit && unit->dimension == Dimension::Time;
    const double first = rows[0].number(column);
    const bool dayNumbers = !hasUnit && first >= 20'000 && first < 80'000;
    const bool sinceEpoch = first >= 1e8;
    if (!unitText.empty() && !hasUnit && !dayNumbers && !sinceEpoch) {
        rows[0].fail(
            fmt::format("the times are plain numbers in {}, which is none of h, min and s", inQuotes(unitText)));
    }
    const double scale = first >= 1e11 ? 1e-3 : hasUnit && !sinceEpoch ? unit->factor : 1;
    std::vector<Timestamp> times;
    for (const InputRow& row : rows) {
        const double number = row.number(column) * scale;
        if (number < 0 || number > (sinceEpoch ? 1e10 : 80'000)) {
            row.fail(
                fmt::format("the time {} is out of range; write it as 2024-03-31 14:30", inQuotes(row.text(column))));
        }
        // Day numbers and hours are cut to a few decimals, so they are good to the minute.
        constexpr double kDayNumberOf1970 = 25'569;
        const Seconds seconds = 60 * std::llround(dayNumbers ? (number - kDayNumberOf1970) * 24 * 60 : number * 60);
        times.push_back(sinceEpoch   ? dated(std::llround(number), 0)
                        : dayNumbers ? dated(seconds)
                                     : undated(scale < 1 ? std::llround(number * kHour) : seconds));
    }
    const Seconds step = times.size() > 1 ? times[1].seconds - times[0].seconds : kHour;
    if (!hasUnit && !dayNumbers && !sinceEpoch && step > 0 && (step < 5 * 60 || step >= 5 * kHour)) {
        rows[1].fail(
            "a plain number is read as hours, but these look like minutes or shares of a day; write them as 14:30");
    }
    return times;
}

std::vector<Timestamp> fromClocks(const std::vector<SpeltTime>& spelt) {
    std::vector<Timestamp> times;
    Seconds midnight = 0;
    for (std::size_t i = 0; i < spelt.size(); ++i) {
        // A small step back is disorder, which the caller should see.
        midnight += i > 0 && spelt[i - 1].seconds - spelt[i].seconds >= kDay / 2 ? kDay : 0;
        times.push_back({midnight + spelt[i].seconds - 60 * spelt[i].offsetMinutes.value_or(0),
                         clockLabel(spelt[i].seconds) + offsetLabel(spelt[i].offsetMinutes)});
    }
    return times;
}

/// Stops before the first date that the calendar lacks.
std::vector<Timestamp> fromDates(const std::vector<SpeltTime>& spelt, bool dayFirst) {
    std::vector<Timestamp> times;
    for (const SpeltTime& time : spelt) {
        const bool swap = time.monthOrDayFirst && dayFirst;
        const std::optional<Seconds> midnight =
            midnightOf(time.year, swap ? time.day : time.month, swap ? time.month : time.day);
        if (!midnight) {
            break;
        }
        times.push_back(dated(*midnight + time.seconds, time.offsetMinutes));
    }
    return times;
}

Seconds longestStep(const std::vector<Timestamp>& times) {
    Seconds longest = 0;
    for (std::size_t i = 1; i < times.size(); ++i) {
        longest = std::max(longest, std::abs(times[i].seconds - times[i - 1].seconds));
    }
    return longest;
}

std::vector<Timestamp> settleDates(const std::vector<SpeltTime>& spelt, const std::vector<InputRow>& rows, int column) {
    std::vector<Timestamp> times = fromDates(spelt, false);
    std::vector<Timestamp> other = fromDates(spelt, true);
    // Read the wrong way round, a date either does not exist or leaps a month at midnight.
    if (other.size() > times.size() || (other.size() == times.size() && longestStep(other) < longestStep(times))) {
        std::swap(times, other);
    }
    if (times.size() < rows.size()) {
        const InputRow& row = rows[times.size()];
        row.fail(
            fmt::format("the date {} does not exist, or has its day and month in another order than the rows above",
                        inQuotes(row.text(column))));
    }
    // Where both orders give the same steps the study is the same, and the labels claim no more than the file does.
    const bool unsettled = other.size() == times.size() && longestStep(other) == longestStep(times);
    for (std::size_t i = 0; i < times.size(); ++i) {
        if (spelt[i].yearInDoubt || (unsettled && other[i].seconds != times[i].seconds)) {
            times[i].label = rows[i].text(column);
        }
    }
    return times;
}

}  // namespace

Timestamp dated(Seconds local, const std::optional<int>& offsetMinutes) {
    const auto days = chrono::floor<chrono::days>(chrono::seconds(local));
    const chrono::year_month_day date{chrono::sys_days(days)};
    return {local - 60 * offsetMinutes.value_or(0),
            fmt::format("{:04}-{:02}-{:02} {}{}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                        static_cast<unsigned>(date.day()), clockLabel(local - days.count() * kDay),
                        offsetLabel(offsetMinutes))};
}

Timestamp undated(Seconds seconds) {
    return {seconds, clockLabel(seconds)};
}

std::optional<Seconds> midnightOf(int year, int month, int day) {
    const chrono::year_month_day date{chrono::year(year), chrono::month(month), chrono::day(day)};
    return year >= 1900 && year <= 2200 && date.ok()
               ? std::optional(chrono::sys_days(date).time_since_epoch().count() * kDay)
               : std::nullopt;
}

SpeltTime speltTimeIn(const InputTable& table, const InputRow& row, int column) {
    const std::optional<SpeltTime> time = parseTime(row.text(column));
    if (!time) {
        row.fail(fmt::format(
            "{} is {}, which is not a time; write it as 2024-03-31 14:30, with an offset such as +02:00 if need be",
            table.heading(column), row.has(column) ? inQuotes(row.text(column)) : "empty"));
    }
    return *time;
}

std::vector<Timestamp> InputTable::times(int column) const {
    if (rows_.empty()) {
        return {};
    }
    if (const std::string_view first = rows_[0].text(column); !parseTime(first) && parseNumeral(first, '.')) {
        // As seconds since 1970, such ten digits would lie in the 2030s.
        return fromPackedDigits(first) ? fromPackedDigits(rows_, column) : fromNumbers(rows_, column, unitText(column));
    }
    std::vector<SpeltTime> spelt;
    for (const InputRow& row : rows_) {
        const SpeltTime& time = spelt.emplace_back(speltTimeIn(*this, row, column));
        if (time.hasDate != spelt[0].hasDate) {
            row.fail("some times have a date and some do not");
        }
        if (time.offsetMinutes.has_value() != spelt[0].offsetMinutes.has_value()) {
            row.fail("some times have an offset from UTC and some do not");
        }
    }
    return spelt[0].hasDate ? settleDates(spelt, rows_, column) : fromClocks(spelt);
}

}  // namespace gridsplit
