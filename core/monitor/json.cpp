#include <algorithm>
#include <array>

#include "core/base/input.h"
#include "core/base/quoting.h"
#include "core/base/verdict_fields.h"
#include "core/monitor/fields.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 4> kEndingNames = {"open", "feed_ended", "scan_limit", "interrupt"};

std::string_view endingName(MonitorEnding ending) {
    return kEndingNames.at(static_cast<size_t>(ending));
}

MonitorEnding endingNamed(std::string_view name) {
    const auto found = std::ranges::find(kEndingNames, name);
    if (found == kEndingNames.end()) {
        throw InputError("unknown ending " + inQuotes(name));
    }
    return static_cast<MonitorEnding>(found - kEndingNames.begin());
}

void describe(Fields& fields, Alarm& alarm, const Network& network) {
    fields.choice("kind", alarm.kind, alarmKindName, alarmKindNamed);
    fields("text", alarm.text);
    if (fields.writing()) {
        std::vector<int> numbers(alarm.buses.size());
        std::ranges::transform(alarm.buses, numbers.begin(), [&](int bus) { return network.buses[bus].number; });
        fields.show("buses", numbers);
    }
    fields.indices("bus_rows", alarm.buses);
    fields.indices("branches", alarm.branches);
    fields("measurements", alarm.measurements);
    if (fields.includes(alarm.kind == AlarmKind::StealthAttack)) {
        fields("size_mw", alarm.sizeMw);
        fields("size_mvar", alarm.sizeMvar);
    }
    fields.ifAny("contingencies", alarm.contingencies);
    fields("excess", alarm.excess);
    fields("episode", alarm.episode);
}

}  // namespace

void describe(Fields& fields, ScanResult& scan, const Network& network) {
    fields("scan", scan.number);
    fields("time", scan.time);
    fields("received", scan.received);
    fields.choice("status", scan.status, statusName, statusNamed);
    fields("seconds", scan.seconds);
    fields.object("verdict", [&](Fields& item) { describe(item, scan.verdict); });
    fields.list("alarms", scan.alarms, [&](Fields& item, Alarm& alarm) { describe(item, alarm, network); });
    if (fields.includes(scan.securityAgeSeconds.has_value())) {
        fields("security_age_s", scan.securityAgeSeconds);
    }
    fields("insecure_contingencies", scan.insecureContingencies);
    fields("load_mw", scan.loadMw);
    fields("worst_loading", scan.worstLoading);
    fields("readings_used", scan.readingsUsed);
    fields("readings_false", scan.readingsFalse);
}

void describe(Fields& fields, AlarmEpisode& episode, const Network& network) {
    describe(fields, episode.alarm, network);
    if (fields.reading()) {
        episode.number = episode.alarm.episode;
    }
    fields("first_scan", episode.firstScan);
    fields("last_scan", episode.lastScan);
    fields("first_time", episode.firstTime);
    fields("last_time", episode.lastTime);
    fields("scans", episode.scans);
    fields("active", episode.active);
    fields("acknowledged", episode.acknowledged);
    fields("note", episode.note);
}

void describeWithoutLists(Fields& fields, MonitorResult& result) {
    describe(fields, result.summary);
    fields("checks_security", result.checksSecurity);
    fields.choice("ending", result.ending, endingName, endingNamed);
    fields("scans_done", result.scansDone);
    fields.object("tally", [&](Fields& item) {
        MonitorTally& tally = result.tally;
        item("scans", tally.scans);
        item("in_alarm", tally.inAlarm);
        item("incomplete", tally.incomplete);
        item("estimated", tally.estimated);
        item.object("episodes", [&](Fields& kinds) {
            for (int kind = 0; kind <= static_cast<int>(AlarmKind::Feed); ++kind) {
                int episodes = kind < count(tally.episodes) ? tally.episodes[kind] : 0;
                kinds(alarmKindName(static_cast<AlarmKind>(kind)), episodes);
                if (kinds.reading()) {
                    tally.episodes.push_back(episodes);
                }
            }
        });
    });
}

void describe(Fields& fields, MonitorResult& result, const Network& network) {
    describeWithoutLists(fields, result);
    fields.list("scans", result.scans, [&](Fields& item, ScanResult& scan) { describe(item, scan, network); });
    fields.list("episodes", result.episodes,
                [&](Fields& item, AlarmEpisode& episode) { describe(item, episode, network); });
}

}  // namespace gridsplit
