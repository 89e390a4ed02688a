#include "core/monitor/detectors/false_data.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "core/base/disjoint_sets.h"
#include "core/base/wording.h"
#include "core/estimation/findings.h"

namespace gridsplit::monitoring {
namespace {

constexpr double kFalseAlarmsPerScan = 2e-4;
constexpr int kMostAlarms = 10;

using Group = std::vector<const ReadingEstimate*>;

double sigmasOff(const ReadingEstimate* entry) {
    return std::abs(entry->falseData) / entry->reading.sigma;
}

Alarm alarmOf(const Group& group, const Network& network) {
    Alarm alarm{AlarmKind::FalseData};
    for (const ReadingEstimate* entry : group) {
        alarm.buses.push_back(entry->reading.bus);
        alarm.measurements.push_back(entry->reading.id);
    }
    std::ranges::sort(alarm.buses);
    alarm.buses.erase(std::unique(alarm.buses.begin(), alarm.buses.end()), alarm.buses.end());
    const ReadingEstimate& worst = *std::ranges::max(group, {}, sigmasOff);
    const std::string error = fmt::format("{} reads {} {} too {}", readingLabel(worst.reading, network),
                                          formatNumber(std::abs(worst.falseData), -3), unitOf(worst.reading.kind),
                                          worst.falseData > 0 ? "high" : "low");
    alarm.text = group.size() == 1 ? fmt::format("A reading is false and left out: {}.", error)
                                   : fmt::format("{} readings are false and left out; the worst, {}.",
                                                 formatNumber(count(group), 0), error);
    return alarm;
}

}  // namespace

double thresholdFor(int readings) {
    double sigmas = 3;
    while (readings * std::erfc(sigmas / std::numbers::sqrt2) > kFalseAlarmsPerScan) {
        sigmas += 0.05;
    }
    return sigmas;
}

std::vector<Alarm> falseDataAlarms(const EstimateResult& estimate, const Network& network) {
    Group flagged;
    DisjointSets neighbourhoods(count(network.buses));
    for (const ReadingEstimate& entry : estimate.readings) {
        if (entry.flagged) {
            flagged.push_back(&entry);
            neighbourhoods.join(entry.reading.bus,
                                entry.reading.branch < 0 ? entry.reading.bus : farBus(entry.reading, network));
        }
    }
    std::map<int, Group> groups;
    for (const ReadingEstimate* entry : flagged) {
        groups[neighbourhoods.leaderOf(entry->reading.bus)].push_back(entry);
    }
    if (count(groups) > kMostAlarms) {
        groups = {{0, flagged}};
    }
    std::vector<Alarm> alarms;
    if (estimation::isUntrusted(estimate) || !estimate.after.passed()) {
        alarms.push_back({AlarmKind::FalseData,
                          "The scan fits the case too badly for its estimate to be trusted. Check the topology, and "
                          "the meters' units, signs and sigmas."});
    }
    for (const auto& [root, group] : groups) {
        alarms.push_back(alarmOf(group, network));
    }
    return alarms;
}

}  // namespace gridsplit::monitoring
