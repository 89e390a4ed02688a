#include "core/study/monitor/security_watch.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"
#include "core/monitor/limit_alarms.h"
#include "core/study/contingency_states.h"
#include "core/study/states.h"

namespace gridsplit::monitoring {

SecurityWatch::SecurityWatch(const Run& run)
    : options_{.generatorOutages = run.request.security.generatorOutages},
      threads_(run.request.solver.threads),
      inputs_{givenContingencies(run)},
      worker_([this](const std::stop_token& stop) { work(stop); }) {}

SecurityAnswer SecurityWatch::answerTo(const Task& task, const std::stop_token& stop) const {
    Network operating = *task.snapshot.network;
    const State state = stateOf(*task.snapshot.estimate, operating);
    applyState(state, operating);
    auto result = std::make_shared<SecurityResult>();
    withThreads(threads_, [&] { *result = analyseSecurity(operating, options_, inputs_, {stop}); });
    std::vector<std::string>& gaps = result->summary.notChecked;
    gaps.insert(gaps.end(), state.notChecked.begin(), state.notChecked.end());
    excuseUnits(state, operating);
    return {result, securityAlarms(*result, operating), task.snapshot.network, task.scanned, task.scan};
}

void SecurityWatch::work(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (changed_.wait(lock, stop, [this] { return waiting_.has_value(); }) && !stop.stop_requested()) {
        const Task task = std::exchange(waiting_, std::nullopt).value_or(Task());
        lock.unlock();
        try {
            auto answer = std::make_shared<SecurityAnswer>(answerTo(task, stop));
            lock.lock();
            newest_ = std::move(answer);
        } catch (...) {
            lock.lock();
            failure_ = std::current_exception();
        }
        changed_.notify_all();
    }
}

std::shared_ptr<const SecurityAnswer> SecurityWatch::check(const Snapshot& snapshot, int scan, double patience,
                                                           const std::stop_token& stop) {
    constexpr double kForever = 1e7;
    std::unique_lock lock(mutex_);
    waiting_ = {snapshot, std::chrono::steady_clock::now(), scan};
    changed_.notify_all();
    changed_.wait_for(lock, stop, std::chrono::duration<double>(std::min(patience, kForever)),
                      [&] { return failure_ || (newest_ && newest_->scan == scan); });
    if (failure_) {
        std::rethrow_exception(failure_);
    }
    return newest_;
}

}  // namespace gridsplit::monitoring
