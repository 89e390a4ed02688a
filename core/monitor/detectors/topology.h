#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "core/estimation/estimator.h"
#include "core/monitor/feed.h"
#include "core/monitor/result.h"

namespace gridsplit::monitoring {

/// Estimates each scan on the topology that its readings show.
///
/// A branch is held to be as its breaker last said, else as the case has it. Where the readings speak against that, the
/// scan is estimated the other way too, and the clearly better fit stands.
class TopologyTracker {
public:
    TopologyTracker(const std::shared_ptr<const Network>& network, EstimateOptions options, SolverOptions solver);

    EstimateResult estimate(const FeedScan& scan, const RunControl& control);

    // Of the last scan.
    const std::shared_ptr<const Network>& network() const { return model_.network; }
    std::vector<Alarm> alarms() const;

private:
    struct Model {
        std::shared_ptr<const Network> network;
        Estimator estimator;
    };
    /// What one branch's meters show.
    struct Flow {
        int readings = 0;
        double mostSigmas = 0;
    };

    Model modelWith(const std::vector<int>& switched) const;
    void takeBreakers(const std::vector<BreakerStatus>& breakers);
    std::vector<Flow> flowsIn(const Scan& scan) const;
    std::optional<int> nextSuspect(const EstimateResult& estimate, const std::vector<Flow>& flows) const;
    double misfitOf(const EstimateResult& estimate, const Network& network) const;

    EstimateOptions options_;
    SolverOptions solver_;
    Model model_;
    std::vector<bool> held_;
    std::vector<int> switched_;  ///< By their breakers, in the last scan.
    std::vector<Flow> lastFlows_;
    std::map<int, int> cleared_;  ///< Branches whose trial failed, with the scans until the next.
};

}  // namespace gridsplit::monitoring
