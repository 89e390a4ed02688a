#include "core/monitor/alarm_log.h"

#include <algorithm>
#include <cmath>

#include "core/formats/table/dates.h"

namespace gridsplit::monitoring {
namespace {

constexpr size_t kKinds = static_cast<size_t>(AlarmKind::Feed) + 1;

bool overlap(const std::vector<int>& one, const std::vector<int>& other) {
    return std::ranges::find_first_of(one, other) != one.end();
}

bool isSame(const Alarm& one, const Alarm& other) {
    return one.kind == other.kind && one.buses == other.buses && one.branches == other.branches;
}

/// False readings and attacks waver at their edges, and so does the alarm that stands for many elements.
bool isAlike(const Alarm& one, const Alarm& other) {
    if (one.kind == AlarmKind::Voltage && other.kind == one.kind && isMarginal(one) && isMarginal(other)) {
        return true;
    }
    const auto isOfOutputs = [](const Alarm& alarm) {
        return alarm.kind == AlarmKind::Overload && alarm.branches.empty();
    };
    if (isOfOutputs(one) && isOfOutputs(other)) {
        return true;
    }
    // The element that a contingency troubles most may change from scan to scan.
    if (std::ranges::find_first_of(one.contingencies, other.contingencies) != one.contingencies.end()) {
        return true;
    }
    const auto isOfMany = [](const Alarm& alarm) { return alarm.buses.size() + alarm.branches.size() > 1; };
    const bool wavers = one.kind == AlarmKind::FalseData || one.kind == AlarmKind::StealthAttack ||
                        (one.kind != AlarmKind::Topology && isOfMany(one) && isOfMany(other));
    return one.kind == other.kind && wavers &&
           (overlap(one.buses, other.buses) || overlap(one.branches, other.branches));
}

double sizeOf(const Alarm& alarm) {
    return std::fmax(alarm.excess, std::fmax(alarm.sizeMw, alarm.sizeMvar));
}

bool canClear(const ScanResult& scan, AlarmKind kind) {
    return kind == AlarmKind::Feed ||
           (scan.status == Status::Solved && (kind != AlarmKind::Insecure || scan.insecureContingencies));
}

}  // namespace

bool isMarginal(const Alarm& alarm) {
    constexpr double kVoltageShare = 0.002;
    constexpr double kRatingShare = 0.01;
    return alarm.excess < (alarm.kind == AlarmKind::Voltage ? kVoltageShare : kRatingShare);
}

const std::string& momentOf(const ScanResult& scan) {
    const std::optional<SpeltTime> time = parseTime(scan.time);
    return time && time->hasDate ? scan.time : scan.received;
}

std::vector<AlarmEpisode> AlarmLog::note(ScanResult& scan) {
    std::erase_if(open_, [&](const AlarmEpisode& episode) {
        return !episode.active &&
               episode.lastScan + (isMarginal(episode.alarm) ? kMarginalLapse : kLapse) < scan.number;
    });
    const auto claim = [&](Alarm& alarm, AlarmEpisode& episode) {
        alarm.episode = episode.number;
        if (!(sizeOf(alarm) < sizeOf(episode.alarm)) || episode.scans == 0) {
            episode.alarm = alarm;
        }
        episode.lastScan = scan.number;
        episode.lastTime = momentOf(scan);
        episode.active = true;
        ++episode.scans;
    };
    for (const auto matches : {isSame, isAlike}) {
        for (Alarm& alarm : scan.alarms) {
            const auto found = std::ranges::find_if(open_, [&](const AlarmEpisode& episode) {
                // What comes back as more than marginal is news, and must be acknowledged anew.
                const bool goesOn = episode.active || episode.lastScan + kLapse >= scan.number || isMarginal(alarm);
                return episode.lastScan < scan.number && goesOn && matches(episode.alarm, alarm);
            });
            if (alarm.episode == 0 && found != open_.end()) {
                claim(alarm, *found);
            }
        }
    }
    for (Alarm& alarm : scan.alarms) {
        if (alarm.episode == 0) {
            claim(alarm, open_.emplace_back(AlarmEpisode{
                             .number = ++episodes_, .firstScan = scan.number, .firstTime = momentOf(scan)}));
        }
    }
    std::vector<AlarmEpisode> touched;
    for (AlarmEpisode& episode : open_) {
        const bool clears = episode.active && episode.lastScan < scan.number && canClear(scan, episode.alarm.kind);
        episode.active = episode.active && !clears;
        if (clears || episode.lastScan == scan.number) {
            touched.push_back(episode);
        }
    }
    return touched;
}

void addToTally(const ScanResult& scan, const std::vector<AlarmEpisode>& touched, MonitorTally& tally) {
    ++tally.scans;
    tally.inAlarm += scan.verdict.level == Verdict::Level::Alarm ? 1 : 0;
    tally.incomplete += scan.verdict.level == Verdict::Level::Incomplete ? 1 : 0;
    tally.estimated += scan.status == Status::Solved ? 1 : 0;
    tally.episodes.resize(kKinds);
    for (const AlarmEpisode& episode : touched) {
        tally.episodes[static_cast<size_t>(episode.alarm.kind)] += episode.firstScan == scan.number ? 1 : 0;
    }
}

void addToResult(const ScanResult& scan, const std::vector<AlarmEpisode>& touched, int held, MonitorResult& result) {
    result.scansDone = scan.number;
    addToTally(scan, touched, result.tally);
    if (count(result.scans) >= held) {
        result.scans.erase(result.scans.begin(), result.scans.end() - (held - 1));
    }
    result.scans.push_back(scan);
    for (const AlarmEpisode& episode : touched) {
        const auto place = std::ranges::lower_bound(result.episodes, episode.number, {}, &AlarmEpisode::number);
        if (place != result.episodes.end() && place->number == episode.number) {
            *place = episode;
        } else {
            result.episodes.insert(place, episode);
        }
    }
    int surplus = count(result.episodes) - held;
    if (surplus > 0) {
        std::erase_if(result.episodes, [&](const AlarmEpisode& episode) { return !episode.active && surplus-- > 0; });
    }
}

}  // namespace gridsplit::monitoring
