#include "core/monitor/shift.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/input.h"
#include "core/base/quoting.h"
#include "core/formats/table/times.h"
#include "core/monitor/alarm_log.h"

namespace gridsplit {
namespace {

constexpr std::int64_t kDay = 86'400;

struct Moment {
    std::int64_t seconds = 0;  ///< On its own clock: since 1970, or since midnight if it has no date.
    bool hasDate = false;
    std::optional<int> offsetMinutes;

    /// Clocks are compared as they read, unless both name their zone.
    std::int64_t minus(const Moment& other) const {
        return seconds - other.seconds -
               (offsetMinutes && other.offsetMinutes ? 60L * (*offsetMinutes - *other.offsetMinutes) : 0);
    }
};

std::optional<Moment> momentIn(std::string_view text) {
    const std::optional<SpeltTime> time = parseTime(text);
    if (!time || time->monthOrDayFirst || time->yearInDoubt) {
        return std::nullopt;
    }
    const std::optional<std::int64_t> midnight = time->hasDate ? midnightOf(time->year, time->month, time->day) : 0;
    return midnight ? std::optional(Moment{*midnight + time->seconds, time->hasDate, time->offsetMinutes})
                    : std::nullopt;
}

std::optional<Moment> endGivenAs(const std::string& text) {
    const std::optional<Moment> moment = momentIn(text);
    if (!moment && !text.empty()) {
        throw InputError(inQuotes(text) + " is not a time such as 2026-03-02 06:00, 2026-03-02 or 06:00");
    }
    return moment;
}

/// Puts a clock time on the day that makes it the last at or before `limit`.
void placeBefore(Moment& clock, const Moment& limit) {
    clock.seconds += (limit.seconds - clock.seconds) / kDay * kDay;
    clock.hasDate = true;
}

}  // namespace

MonitorResult shiftOf(const MonitorResult& result, const ShiftSpan& span) {
    std::optional<Moment> from = endGivenAs(span.from);
    std::optional<Moment> to = endGivenAs(span.to);
    if (to && to->hasDate && span.to.find(':') == std::string::npos) {
        to->seconds += kDay - 1;
    }
    const Moment newest = (result.scans.empty() ? std::nullopt : momentIn(monitoring::momentOf(result.scans.back())))
                              .value_or(Moment{kDay});
    if (from && !from->hasDate) {
        placeBefore(*from, to && to->hasDate ? *to : newest);
    }
    if (to && !to->hasDate) {
        placeBefore(*to, {from ? from->seconds + kDay : newest.seconds});
    }
    if (from && to && to->minus(*from) < 0) {
        throw InputError(fmt::format("the span ends at {}, before it begins at {}", span.to, span.from));
    }
    const auto liesOutside = [&](const std::string& first, const std::string& last) {
        const std::optional<Moment> begins = momentIn(first);
        const std::optional<Moment> ends = momentIn(last);
        return (from && ends && ends->minus(*from) < 0) || (to && begins && begins->minus(*to) > 0);
    };
    MonitorResult shift = result;
    shift.shift = span;
    std::erase_if(shift.scans, [&](const ScanResult& scan) {
        return liesOutside(monitoring::momentOf(scan), monitoring::momentOf(scan));
    });
    std::erase_if(shift.episodes,
                  [&](const AlarmEpisode& episode) { return liesOutside(episode.firstTime, episode.lastTime); });
    shift.tally = {.episodes = std::vector<int>(static_cast<size_t>(AlarmKind::Feed) + 1)};
    for (const ScanResult& scan : shift.scans) {
        monitoring::addToTally(scan, {}, shift.tally);
    }
    for (const AlarmEpisode& episode : shift.episodes) {
        ++shift.tally.episodes[static_cast<size_t>(episode.alarm.kind)];
    }
    if (!result.scans.empty() && result.scans[0].number > 1) {
        const std::string& oldest = monitoring::momentOf(result.scans[0]);
        if (!from || !liesOutside(oldest, oldest)) {
            shift.summary.notChecked.push_back(fmt::format("the scans before {}, which are no longer kept", oldest));
        }
    }
    return shift;
}

}  // namespace gridsplit
