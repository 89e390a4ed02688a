#pragma once

#include "core/dispatch/solver/screening/outage_index.h"
#include "core/dispatch/solver/screening/tally.h"

namespace gridsplit::scopf {

struct ScreeningOptions {
    /// How many overloads to list for each branch, the worst first. Held limits are listed besides.
    int listedPerBranch = 0;
    bool findsPeaks = false;
};

/// The flows after every contingency, with lost units picked up but no redispatch.
struct Screening {
    std::vector<double> overloadMw;  ///< By contingency, summed over the branches.
    std::vector<Overload> overloads;
    std::vector<double> peakMw;  ///< By rated branch, the largest flow.
};

/// Checks dispatches against every contingency, exactly, and never stores the outage matrix. The first check makes
/// an OutageIndex. After that only the branches and outages that its bounds leave in doubt take a sparse solve.
class Screener {
public:
    explicit Screener(const Setup& setup) : setup_(setup) {}

    /// The result is incomplete if the convergence test says to hurry.
    Screening screen(const WorkingSet& working, const std::vector<double>& mw, ScreeningOptions options,
                     const admm::ConvergenceTest& convergence);

private:
    const Setup& setup_;
    std::optional<OutageIndex> index_;
};

}  // namespace gridsplit::scopf
