#pragma once

#include "core/admm/monitor.h"
#include "core/dispatch/solver/working_set.h"

namespace gridsplit::scopf {

struct Overload {
    int contingency;
    int branch;
    double flowMw;
    double severityMw;  ///< The excess; for ranking corrective limits, all that the contingency's redispatch leaves.
};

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

/// Outage flows come from sparse solves for eight branches at a time and are never stored.
/// The result is incomplete if the monitor says to hurry.
Screening screen(const Setup& setup, const WorkingSet& working, const std::vector<double>& mw, ScreeningOptions options,
                 const admm::Monitor& monitor);

/// Leaves the held limits, and the `perBranch` most severe others of each branch.
void keepWorst(std::vector<Overload>& overloads, const WorkingSet& working, int perBranch);

}  // namespace gridsplit::scopf
