#pragma once

#include <chrono>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "core/monitor/snapshot.h"
#include "core/study/run.h"

namespace gridsplit::monitoring {

/// The security of one scan's state.
struct SecurityAnswer {
    std::shared_ptr<const SecurityResult> result;
    std::vector<Alarm> alarms;
    std::shared_ptr<const Network> topology;  ///< The snapshot's.
    std::chrono::steady_clock::time_point scanned;
    int scan = 0;
};

/// Checks states on a thread of its own. While it is busy only the newest state waits, so nothing queues.
class SecurityWatch {
public:
    /// Reads the run's contingencies. Throws InputError.
    explicit SecurityWatch(const Run& run);

    /// Hands over a state, and waits for its answer for at most `patience` seconds. Returns the newest answer that
    /// there is then; null before the first.
    std::shared_ptr<const SecurityAnswer> check(const Snapshot& snapshot, int scan, double patience,
                                                const std::stop_token& stop);

private:
    struct Task {
        Snapshot snapshot;
        std::chrono::steady_clock::time_point scanned;
        int scan = 0;
    };

    void work(const std::stop_token& stop);
    SecurityAnswer answerTo(const Task& task, const std::stop_token& stop) const;

    const SecurityOptions options_;
    const int threads_;
    const SecurityInputs inputs_;
    std::mutex mutex_;
    std::condition_variable_any changed_;
    std::optional<Task> waiting_;
    std::shared_ptr<const SecurityAnswer> newest_;
    std::exception_ptr failure_;
    std::jthread worker_;  ///< Last, so that it ends first.
};

}  // namespace gridsplit::monitoring
