#pragma once

#include <vector>

#include "core/monitor/result.h"

namespace gridsplit::monitoring {

/// When a scan was: its own time if that is a date, else when it was received.
const std::string& momentOf(const ScanResult& scan);

/// A limit that is passed by no more than an estimate's usual error.
bool isMarginal(const Alarm& alarm);

/// Joins the alarms of successive scans into episodes.
class AlarmLog {
public:
    /// An alarm that comes back within this many scans goes on with its episode.
    static constexpr int kLapse = 3;
    /// The same for a marginal one, which comes and goes with the meters' noise.
    static constexpr int kMarginalLapse = 100;

    /// Gives each of the scan's alarms its episode, and returns the episodes that it began, continued or cleared.
    /// A scan with no estimate clears only those of the feed, and one with no answer on security no insecurity.
    std::vector<AlarmEpisode> note(ScanResult& scan);

private:
    std::vector<AlarmEpisode> open_;
    int episodes_ = 0;
};

/// The title, verdict, severity and `notChecked` of findingsOf(), without the tables.
Findings judgementOf(const MonitorResult& result);

/// Counts a scan, and the episodes that began with it.
void addToTally(const ScanResult& scan, const std::vector<AlarmEpisode>& touched, MonitorTally& tally);

/// Adds a scan and its episodes to a result, which then holds at most `held` of each besides the active episodes.
void addToResult(const ScanResult& scan, const std::vector<AlarmEpisode>& touched, int held, MonitorResult& result);

}  // namespace gridsplit::monitoring
