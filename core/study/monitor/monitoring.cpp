#include "core/study/monitoring.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/base/clock.h"
#include "core/base/parallel.h"
#include "core/feeds/open_feed.h"
#include "core/feeds/simulated_feed.h"
#include "core/monitor/alarm_log.h"
#include "core/study/chain.h"
#include "core/study/monitor/scan_judge.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

constexpr size_t kMostRemarks = 30;
constexpr double kLongestInterval = 86'400;

void check(const MonitorOptions& options) {
    if (options.interval && !(*options.interval > 0 && *options.interval <= kLongestInterval)) {
        throw InputError(fmt::format("the interval is {}, but must be a positive number of seconds, up to a day",
                                     *options.interval));
    }
    if (options.scans.value_or(1) < 1 || options.keepScans.value_or(1) < 1) {
        throw InputError("--scans and --keep-scans must be 1 or more");
    }
}

/// The first few that differ. Each scan keeps its own gaps.
void collect(std::vector<std::string>& remarks, const std::vector<std::string>& more) {
    for (const std::string& remark : more) {
        if (remarks.size() < kMostRemarks && std::ranges::count(remarks, remark) == 0) {
            remarks.push_back(remark);
        }
    }
}

void addToSummary(const WatchedScan& watched, Summary& summary) {
    collect(summary.notChecked, watched.result.verdict.notChecked);
    if (const auto& estimate = watched.snapshot.estimate) {
        collect(summary.warnings, estimate->summary.warnings);
        summary.iterations = static_cast<int>(std::min<long>(
            static_cast<long>(summary.iterations) + estimate->summary.iterations, std::numeric_limits<int>::max()));
        summary.primalResidual = estimate->summary.primalResidual;
        summary.dualResidual = estimate->summary.dualResidual;
        summary.tolerance = estimate->summary.tolerance;
    }
    if (watched.security) {
        collect(summary.warnings, watched.security->summary.warnings);
    }
}

}  // namespace

std::unique_ptr<Feed> feedOf(const Run& run) {
    const MonitorOptions& options = run.request.monitor;
    check(options);
    const InputFile* events = run.request.find(Role::Events);
    if ((events == nullptr) == options.feed.empty()) {
        throw InputError(events == nullptr ? "monitor needs --feed SOURCE"
                                           : "monitor takes either --feed or --events, and not both");
    }
    return events != nullptr
               ? paced(simulatedFeed(run.network, readScript(*events, *run.network), {}), options.interval)
               : openFeed(options.feed, run.request.find(Role::Points), run.network, options.interval);
}

void followFeed(Run& run, Feed& feed, const MonitorObserver& observer, const RunControl& control) {
    const MonitorOptions& options = run.request.monitor;
    check(options);
    if (control.cluster->size() > 1) {
        throw InputError("a monitor runs in one process, on its threads; start it without mpirun");
    }
    const auto start = std::chrono::steady_clock::now();
    monitoring::ScanJudge judge(run, feed.isLive());
    monitoring::AlarmLog log;
    MonitorResult& result = run.result.emplace<MonitorResult>(
        MonitorResult{{.method = run.request.solver.method, .warnings = run.network->warnings}, !options.skipSecurity});
    if (run.request.find(Role::Events) != nullptr) {
        result.summary.warnings.emplace_back("These scans are simulated, and say nothing of a real grid.");
    }
    dropBadCoordinates(run);
    if (observer.onStart) {
        observer.onStart(run);
    }
    const int held = std::max(1, observer.scansHeld.value_or(options.keepScans.value_or(kDefaultKeptScans)));
    withThreads(run.request.solver.threads, [&] {
        while (result.scansDone != options.scans) {
            std::optional<FeedScan> scan = feed.next(control.stop);
            std::optional<WatchedScan> watched =
                scan ? judge.judge(std::move(*scan), result.scansDone + 1, control.stop) : std::nullopt;
            if (!watched) {
                return;
            }
            watched->episodes = log.note(watched->result);
            monitoring::addToResult(watched->result, watched->episodes, held, result);
            addToSummary(*watched, result.summary);
            result.summary.seconds = secondsSince(start);
            if (observer.onScan) {
                observer.onScan(run, *watched);
            }
        }
    });
    result.ending = result.scansDone == options.scans ? MonitorEnding::ScanLimit
                    : control.stop.stop_requested()   ? MonitorEnding::Interrupt
                                                      : MonitorEnding::FeedEnded;
    result.summary.seconds = secondsSince(start);
    if (result.tally.estimated == 0) {
        result.summary.status =
            result.scansDone == 0 && control.stop.stop_requested() ? Status::Cancelled : Status::Unobservable;
        result.summary.message =
            result.scans.empty() ? "no scan has come." : "no scan has an estimate. " + result.scans.back().verdict.text;
    }
}

Run runMonitor(Request request, const MonitorObserver& observer, const RunControl& control,
               std::shared_ptr<const Network> network) {
    request.study = StudyKind::Monitor;
    Run run = beginRun(std::move(request), std::move(network));
    followFeed(run, *feedOf(run), observer, control);
    return run;
}

Run estimateRunOf(const Run& monitor, const Snapshot& snapshot) {
    if (!snapshot.hasState()) {
        throw InputError("this scan holds no state: it has no estimate");
    }
    Run run{.request = monitor.request,
            .network = snapshot.network,
            .result = *snapshot.estimate,
            .version = monitor.version,
            .time = monitor.time};
    run.request.study = StudyKind::Estimate;
    return run;
}

InputFile stateFileOf(const Run& monitor, const Snapshot& snapshot, int number) {
    State state = stateOf(estimateRunOf(monitor, snapshot));
    state.origin =
        fmt::format("{}, scan {}", monitor.id > 0 ? fmt::format("run {} (monitor)", monitor.id) : "a monitor", number);
    return {state.origin, writeState(state)};
}

Request requestFrom(const Run& monitor, const Snapshot& snapshot, int number, StudyKind next) {
    Request request = requestFrom(estimateRunOf(monitor, snapshot), next);
    request.set(Role::State, stateFileOf(monitor, snapshot, number));
    request.security.generatorOutages = request.dispatch.generatorOutages = monitor.request.security.generatorOutages;
    return request;
}

}  // namespace gridsplit
