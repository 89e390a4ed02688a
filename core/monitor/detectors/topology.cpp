// Topology errors by hypothesis tests on the branches that the residuals point to (Wu and Liu, 1989).
#include "core/monitor/detectors/topology.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/grid/labels.h"

namespace gridsplit::monitoring {
namespace {

constexpr double kIdleSigmas = 4;  ///< Within this of 0, a meter may be on an open branch.
constexpr double kCarryingSigmas = 6;
constexpr int kMostFailedTrials = 3;  ///< In one scan.
constexpr int kMostTrials = 12;
constexpr int kScansUntilRetrial = 10;
/// A trial must mend more than one false reading could spoil.
constexpr double kLeastReadingsMended = 1.5;

bool hasValue(const Reading& reading) {
    return std::isfinite(reading.value) && !reading.markedBad;
}

bool isFlow(const Reading& reading) {
    return reading.branch >= 0 && !isAngle(reading.kind) && hasValue(reading);
}

}  // namespace

TopologyTracker::TopologyTracker(const std::shared_ptr<const Network>& network, EstimateOptions options,
                                 SolverOptions solver)
    : options_(std::move(options)),
      solver_(std::move(solver)),
      model_{network, Estimator(*network, options_, solver_)},
      lastFlows_(network->branches.size()) {
    for (const Branch& branch : network->branches) {
        held_.push_back(branch.inService);
    }
}

TopologyTracker::Model TopologyTracker::modelWith(const std::vector<int>& switched) const {
    auto network = std::make_shared<Network>(*model_.network);
    for (const int branch : switched) {
        network->branches[branch].inService = !network->branches[branch].inService;
    }
    return {network, Estimator(*network, options_, solver_)};
}

/// A branch with a breaker at each end is closed only if both are.
void TopologyTracker::takeBreakers(const std::vector<BreakerStatus>& breakers) {
    std::map<int, bool> closed;
    for (const BreakerStatus& breaker : breakers) {
        closed.try_emplace(breaker.branch, true).first->second &= breaker.closed;
    }
    switched_.clear();
    std::vector<int> differing;
    for (const auto& [branch, isClosed] : closed) {
        if (isClosed != held_[branch]) {
            held_[branch] = isClosed;
            switched_.push_back(branch);
            cleared_.erase(branch);
            if (isClosed != model_.network->branches[branch].inService) {
                differing.push_back(branch);
            }
        }
    }
    if (!differing.empty()) {
        model_ = modelWith(differing);
    }
}

std::vector<TopologyTracker::Flow> TopologyTracker::flowsIn(const Scan& scan) const {
    std::vector<Flow> flows(held_.size());
    for (const Reading& reading : scan.readings) {
        if (isFlow(reading)) {
            Flow& flow = flows[reading.branch];
            flow = {flow.readings + 1, std::max(flow.mostSigmas, std::abs(reading.value) / reading.sigma)};
        }
    }
    return flows;
}

/// First the branches whose flow has just come or gone, then by the false readings at their ends.
std::optional<int> TopologyTracker::nextSuspect(const EstimateResult& estimate, const std::vector<Flow>& flows) const {
    const Network& network = *model_.network;
    const bool isSolved = estimate.summary.status == Status::Solved;
    std::vector<int> flaggedAt(network.buses.size(), 0);
    for (const ReadingEstimate& entry : estimate.readings) {
        flaggedAt[entry.reading.bus] += entry.flagged ? 1 : 0;
    }
    std::optional<int> best;
    std::pair<bool, int> bestRank;
    for (int index = 0; index < count(flows); ++index) {
        const Branch& branch = network.branches[index];
        const int flagged = flaggedAt[branch.from] + flaggedAt[branch.to];
        const bool isIdle = flows[index].mostSigmas <= kIdleSigmas;
        const bool hasTurned = flows[index].readings > 0 && isIdle == (lastFlows_[index].mostSigmas > kCarryingSigmas);
        const bool isSuspect = flows[index].readings == 0 ? std::min(flaggedAt[branch.from], flaggedAt[branch.to]) > 0
                               : branch.inService         ? isIdle && (flagged > 0 || (hasTurned && !isSolved))
                                                          : flows[index].mostSigmas > kCarryingSigmas;
        if (isSuspect && network.joinsLiveBuses(branch.from, branch.to) && !cleared_.contains(index) &&
            (!best || std::pair(hasTurned, flagged) > bestRank)) {
            best = index;
            bestRank = {hasTurned, flagged};
        }
    }
    return best;
}

/// Chi-square, with each reading's share cut off at the threshold. An open branch should carry nothing.
double TopologyTracker::misfitOf(const EstimateResult& estimate, const Network& network) const {
    if (estimate.summary.status != Status::Solved) {
        return kInfinity;
    }
    double sum = 0;
    for (const ReadingEstimate& entry : estimate.readings) {
        const Reading& reading = entry.reading;
        const double expected = isFlow(reading) && !network.isLive(network.branches[reading.branch]) ? 0
                                : entry.used                                                         ? entry.estimated
                                                                                                     : kUnknown;
        const double miss =
            isAngle(reading.kind) ? std::remainder(reading.value - expected, 360) : reading.value - expected;
        sum += std::isnan(miss) ? 0 : std::pow(std::min(std::abs(miss) / reading.sigma, options_.threshold), 2);
    }
    return sum;
}

EstimateResult TopologyTracker::estimate(const FeedScan& scan, const RunControl& control) {
    takeBreakers(scan.breakers);
    std::erase_if(cleared_, [](const auto& entry) { return entry.second <= 0; });
    for (auto& [branch, scans] : cleared_) {
        --scans;
    }
    const EstimateInputs inputs{scan.scan};
    EstimateResult estimate = model_.estimator.estimate(inputs, control);
    std::vector<Flow> flows = flowsIn(scan.scan);
    for (int trials = 0, failed = 0;
         trials < kMostTrials && failed < kMostFailedTrials && !control.stop.stop_requested(); ++trials) {
        const std::optional<int> suspect = nextSuspect(estimate, flows);
        if (!suspect) {
            break;
        }
        Model other = modelWith({*suspect});
        EstimateResult trial = other.estimator.estimate(inputs, control);
        const bool isBetter = misfitOf(trial, *other.network) + kLeastReadingsMended * std::pow(options_.threshold, 2) <
                              misfitOf(estimate, *model_.network);
        cleared_[*suspect] = isBetter ? 0 : kScansUntilRetrial;
        if (isBetter) {
            model_ = std::move(other);
            estimate = std::move(trial);
        } else {
            ++failed;
        }
    }
    lastFlows_ = std::move(flows);
    return estimate;
}

std::vector<Alarm> TopologyTracker::alarms() const {
    const Network& network = *model_.network;
    std::vector<Alarm> alarms;
    for (int index = 0; index < count(held_); ++index) {
        const Branch& branch = network.branches[index];
        const bool isDisputed = branch.inService != held_[index];
        if (isDisputed || std::ranges::binary_search(switched_, index)) {
            const std::string label = branchLabel(network, index);
            const auto word = [](bool isClosed) { return isClosed ? "closed" : "open"; };
            alarms.push_back({AlarmKind::Topology,
                              isDisputed
                                  ? fmt::format("The readings show branch {} {}, though it is held to be {}. The "
                                                "estimate follows the readings.",
                                                label, word(branch.inService), word(held_[index]))
                                  : fmt::format("The breaker of branch {} is now {}.", label, word(branch.inService)),
                              {branch.from, branch.to},
                              {index}});
        }
    }
    return alarms;
}

}  // namespace gridsplit::monitoring
