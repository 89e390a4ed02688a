#include "core/estimation/estimator.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/base/tolerances.h"
#include "core/base/wording.h"
#include "core/estimation/conclusions.h"
#include "core/estimation/fit/conditioning.h"
#include "core/estimation/fit/start.h"
#include "core/estimation/gathered_scan.h"

namespace gridsplit {
namespace {

using namespace estimation;
using Failure = FitOutcome::Failure;

constexpr int kDefaultMaxIterations = 200'000;
/// A fit that flags more of its rows than this may have been led astray by its start.
constexpr double kMostFlaggedShare = 0.05;

void checkPositive(double value, std::string_view name) {
    if (!(value > 0) || std::isinf(value)) {
        throw InputError(fmt::format("{} is {}, and must be a positive number", name, value));
    }
}

std::vector<bool> readingsInUse(const GatheredScan& scan, const std::vector<int>& switchedOff) {
    std::vector<bool> inUse = scan.usable();
    for (const int index : switchedOff) {
        if (index < 0 || index >= count(inUse)) {
            throw InputError(
                fmt::format("reading {} cannot be switched off: the scan has {}", index + 1L, inUse.size()));
        }
        inUse[index] = false;
    }
    return inUse;
}

std::string messageOf(Failure failure) {
    switch (failure) {
        case Failure::Unsettled:
            return "the fit did not settle. Check that the scan belongs to this case, and its units and signs.";
        case Failure::NoStateFits:
            return "no state comes near these readings. Check that the scan belongs to this case, and its units.";
        case Failure::NothingObservable:
            return "the readings fix no bus's voltage. An island needs a voltage reading, and both MW and Mvar "
                   "readings.";
        case Failure::NothingLeft:
            return "without the readings found false, the rest fix no bus's voltage.";
        case Failure::None:
            break;
    }
    return {};
}

bool isSound(const FitOutcome& fit) {
    const auto flagged = static_cast<double>(std::ranges::count_if(fit.rows, &RowOutcome::flagged));
    return fit.status == Status::Solved && flagged <= kMostFlaggedShare * count(fit.rows);
}

/// All that follows from where the meters stand.
struct Analysis {
    Analysis(const Incidence& incidence, const Partition& partition, Observability found)
        : observability(std::move(found)), plan(incidence, partition, observability) {}

    Observability observability;
    Plan plan;
    std::optional<Fit> fit;  ///< Made for the first scan.
};

}  // namespace

class Estimator::Workspace {
public:
    Workspace(const Network& network, EstimateOptions options, SolverOptions solver)
        : network_(network),
          options_(std::move(options)),
          solver_(std::move(solver)),
          incidence_(network),
          areaNumbers_(estimationAreas(network, options_)),
          partition_(network, areaNumbers_),
          energisation_(findEnergisation(network)) {}

    int analyses() const { return analyses_; }

    EstimateResult estimate(const EstimateInputs& inputs, const RunControl& control) {
        admm::ConvergenceTest convergence(solver_, control, kResidualTolerance, kDefaultMaxIterations);
        EstimateResult result;
        withThreads(solver_.threads, [&] { result = run(inputs, convergence); });
        return result;
    }

private:
    void analyse(std::vector<Meter> meters, const Cluster& cluster) {
        const std::pair place(cluster.rank(), cluster.size());
        if (analysis_ && meters == meters_ && place == place_) {
            return;
        }
        meters_ = meters;
        place_ = place;
        loosened_ = loosenStiffMeters(incidence_, meters);
        analysis_ = std::make_unique<Analysis>(incidence_, partition_, observe(incidence_, std::move(meters)));
        ++analyses_;
    }

    FitOutcome fit(Analysis& analysis, const std::vector<Reading>& readings, admm::ConvergenceTest& convergence) {
        if (!analysis.fit) {
            analysis.fit.emplace(incidence_, analysis.plan, readings, options_, convergence.cluster());
        }
        const Start flat = flatStart(analysis.observability, analysis.plan, readings, convergence.cluster());
        const bool warm = last_ && last_->suits(analysis.observability);
        FitOutcome outcome = analysis.fit->run(readings, warm ? last_->warmStart(flat) : flat, convergence);
        const bool stopped = outcome.status == Status::Cancelled || outcome.status == Status::TimeLimit;
        if (warm && !stopped && !isSound(outcome)) {
            const int spent = outcome.linearisations;
            outcome = analysis.fit->run(readings, flat, convergence);
            outcome.linearisations += spent;
        }
        if (isSound(outcome)) {
            last_.emplace(analysis.observability, flat, outcome);
        } else {
            last_.reset();
        }
        return outcome;
    }

