#include "core/formats/table/time_columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/formats/table/ignored.h"
#include "core/formats/table/times.h"
#include "core/formats/text.h"

namespace gridsplit {
namespace {

using Seconds = std::int64_t;

constexpr Seconds kHour = 3600;
constexpr Seconds kDay = 24 * kHour;
/// Days of hours, and of 30, 15, 10, 5 and 1 minutes.
constexpr std::array kUsualPeriodsADay = {24, 48, 96, 144, 288, 1440};

int integerWithin(const InputTable& table, const InputRow& row, int column, int least, int most) {
    const int value = row.integer(column);
    if (value < least || value > most) {
        row.fail(fmt::format("{} is {}; it must lie from {} to {}", table.heading(column), value, least, most));
    }
    return value;
}

/// "15 min" or "h", in seconds.
std::optional<Seconds> lengthOf(std::string_view text) {
    double amount = 1;
    const char* end = text.empty() ? nullptr : scanNumber(text.data(), text.data() + text.size(), amount);
    const std::optional<MeasureUnit> unit = parseUnit(text.substr(end == nullptr ? 0 : end - text.data()));
    const double seconds = unit && unit->dimension == Dimension::Time ? amount * unit->factor * kHour : 0;
    return seconds >= 1 && seconds <= kDay ? std::optional<Seconds>(std::llround(seconds)) : std::nullopt;
}

}  // namespace

std::vector<InputColumn> TimeColumns::after(std::vector<InputColumn> columns) {
    constexpr auto kOptional = InputColumn::Optional;
    columns.insert(columns.end(), {InputColumn::inAnyUnit("time", kOptional, {"timestamp", "datetime", "date/time"}),
                                   {"date"},
                                   {"year"},
                                   {"month"},
                                   {"day"},
                                   InputColumn::inAnyUnit("period", kOptional, {"interval", "settlement_period"}),
                                   InputColumn::inAnyUnit("hour", kOptional, {"hour_ending", "he"}),
                                   InputColumn::inAnyUnit("minute")});
    return columns;
}

bool TimeColumns::present() const {
    return has(Time) || hasDays() || has(Hour);
}

bool TimeColumns::byPeriod() const {
    return !has(Time) && !has(Hour) && has(Period) && hasDays();
}

std::vector<Timestamp> TimeColumns::days() const {
    if (has(Date)) {
        return table_.times(first_ + Date);
    }
    std::vector<Timestamp> days;
    for (const InputRow& row : table_.rows()) {
        const int year = integerWithin(table_, row, first_ + Year, 1900, 2200);
        const int month = integerWithin(table_, row, first_ + Month, 1, 12);
        const int day = integerWithin(table_, row, first_ + Day, 1, 31);
        const std::optional<Seconds> midnight = midnightOf(year, month, day);
        if (!midnight) {
            row.fail(fmt::format("the date {}-{:02}-{:02} does not exist", year, month, day));
        }
        days.push_back(dated(*midnight));
    }
    return days;
}

// The highest period tells how many a day has. Days of 25, 50 or 100 are those of a clock change.
std::vector<Seconds> TimeColumns::secondsOfPeriods(const std::vector<Timestamp>& days,
                                                   std::vector<std::string>& warnings) const {
    std::vector<Seconds> periods;
    for (const InputRow& row : table_.rows()) {
        periods.push_back(integerWithin(table_, row, first_ + Period, 0, kDay));
    }
    const auto [lowest, highest] = std::ranges::minmax(periods);
    const Seconds first = std::min<Seconds>(lowest, 1);
    const Seconds perDay = highest - first + 1;
    const bool usual = std::ranges::find(kUsualPeriodsADay, perDay) != kUsualPeriodsADay.end();
    const bool passesMidnight = days.front().seconds != days.back().seconds;
    std::optional<Seconds> length = lengthOf(table_.unitText(first_ + Period));
    if (!length && (usual || (passesMidnight && kDay % perDay == 0 && perDay != 25 && perDay != 50 && perDay != 100))) {
        length = kDay / perDay;
    } else if (!length && perDay < 24 && !passesMidnight) {
        length = kHour;
        warnings.push_back(fmt::format(
            R"x({} has part of one day, and its periods are taken for hours. A heading such as "period (15 min)" says otherwise.)x",
            table_.name()));
    }
    if (!length) {
        table_.fail(fmt::format(
            R"x(the periods run to {}, which does not tell their length; give it in the heading, as in "period (15 min)")x",
            highest));
    }
    std::ranges::transform(periods, periods.begin(), [&](Seconds period) { return (period - first) * *length; });
    return periods;
}

// Hours that run to 24 name the end of their period.
std::vector<Seconds> TimeColumns::secondsOfHours() const {
    std::vector<Seconds> seconds;
    for (const InputRow& row : table_.rows()) {
        const bool isClock = row.text(first_ + Hour).find(':') != std::string_view::npos;
        seconds.push_back((isClock ? speltTimeIn(table_, row, first_ + Hour).seconds
                                   : kHour * integerWithin(table_, row, first_ + Hour, 0, 24)) +
                          (has(Minute) ? 60 * integerWithin(table_, row, first_ + Minute, 0, 60) : 0));
    }
    const auto [earliest, latest] = std::ranges::minmax(seconds);
    if (earliest >= kHour && (latest >= kDay || hasWord(table_.writtenHeading(first_ + Hour), {"ending", "he"}))) {
        std::ranges::transform(seconds, seconds.begin(), [](Seconds end) { return end - kHour; });
    }
    return seconds;
}

std::vector<Timestamp> TimeColumns::read(std::vector<std::string>& warnings) const {
    if (!present()) {
        table_.fail(R"(the header has no column "time", nor "date", nor "year", "month" and "day")");
    }
    const std::vector<InputRow>& rows = table_.rows();
    if (rows.empty() || !hasDays()) {
        return table_.times(first_ + (has(Time) ? Time : Hour));
    }
    std::vector<Seconds> sinceMidnight(rows.size());
    std::vector<std::optional<int>> offsets(rows.size());
    if (has(Time)) {
        std::vector<Timestamp> own = table_.times(first_ + Time);
        constexpr Seconds kLongestUndated = 80'000 * kHour;
        const bool countsOn = !parseTime(rows.back().text(first_ + Time)) && own.back().seconds > kDay;
        if (std::abs(own[0].seconds) > kLongestUndated || countsOn) {
            return own;
        }
        for (std::size_t i = 0; i < rows.size(); ++i) {
            const std::optional<SpeltTime> clock = parseTime(rows[i].text(first_ + Time));
            sinceMidnight[i] = clock ? clock->seconds : own[i].seconds;
            offsets[i] = clock ? clock->offsetMinutes : std::nullopt;
        }
    }
    std::vector<Timestamp> times = days();
    if (!has(Time)) {
        // A date that comes with its clock time needs no more.
        const bool wholeDays = std::ranges::all_of(times, [](const Timestamp& day) { return day.seconds % kDay == 0; });
        if (!wholeDays || (!has(Hour) && !has(Period))) {
            return times;
        }
        sinceMidnight = has(Hour) ? secondsOfHours() : secondsOfPeriods(times, warnings);
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        // A date whose day and month are in doubt keeps the file's spelling.
        const bool asWritten = times[i].label != dated(times[i].seconds).label;
        const std::string label = times[i].label + " " + undated(sinceMidnight[i]).label;
        times[i] = dated(times[i].seconds + sinceMidnight[i], offsets[i]);
        times[i].label = asWritten ? label : times[i].label;
    }
    return times;
}

}  // namespace gridsplit
