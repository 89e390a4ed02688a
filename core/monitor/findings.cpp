#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/wording.h"
#include "core/formats/text.h"
#include "core/monitor/alarm_log.h"
#include "core/monitor/snapshot.h"

namespace gridsplit {
namespace {

constexpr int kMostActions = 5;
constexpr int kMostPoints = 600;

std::string kindsOf(const MonitorTally& tally) {
    std::vector<std::string> parts;
    for (int kind = 0; kind < count(tally.episodes); ++kind) {
        if (const int episodes = tally.episodes[kind]; episodes > 0) {
            parts.push_back(lowerCase(alarmKindTitle(static_cast<AlarmKind>(kind))) +
                            (episodes > 1 ? " (" + formatNumber(episodes, 0) + ')' : ""));
        }
    }
    return fmt::format("{}", fmt::join(parts, ", "));
}

int episodesIn(const MonitorTally& tally) {
    return std::accumulate(tally.episodes.begin(), tally.episodes.end(), 0);
}

}  // namespace

Findings monitoring::judgementOf(const MonitorResult& result) {
    Findings findings{.title = result.shift ? "Shift report" : "Monitor", .notChecked = result.summary.notChecked};
    const MonitorTally& tally = result.tally;
    const std::string scans = counted(tally.scans, "scan");
    findings.severity = Severity::Alarm;
    if (tally.scans == 0 && episodesIn(tally) == 0) {
        findings.verdict = result.shift ? "No scan that is kept lies in this span." : "No scan has come.";
    } else if (tally.inAlarm > 0 || episodesIn(tally) > 0) {
        findings.verdict = fmt::format("{} in {} of {}: {}.", counted(episodesIn(tally), "alarm"),
                                       formatNumber(tally.inAlarm, 0), scans, kindsOf(tally));
        if (!result.scans.empty()) {
            const ScanResult& last = result.scans.back();
            findings.verdict += fmt::format(" The last scan has {}.",
                                            last.alarms.empty() ? "none" : std::to_string(last.alarms.size()));
        }
    } else {
        findings.severity = tally.incomplete > 0 ? Severity::Notice : Severity::Normal;
        findings.verdict = fmt::format(
            "No alarm in {}: the readings fit, and {}.", scans,
            result.checksSecurity ? "the grid was secure in AC" : "no limit was broken (no contingency was checked)");
    }
    return findings;
}

namespace {

Table alarmTable(const MonitorResult& result) {
    Table table{"alarms",
                "Alarms",
                {{"From"}, {"Until"}, {"Kind"}, {"Alarm, at its worst"}, {"Scans", "", 0}, {"Acknowledged"}}};
    for (const AlarmEpisode& episode : result.episodes) {
        table.rows.push_back(
            {{episode.firstTime, episode.active ? "still holds" : episode.lastTime,
              std::string(alarmKindTitle(episode.alarm.kind)), episode.alarm.text, std::int64_t{episode.scans},
              episode.acknowledged + (episode.note.empty() ? "" : ": " + episode.note)},
             subjectOf(episode.alarm),
             episode.active                 ? Severity::Alarm
             : episode.acknowledged.empty() ? Severity::Notice
                                            : Severity::Normal});
    }
    return table;
}

Table scanTable(const MonitorResult& result) {
    Table table{"scans",
                "Scans",
                {{"Scan", "", 0},
                 {"Time"},
                 {"Level"},
                 {"Load", "MW"},
                 {"Worst loading", "%"},
                 {"False readings", "", 0},
                 {"Verdict"}},
                {},
                true};
    for (const ScanResult& scan : result.scans) {
        table.rows.push_back(
            {{std::int64_t{scan.number}, scan.time, std::string(verdictLevelName(scan.verdict.level)), scan.loadMw,
              100 * scan.worstLoading, std::int64_t{scan.readingsFalse}, scan.verdict.text},
             {},
             scan.verdict.severity()});
    }
    return table;
}

/// Of many scans, each point is the highest of its stretch.
Chart chartOf(const MonitorResult& result, Chart chart, double ScanResult::*figure, double factor) {
    const int stride = (count(result.scans) + kMostPoints - 1) / kMostPoints;
    Series& series = chart.series.emplace_back(Series{chart.title});
    for (int first = 0; first < count(result.scans); first += stride) {
        double highest = kUnknown;
        for (int scan = first; scan < std::min(first + stride, count(result.scans)); ++scan) {
            highest = std::fmax(highest, factor * (result.scans[scan].*figure));
        }
        chart.labels.push_back(result.scans[first].time);
        series.values.push_back(highest);
    }
    return chart;
}

}  // namespace

Findings findingsOf(const MonitorResult& result, const Network& /*network*/) {
    Findings findings = monitoring::judgementOf(result);
    const auto waiting = std::ranges::count_if(
        result.episodes, [](const AlarmEpisode& episode) { return episode.acknowledged.empty(); });
    findings.figures = {{"Scans", formatNumber(result.tally.scans, 0)},
                        {"Scans in alarm", formatNumber(result.tally.inAlarm, 0),
                         result.tally.inAlarm > 0 ? Severity::Alarm : Severity::Normal},
                        {"Alarms not acknowledged", formatNumber(static_cast<double>(waiting), 0),
                         waiting > 0 ? Severity::Notice : Severity::Normal}};
    if (!result.scans.empty()) {
        findings.figures.push_back({"From", monitoring::momentOf(result.scans.front())});
        findings.figures.push_back({"To", monitoring::momentOf(result.scans.back())});
        findings.charts = {
            chartOf(result, {"load", "Load", "Time", "MW"}, &ScanResult::loadMw, 1),
            chartOf(result, {"loading", "Worst loading", "Time", "% of the rating"}, &ScanResult::worstLoading, 100)};
    }
    std::vector<Alarm> alarms;
    for (const AlarmEpisode& episode : result.episodes) {
        alarms.push_back(episode.alarm);
        if (episode.active && count(findings.actions) < kMostActions) {
            findings.actions.push_back(
                fmt::format("See to the alarm that has held since {}. {}", episode.firstTime, episode.alarm.text));
        }
    }
    findings.marks = marksOf(alarms);
    findings.tables = {alarmTable(result), scanTable(result)};
    return findings;
}

}  // namespace gridsplit
