#pragma once

#include <optional>
#include "core/security/dc/outage_index.h"
#include "core/security/dc/tally.h"

namespace gridsplit::dc {

struct ScreeningOptions {
    /// How many overloads to list for each branch, the worst first. Held limits are listed besides.
    int listedPerBranch = 0;
    bool findsPeaks = false;
    IsHeld isHeld = [](int, int) { return false; };
    /// Every branch's flow after a contingency that is not simple. Called from several threads.
    std::function<std::vector<double>(int contingency)> flowsAfter;
};

/// The flows after every contingency, before any redispatch.
struct Screening {
    std::vector<double> overloadMw;  ///< By contingency, summed over the branches.
    std::vector<Overload> overloads;
    std::vector<double> peakMw;  ///< By rated branch, the largest flow.
};

/// Checks states of the intact grid against every contingency, exactly, and never stores the outage matrix. The first
/// check makes an OutageIndex. After that only the branches and outages that its bounds leave in doubt take a sparse
/// solve.
class Screener {
public:
    /// Keeps references to its arguments. The contingencies name live equipment only.
    Screener(const Model& model, const FlowLimits& limits, std::span<const Contingency> contingencies)
        : watch_(model, limits, contingencies) {}

    /// `flows` are the intact grid's. The result is incomplete if `convergence` says to hurry.
    Screening screen(const std::vector<double>& flows, const ScreeningOptions& options,
                     const admm::ConvergenceTest& convergence);
    /// Makes the index, if that pays. From then on several threads may screen at once.
    void prepare(const std::vector<double>& flows, const admm::ConvergenceTest& convergence);
    bool hasIndex() const { return index_.has_value(); }

private:
    WatchList watch_;
    std::optional<OutageIndex> index_;
};

}  // namespace gridsplit::dc
