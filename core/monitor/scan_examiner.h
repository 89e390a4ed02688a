#pragma once

#include <memory>
#include <vector>

#include "core/estimation/estimate.h"
#include "core/monitor/feed.h"
#include "core/monitor/result.h"

namespace gridsplit {

/// What one scan says of the grid, once its false data is taken out.
struct Examination {
    /// The case with the topology that the readings show. The same object while that stays the same.
    std::shared_ptr<const Network> network;
    EstimateResult estimate;    ///< On that network, without false readings or any attack that was found.
    std::vector<Alarm> alarms;  ///< False data, attacks, replays, topology, and a frozen feed.
    bool isLearning = false;    ///< There are too few scans yet for the search for attacks.
};

/// Estimates scan after scan, and judges each by the network equations and by the scans before it.
/// Its memory is bounded.
class ScanExaminer {
public:
    /// Throws InputError for bad options.
    ScanExaminer(std::shared_ptr<const Network> network, const EstimateOptions& options, const SolverOptions& solver);
    ScanExaminer(ScanExaminer&&) noexcept;
    ScanExaminer& operator=(ScanExaminer&&) noexcept;
    ~ScanExaminer();

    /// For a scan that has readings. Uses the threads of the caller's withThreads().
    Examination examine(const FeedScan& scan, const RunControl& control = {});

private:
    class Memory;
    std::unique_ptr<Memory> memory_;
};

}  // namespace gridsplit
