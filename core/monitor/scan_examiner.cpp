#include "core/monitor/scan_examiner.h"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>

#include "core/estimation/findings.h"
#include "core/monitor/attacks/attack_alarms.h"
#include "core/monitor/detectors/false_data.h"
#include "core/monitor/detectors/repetition.h"
#include "core/monitor/detectors/topology.h"

namespace gridsplit {
namespace {

using namespace monitoring;

/// A test at the 99th percentile would fail in one honest scan of a hundred. This is thrice as far from the mean.
void widen(ChiSquare& test) {
    test.threshold += 2 * (test.threshold - test.degreesOfFreedom);
}

}  // namespace

class ScanExaminer::Memory {
public:
    Memory(std::shared_ptr<const Network> network, EstimateOptions options, SolverOptions solver)
        : network_(std::move(network)), options_(std::move(options)), solver_(std::move(solver)) {
        // Bad options are refused now, and not with the first scan.
        const Estimator check(*network_, options_, solver_);
    }

    Examination examine(const FeedScan& scan, const RunControl& control) {
        if (!topology_) {
            if (options_.threshold == EstimateOptions().threshold) {
                options_.threshold = std::max(options_.threshold, thresholdFor(count(scan.scan.readings)));
            }
            topology_.emplace(network_, options_, solver_);
        }
        EstimateResult estimate = topology_->estimate(scan, control);
        Examination found{topology_->network(), std::move(estimate), topology_->alarms(), !attacks_.isReady()};
        const RepetitionDetector::Finding repetition = repetition_.look(scan);
        if (repetition.alarm) {
            found.alarms.push_back(*repetition.alarm);
        }
        if (found.estimate.summary.status != Status::Solved) {
            return found;
        }
        widen(found.estimate.before);
        widen(found.estimate.after);
        std::ranges::move(falseDataAlarms(found.estimate, *found.network), std::back_inserter(found.alarms));
        const bool isReplay = repetition.alarm && repetition.alarm->kind == AlarmKind::Replay;
        if (!isReplay && !estimation::isUntrusted(found.estimate)) {
            searchForAttacks(repetition.isRepeat, found);
        }
        return found;
    }

private:
    /// A scan that is the last one again has its attacks, and teaches nothing.
    void searchForAttacks(bool isSameAgain, Examination& found) {
        const bool hasNewTopology = !grid_ || &grid_->network() != found.network.get();
        if (hasNewTopology) {
            grid_.emplace(found.network);
        }
        if (hasNewTopology || !isSameAgain) {
            cleaned_ = phasorsOf(found.estimate);
            lastAttacks_ = attacks_.search(*grid_, found.estimate, hasNewTopology, cleaned_);
        }
        std::ranges::move(takeOutAttacks(lastAttacks_, *grid_, cleaned_, found.estimate),
                          std::back_inserter(found.alarms));
    }

    std::shared_ptr<const Network> network_;
    EstimateOptions options_;
    SolverOptions solver_;
    std::optional<TopologyTracker> topology_;  ///< Made for the first scan, whose size sets the threshold.
    RepetitionDetector repetition_;
    std::optional<MeteredGrid> grid_;
    AttackSearch attacks_;
    std::vector<Attack> lastAttacks_;
    Phasors cleaned_;
};

ScanExaminer::ScanExaminer(std::shared_ptr<const Network> network, const EstimateOptions& options,
                           const SolverOptions& solver)
    : memory_(std::make_unique<Memory>(std::move(network), options, solver)) {}
ScanExaminer::ScanExaminer(ScanExaminer&&) noexcept = default;
ScanExaminer& ScanExaminer::operator=(ScanExaminer&&) noexcept = default;
ScanExaminer::~ScanExaminer() = default;

Examination ScanExaminer::examine(const FeedScan& scan, const RunControl& control) {
    return memory_->examine(scan, control);
}

}  // namespace gridsplit
