#pragma once

#include <chrono>
#include <optional>

#include "core/admm/options.h"
#include "core/base/run_control.h"

namespace gridsplit::admm {

/// One study's clock, iteration count, limits and history, over all the solves that it makes.
class ConvergenceTest {
public:
    /// Checks the options. The defaults stand in where they leave a field unset.
    ConvergenceTest(const SolverOptions& options, RunControl control, double defaultTolerance,
                    int defaultMaxIterations);

    const SolverOptions& options() const { return options_; }
    const RunControl& control() const { return control_; }
    Cluster& cluster() const { return *control_.cluster; }
    double tolerance() const { return tolerance_; }
    int iterations() const { return latest_.iteration; }
    int iterationsLeft() const { return maxIterations_ - latest_.iteration; }
    double seconds() const;

    /// Counts `iterations` more, keeps their last residuals and tells the caller.
    void record(int iterations, double primalResidual, double dualResidual);
    /// Shown with the records that follow.
    void setBounds(double objective, double lowerBound);
    void setBlocks(int builtHere) { blocks_ = builtHere; }

    /// Why the study must stop now, if it must. An exchange: every rank asks at the same point and hears the same.
    std::optional<Status> interruption();
    /// Whether this process was cancelled or is out of time. Safe from any thread, for leaving long loops early.
    bool shouldHurry() const;

    /// For a solve by `auto` beside the study's own, which counts and shows nothing, and stops when the study must.
    ConvergenceTest aside(double tolerance, int maxIterations) const;

    /// An empty `message` becomes the usual one for the status.
    Summary summary(Status status, std::string message = {}) const;

private:
    std::optional<Status> ownInterruption() const;

    SolverOptions options_;
    RunControl control_;
    double tolerance_;
    int maxIterations_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    int blocks_ = 0;
    Progress latest_;
    std::vector<Progress> history_;
    int historyStride_ = 1;
};

}  // namespace gridsplit::admm
