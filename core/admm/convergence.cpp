#include "core/admm/convergence.h"

#include <fmt/core.h>

#include "core/base/wording.h"

namespace gridsplit::admm {
namespace {

constexpr int kMostHistoryRecords = 4000;

std::string usualMessage(Status status, const Summary& summary) {
    const std::string iterations = counted(summary.iterations, "iteration");
    switch (status) {
        case Status::IterationLimit:
            return fmt::format("the tolerance of {:g} was not met within {}.", summary.tolerance, iterations);
        case Status::TimeLimit:
            return fmt::format("the time limit was reached after {}.", iterations);
        case Status::Cancelled:
            return fmt::format("the run was stopped after {}.", iterations);
        case Status::Diverged:
            return fmt::format("the {} method diverged after {}.", summary.method, iterations);
        default:
            return {};
    }
}

}  // namespace

ConvergenceTest::ConvergenceTest(const SolverOptions& options, RunControl control, double defaultTolerance,
                                 int defaultMaxIterations)
    : options_(options),
      control_(std::move(control)),
      tolerance_(options.tolerance.value_or(defaultTolerance)),
      maxIterations_(options.maxIterations.value_or(defaultMaxIterations)) {
    checkOptions(options_);
}

double ConvergenceTest::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void ConvergenceTest::record(int iterations, double primalResidual, double dualResidual) {
    latest_.iteration += iterations;
    latest_.seconds = seconds();
    latest_.primalResidual = primalResidual;
    latest_.dualResidual = dualResidual;
    if (history_.empty() || latest_.iteration >= history_.back().iteration + historyStride_) {
        history_.push_back(latest_);
    }
    if (count(history_) > kMostHistoryRecords) {
        for (int kept = 0; kept <= kMostHistoryRecords / 2; ++kept) {
            history_[kept] = history_[2 * kept];
        }
        history_.resize(kMostHistoryRecords / 2 + 1);
        historyStride_ = 2 * latest_.iteration / kMostHistoryRecords;
    }
    if (control_.onProgress) {
        control_.onProgress(latest_);
    }
}

void ConvergenceTest::setBounds(double objective, double lowerBound) {
    latest_.objective = objective;
    latest_.lowerBound = lowerBound;
}

std::optional<Status> ConvergenceTest::ownInterruption() const {
    if (control_.stop.stop_requested()) {
        return Status::Cancelled;
    }
    if (options_.timeLimitSeconds && seconds() >= *options_.timeLimitSeconds) {
        return Status::TimeLimit;
    }
    return std::nullopt;
}

bool ConvergenceTest::shouldHurry() const {
    return ownInterruption().has_value();
}

std::optional<Status> ConvergenceTest::interruption() {
    std::vector<Status> reasons;
    if (const auto own = ownInterruption()) {
        reasons.push_back(*own);
    }
    reasons = cluster().join(std::move(reasons));
    if (!reasons.empty()) {
        return reasons.front();
    }
    return iterationsLeft() > 0 ? std::nullopt : std::optional(Status::IterationLimit);
}

ConvergenceTest ConvergenceTest::aside(double tolerance, int maxIterations) const {
    RunControl silent = control_;
    silent.onProgress = {};
    ConvergenceTest other({.timeLimitSeconds = options_.timeLimitSeconds}, std::move(silent), tolerance, maxIterations);
    other.start_ = start_;
    return other;
}

Summary ConvergenceTest::summary(Status status, std::string message) const {
    Summary summary;
    summary.status = status;
    summary.method = options_.method;
    summary.iterations = latest_.iteration;
    summary.seconds = seconds();
    summary.tolerance = tolerance_;
    summary.blocks = blocks_;
    summary.history = history_;
    if (!history_.empty()) {
        summary.primalResidual = latest_.primalResidual;
        summary.dualResidual = latest_.dualResidual;
        if (history_.back().iteration == latest_.iteration) {
            summary.history.pop_back();
        }
        summary.history.push_back(latest_);
    }
    summary.message = message.empty() ? usualMessage(status, summary) : std::move(message);
    return summary;
}

}  // namespace gridsplit::admm