    /// Half a phasor fits two directions of flow, between which a thin scan may never settle. Observability does not
    /// rest on such currents. Null where there are none.
    std::unique_ptr<Analysis> withoutLoneCurrents(Observability observability) const {
        const auto isLone = [](const Meter& meter) { return isCurrent(meter.kind) && meter.partner < 0; };
        return std::erase_if(observability.meters, isLone) > 0
                   ? std::make_unique<Analysis>(incidence_, partition_, std::move(observability))
                   : nullptr;
    }

    EstimateResult blankResult(const Analysis& analysis, const GatheredScan& scan) const {
        EstimateResult result;
        result.areas = partition_.size();
        result.boundaryBuses = count(analysis.plan.boundary);
        result.zeroInjections = static_cast<int>(
            std::ranges::count(analysis.observability.meters, Meter::Origin::ZeroInjection, &Meter::origin) / 2);
        result.buses.reserve(network_.buses.size());
        for (int bus = 0; bus < count(network_.buses); ++bus) {
            result.buses.push_back({.area = areaNumbers_[bus], .observable = analysis.observability.isObservable(bus)});
        }
        result.readings.reserve(scan.readings().size());
        for (const Reading& reading : scan.readings()) {
            result.readings.push_back({reading});
        }
        std::vector<std::string>& warnings = result.summary.warnings;
        warnings = network_.warnings;
        warnings.insert(warnings.end(), scan.warnings().begin(), scan.warnings().end());
        if (loosened_ > 0) {
            warnings.push_back(
                fmt::format("The sigma of {} is too tight for the low impedance beside it, and was raised to what the "
                            "arithmetic can hold.",
                            counted(loosened_, "reading")));
        }
        return result;
    }

    EstimateResult run(const EstimateInputs& inputs, admm::ConvergenceTest& convergence) {
        Cluster& cluster = convergence.cluster();
        GatheredScan scan(network_, energisation_, partition_, inputs, cluster);
        analyse(placeMeters(incidence_, scan.readings(), readingsInUse(scan, options_.switchedOff),
                            options_.zeroInjections),
                cluster);

        FitOutcome outcome{Status::Unobservable, Failure::NothingObservable};
        if (std::ranges::any_of(analysis_->observability.groups, &Group::leads)) {
            outcome = fit(*analysis_, scan.readings(), convergence);
        }
        const std::unique_ptr<Analysis> retry =
            outcome.failure == Failure::Unsettled ? withoutLoneCurrents(analysis_->observability) : nullptr;
        if (retry) {
            const int spent = outcome.linearisations;
            outcome = fit(*retry, scan.readings(), convergence);
            outcome.linearisations += spent;
        }
        scan.reveal();

        const Analysis& used = retry ? *retry : *analysis_;
        EstimateResult result = blankResult(used, scan);
        result.linearisations = outcome.linearisations;
        if (retry) {
            result.summary.warnings.emplace_back(
                "The fit did not settle with the currents that are not part of a PMU phasor, so they were left out.");
        }
        if (outcome.status == Status::Solved) {
            drawConclusions(incidence_, used.observability, outcome, result);
            if (std::ranges::none_of(result.buses, &BusEstimate::observable)) {
                outcome.status = Status::Unobservable;
                outcome.failure = Failure::NothingLeft;
            } else if (inputs.truth) {
                scoreAgainst(*inputs.truth, result);
            }
            warnOfLiveDeadBuses(network_, energisation_, result);
        }

        convergence.setBlocks((partition_.size() + cluster.size() - 1 - cluster.rank()) / cluster.size());
        Summary summary = convergence.summary(outcome.status, messageOf(outcome.failure));
        summary.warnings = std::move(result.summary.warnings);
        summary.notChecked = scan.notChecked();
        result.summary = std::move(summary);
        return result;
    }

    const Network& network_;
    const EstimateOptions options_;
    const SolverOptions solver_;
    const Incidence incidence_;
    const std::vector<int> areaNumbers_;
    const Partition partition_;
    const Energisation energisation_;

    std::vector<Meter> meters_;  ///< Those that `analysis_` was made for.
    std::pair<int, int> place_;  ///< Likewise, the rank and the number of ranks.
    std::unique_ptr<Analysis> analysis_;
    int analyses_ = 0;
    int loosened_ = 0;
    std::optional<LastState> last_;
};

Estimator::Estimator(const Network& network, const EstimateOptions& options, const SolverOptions& solver) {
    checkPositive(options.beta, "beta");
    checkPositive(options.threshold, "the threshold");
    workspace_ = std::make_unique<Workspace>(network, options, solver);
}

Estimator::Estimator(Estimator&&) noexcept = default;
Estimator& Estimator::operator=(Estimator&&) noexcept = default;
Estimator::~Estimator() = default;

EstimateResult Estimator::estimate(const EstimateInputs& inputs, const RunControl& control) {
    return workspace_->estimate(inputs, control);
}

int Estimator::analyses() const {
    return workspace_->analyses();
}

}  // namespace gridsplit
