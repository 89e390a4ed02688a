#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "core/monitor/feed.h"
#include "core/monitor/snapshot.h"
#include "core/study/run.h"

namespace gridsplit {

/// A scan as it is finished.
struct WatchedScan {
    ScanResult result;
    Snapshot snapshot;
    /// The answer that the scan rests on, which may be that of an earlier scan. Null without one.
    std::shared_ptr<const SecurityResult> security;
    std::vector<AlarmEpisode> episodes;  ///< Those that this scan began, continued or cleared.
};

/// How a caller follows a monitor. Each function may be empty, and is called on the monitor's thread.
struct MonitorObserver {
    /// Once the inputs are read and the feed is open, so that no InputError is to come. It may set the run's id.
    std::function<void(Run&)> onStart;
    /// The run's result has the scan already.
    std::function<void(const Run&, const WatchedScan&)> onScan;
    /// How many of the newest scans the result holds. Unset: as many as the store would keep.
    std::optional<int> scansHeld;
};

/// runStudy() for a monitor. It returns when the feed ends, after the request's number of scans, or on a stop.
Run runMonitor(Request request, const MonitorObserver& observer, const RunControl& control = {},
               std::shared_ptr<const Network> network = {});

/// The feed that the run's options name, or that which its events make. Throws InputError, also for bad options.
std::unique_ptr<Feed> feedOf(const Run& run);
/// Fills in the result of a monitor's run, which has its request and its network, from any feed.
void followFeed(Run& run, Feed& feed, const MonitorObserver& observer, const RunControl& control = {});

// These take a monitor's run, and a snapshot of the scan with that number. They throw InputError if it has no state.

/// The scan as a run of `estimate`, for its map, findings and tables.
Run estimateRunOf(const Run& monitor, const Snapshot& snapshot);
/// The scan's operating point, as an input for Role::State.
InputFile stateFileOf(const Run& monitor, const Snapshot& snapshot, int number);
/// The next study at that operating point, with the monitor's contingencies and scope.
Request requestFrom(const Run& monitor, const Snapshot& snapshot, int number, StudyKind next);

}  // namespace gridsplit
