#pragma once

#include "core/admm/convergence.h"
#include "core/security/dc/regions.h"
#include "core/security/dc/watch_list.h"

namespace gridsplit::dc {

/// For each branch, the few single-branch outages that move its flow most, and a bound on what any other can do.
///
/// An outage is the phase shift s that stops the lost branch's flow, and adds response·s to another branch's flow.
/// Each outage has an allowance, a guess at its largest shift. While |s| ≤ stretch·allowance, an outage that a branch
/// does not list moves it by at most stretch·restMw. That holds whatever the guesses are; poor ones only cost time.
class OutageIndex {
public:
    struct Outage {
        int contingency;
        int branch;
        double allowance;
        double shiftPerMw = kUnknown;  ///< Of the lost branch's flow.
    };
    struct Effect {
        int outage;
        double response;
    };

    /// Whether there are enough single-branch outages to repay a solve for every branch.
    static bool pays(const WatchList& watch);

    /// `flows` guide the allowances. What a hurried convergence test leaves undone has an infinite rest and no
    /// shiftPerMw.
    OutageIndex(const WatchList& watch, const std::vector<double>& flows, const admm::ConvergenceTest& convergence);

    /// Neighbours in the grid are near each other in both of these lists.
    const std::vector<Outage>& outages() const { return outages_; }
    /// The live branches that lie on a loop. No outage moves the flow of another.
    const std::vector<int>& meshed() const { return meshed_; }

    // These take a place in meshed().
    std::span<const Effect> effects(int place) const;
    double restMw(int place) const { return rows_[place].restMw; }

private:
    struct Row {
        double restMw = kInfinity;
        double ownResponse = kUnknown;
        int firstEffect = 0;
        int effects = 0;
    };
    struct Share;

    void listOutages(const WatchList& watch, const std::vector<double>& flows);
    Share indexShare(const WatchList& watch, const Regions& regions, std::span<const kernels::Difference> probes,
                     int first, int end, const admm::ConvergenceTest& convergence) const;

    std::vector<Outage> outages_;
    std::vector<int> meshed_;
    std::vector<Row> rows_;
    std::vector<Effect> effects_;
};

}  // namespace gridsplit::dc
