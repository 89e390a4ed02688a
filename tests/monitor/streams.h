#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "core/study/monitoring.h"
#include "tests/support/demo_runs.h"

namespace gridsplit::test {

/// The demonstration grid at 70% of its load, where it is secure, with these events.
inline Request demoStream(int scans, const std::string& events) {
    Request request = demoRequest(StudyKind::Monitor);
    request.set(Role::Events, {"events.csv", "event,first_scan,last_scan,bus,to_bus,circuit,size\nscale,1," +
                                                 std::to_string(scans) + ",,,,0.7\n" + events});
    request.monitor.skipSecurity = true;
    return request;
}

inline const MonitorResult& resultOf(const Run& run) {
    return std::get<MonitorResult>(run.result);
}

inline std::vector<AlarmEpisode> episodesOf(const Run& run, AlarmKind kind) {
    std::vector<AlarmEpisode> episodes = resultOf(run).episodes;
    std::erase_if(episodes, [kind](const AlarmEpisode& episode) { return episode.alarm.kind != kind; });
    return episodes;
}

inline int busNumbered(const Run& run, int number) {
    return static_cast<int>(std::ranges::find(run.network->buses, number, &Bus::number) - run.network->buses.begin());
}

}  // namespace gridsplit::test
