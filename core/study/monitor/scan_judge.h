#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/monitor/detectors/continuity.h"
#include "core/monitor/scan_examiner.h"
#include "core/study/monitor/security_watch.h"
#include "core/study/monitoring.h"

namespace gridsplit::monitoring {

/// Takes each scan from its readings to its alarms and its verdict.
class ScanJudge {
public:
    /// Throws InputError for bad options or contingencies.
    ScanJudge(const Run& run, bool isLive);

    /// Without its episodes. Empty if a stop cut it short.
    std::optional<WatchedScan> judge(FeedScan scan, int number, const std::stop_token& stop);

private:
    void addSecurity(WatchedScan& watched, std::vector<std::string>& gaps, const std::stop_token& stop);
    Verdict verdictOf(const WatchedScan& watched, bool isLearning, const std::vector<std::string>& gaps) const;

    std::shared_ptr<const Network> network_;
    std::vector<std::string> caseGaps_;
    std::optional<double> livePatience_;  ///< How long a scan of a live feed waits for its own security.
    ContinuityCheck continuity_;
    ScanExaminer examiner_;
    std::optional<SecurityWatch> security_;
};

}  // namespace gridsplit::monitoring
