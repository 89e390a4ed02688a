#pragma once

#include <cmath>

#include <functional>
#include "core/base/spread.h"
#include "core/security/dc/watch_list.h"

namespace gridsplit::dc {

struct Overload {
    int contingency;
    int branch;
    double flowMw;
    double severityMw;  ///< The excess; for ranking corrective limits, all that the contingency's redispatch leaves.
};

/// Whether the caller's optimisation holds this branch's limit after this contingency.
using IsHeld = std::function<bool(int contingency, int branch)>;

/// Leaves the held limits, and the `perBranch` most severe others of each branch.
void keepWorst(std::vector<Overload>& overloads, const IsHeld& isHeld, int perBranch);

/// What one share of a screening found.
struct Sightings {
    std::vector<Term> overloadMw;  ///< Of the contingencies that have any.
    std::vector<Term> peakMw;      ///< Of the branches whose known peak was passed.
    std::vector<Overload> overloads;

    void carry(Parcel& parcel) { parcel(overloadMw, peakMw, overloads); }
};

/// Takes note of flows after contingencies: their overloads, each branch's worst ones, and each branch's peak.
class Tally {
public:
    /// Peaks are sought if `knownPeakMw` has one for each branch. Keeps references to its arguments.
    Tally(const WatchList& watch, const IsHeld& isHeld, int listedPerBranch, const std::vector<double>& knownPeakMw);

    /// By branch, the flow above which there is something to note. It never falls.
    const std::vector<double>& bars() const { return bars_; }
    void look(int contingency, int branch, double flow) {
        if (std::abs(flow) > bars_[branch]) {
            note(contingency, branch, flow);
        }
    }
    Sightings finish();

private:
    void note(int contingency, int branch, double flow);
    void thin();

    const WatchList& watch_;
    const IsHeld& isHeld_;
    const int listedPerBranch_;
    const std::vector<double>& knownPeakMw_;
    std::vector<double> peakMw_;
    std::vector<double> bars_;
    std::vector<double> leastListed_;
    std::vector<double> overloadMw_;
    std::vector<Overload> overloads_;
    size_t thinAt_;
};

}  // namespace gridsplit::dc
