// Huber's M-estimate by iteratively reweighted Gauss–Newton steps, with a backtracking line search and Levenberg's
// damping, and then the largest normalised residual test (Abur and Gómez Expósito, Power System State Estimation,
// 2004).
#include "core/estimation/fit/fit.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/estimation/fit/agreement.h"

namespace gridsplit::estimation {
namespace {

using Kind = Weighting::Kind;

constexpr int kMostStartSteps = 20;
constexpr int kMostRobustSteps = 60;
constexpr int kMostRevisions = 60;
constexpr int kMostLinearisations = 300;
constexpr int kMostCuts = 10;
/// A step is cut short unless its actual reduction is this share of the predicted one, give or take rounding.
constexpr double kLeastReductionRatio = 0.4;
constexpr double kCostNoise = 1e-5;
constexpr double kDeepCut = 0.25;
/// They hold a step as a reading with a sigma of 0.3 p.u. would, and one of 0.003 p.u.
constexpr double kLeastDamping = 10;
constexpr double kMostDamping = 1e5;
/// The areas need agree no better than this on a step that others will follow.
constexpr double kRoughTolerance = 1e-3;
/// A step of the linear model below this, in radians, leaves the state within reach of Gauss–Newton.
constexpr double kStartedStep = 0.2;
/// The robust fit has told the false readings from the rest once a step would reduce its cost by under this share.
constexpr double kSettledReduction = 0.01;
/// Residuals are judged only after a step that went as predicted, to this many sigmas.
constexpr double kSmallLinearisationError = 0.3;

bool isNearlyLinear(const Trial& trial) {
    return trial.linearisationError < kSmallLinearisationError || trial.predictedReduction() < 1;
}

// The predicted reduction is the step's squared length in standard deviations of the estimate. A voltage that the
// readings fix only weakly cannot be held to the tolerance in per unit, and is done when it moves by a small part of
// its own error.
bool hasConverged(const Trial& trial, double tolerance) {
    return trial.largestStep <= tolerance ||
           (trial.largestStep <= 1e4 * tolerance && trial.predictedReduction() < 0.1 &&
            std::abs(trial.actualReduction()) <= 100 * tolerance);
}

}  // namespace

Fit::Fit(const Incidence& incidence, const Plan& plan, const std::vector<Reading>& readings,
         const EstimateOptions& options, const Cluster& cluster)
    : plan_(plan), options_(options), areas_(plan.areas.size()), boundary_(plan) {
    parallelFor(count(areas_), [&](int area) {
        if (cluster.owns(area)) {
            areas_[area] = std::make_unique<Area>(incidence, plan, area, readings);
        }
    });
}

void Fit::forEachArea(const std::function<void(int, Area&)>& task) {
    parallelFor(count(areas_), [&](int area) {
        if (areas_[area]) {
            task(area, *areas_[area]);
        }
    });
}

ByArea Fit::fromEachArea(const std::function<std::vector<double>(Area&)>& task) {
    return spread<std::vector<double>>(convergence_->cluster(), count(areas_),
                                       [&](int area) { return task(*areas_[area]); });
}

bool Fit::findStep(const Weighting& weighting, double tolerance) {
    if (const auto interruption = convergence_->interruption()) {
        outcome_.status = *interruption;
        return false;
    }
    if (outcome_.linearisations == kMostLinearisations) {
        outcome_.status = Status::IterationLimit;
        outcome_.failure = FitOutcome::Failure::Unsettled;
        return false;
    }
    ++outcome_.linearisations;
    ByArea roots(areas_.size());
    ByArea rightSides(areas_.size());
    forEachArea([&](int index, Area& area) {
        Condensed condensed = area.linearise(weighting);
        roots[index] = std::move(condensed.root);
        rightSides[index] = std::move(condensed.rightSide);
    });
    Agreement agreement;
    if (plan_.boundary.empty()) {
        convergence_->record(1, 0, 0);  // With nothing to agree on, the blocks are solved in one iteration.
    } else {
        shareOwned(convergence_->cluster(), roots);
        boundary_.pool(std::move(roots));
        const std::string& method = convergence_->options().method;
        agreement = method == "auto" || method == "two-block"
                        ? agreeByConsensus(boundary_, rightSides, *convergence_, tolerance)
                        : agreeInPairs(boundary_, rightSides, *convergence_, tolerance);
    }
    outcome_.status = agreement.status;
    if (agreement.status == Status::Solved) {
        forEachArea([&](int, Area& area) { area.completeStep(agreement.step); });
    }
    return agreement.status == Status::Solved;
}

Trial Fit::tryStep(double fraction) {
    const ByArea parts = fromEachArea([&](Area& area) {
        const Trial own = area.tryStep(fraction);
        return std::vector{own.before, own.predicted, own.after, own.largestStep, own.linearisationError};
    });
    Trial all;
    for (const std::vector<double>& part : parts) {
        all = {all.before + part[0], all.predicted + part[1], all.after + part[2], std::max(all.largestStep, part[3]),
               std::max(all.linearisationError, part[4])};
    }
    return all;
}

bool Fit::step(Weighting weighting, double tolerance) {
    weighting.damping = damping_;
    if (!findStep(weighting, tolerance)) {
        return false;
    }
    trial_ = tryStep(1);
    // Where the readings fix a voltage only weakly, Gauss–Newton overshoots. A parabola through the costs says how far.
    const double predicted = trial_.predictedReduction();
    double fraction = 1;
    const auto fallsShort = [&] {
        return !(trial_.actualReduction() >= kLeastReductionRatio * fraction * predicted - kCostNoise);
    };
    for (int cut = 0; cut < kMostCuts && weighting.model == Model::Ac && fallsShort(); ++cut) {
        const double best = predicted * fraction / (2 * predicted * fraction - trial_.actualReduction());
        fraction = std::min(fraction * std::fmin(std::fmax(best, 0.2), 0.6), 1 / trial_.largestStep);
        trial_ = tryStep(fraction);
    }
    // A voltage that is all but free asks for so long a step that the cut would hold back every other voltage too.
    if (fraction < kDeepCut) {
        damping_ = std::clamp(10 * damping_, kLeastDamping, kMostDamping);
    } else if (fraction == 1) {
        damping_ = damping_ > kLeastDamping ? damping_ / 4 : 0;
    }
    if (!std::isfinite(trial_.after)) {
        outcome_.status = Status::Diverged;
        outcome_.failure = FitOutcome::Failure::NoStateFits;
    }
    return outcome_.status == Status::Solved;
}

// Least squares comes first, as Huber's weights would take every reading that has moved for a false one.
bool Fit::startWarm() {
    return step({Kind::Start, Model::Ac}, kRoughTolerance);
}

bool Fit::startCold() {
    for (int steps = 0; steps < kMostStartSteps; ++steps) {
        if (!step({steps == 0 ? Kind::Start : Kind::Huber, Model::Linear, options_.beta}, kRoughTolerance)) {
            return false;
        }
        if (steps > 0 && trial_.largestStep < kStartedStep) {
            break;
        }
    }
    return true;
}

bool Fit::fitRobustly() {
    for (int steps = 0; steps < kMostRobustSteps; ++steps) {
        if (!step({Kind::Huber, Model::Ac, options_.beta}, kRoughTolerance)) {
            return false;
        }
        if (trial_.predictedReduction() < kSettledReduction * trial_.before + 1 && isNearlyLinear(trial_)) {
            break;
        }
    }
    forEachArea([&](int, Area& area) { area.flagOutliers(options_.threshold); });
    return true;
}

void Fit::findVariances() {
    boundary_.invert();
    forEachArea([&](int index, Area& area) { area.findVariances(boundary_.covariance(plan_.areas[index].shared)); });
}

int Fit::reviseFlags() {
    const ByArea claims = fromEachArea([&](Area& area) { return area.claims(options_.threshold); });
    std::vector<double> highest(plan_.boundary.size(), 0);
    for (int area = 0; area < count(claims); ++area) {
        for (int place = 0; place < count(claims[area]); ++place) {
            double& claim = highest[plan_.areas[area].shared[place]];
            claim = std::max(claim, claims[area][place]);
        }
    }
    int changes = 0;
    for (const std::vector<double>& own : fromEachArea(
             [&](Area& area) { return std::vector<double>(1, area.settleClaims(highest, options_.threshold)); })) {
        changes += static_cast<int>(own[0]);
    }
    return changes;
}

bool Fit::refit() {
    bool variancesHold = false;
    double variancesDamping = 0;
    int revisions = 0;
    while (true) {
        const double damping = damping_;
        if (!step({Kind::Unflagged, Model::Ac}, variancesHold ? convergence_->tolerance() : kRoughTolerance)) {
            return false;
        }
        if (!isNearlyLinear(trial_)) {
            variancesHold = false;
            continue;
        }
        const bool converged = variancesHold && hasConverged(trial_, convergence_->tolerance());
        if (!variancesHold || damping < variancesDamping) {
            findVariances();
            variancesDamping = damping;
        }
        variancesHold = revisions == kMostRevisions || reviseFlags() == 0;
        revisions += variancesHold ? 0 : 1;
        if (converged && variancesHold) {
            return true;
        }
    }
}

void Fit::conclude() {
    Cluster& cluster = convergence_->cluster();
    outcome_.costWithAll = outcome_.costWithoutFlagged = trial_.after;
    std::vector<std::vector<RowOutcome>> rows(areas_.size());
    std::vector<std::vector<BusOutcome>> buses(areas_.size());
    const auto any = [&](const auto& holds) {
        ByArea found(areas_.size());
        std::transform(rows.begin(), rows.end(), found.begin(),
                       [&](const auto& own) { return std::vector<double>(std::ranges::any_of(own, holds) ? 1 : 0); });
        shareOwned(cluster, found);
        return std::ranges::any_of(found, [](const std::vector<double>& own) { return !own.empty(); });
    };
    forEachArea([&](int index, Area& area) {
        rows[index] = area.rowOutcomes();
        buses[index] = area.busOutcomes();
    });
    // Least squares on all readings is taken one linear step from here, where no false reading can lead it astray.
    if (any([](const RowOutcome& row) { return row.flagged; })) {
        if (!findStep({Kind::All, Model::Ac}, convergence_->tolerance())) {
            return;
        }
        outcome_.costWithAll = tryStep(0).predicted;
        if (any([](const RowOutcome& row) { return row.critical && row.reading >= 0; })) {
            findVariances();
            forEachArea([&](int index, Area& area) { area.markAmbiguous(rows[index]); });
        }
    }
    for (int area = 0; area < count(areas_); ++area) {
        if (areas_[area]) {
            outcome_.rows.insert(outcome_.rows.end(), rows[area].begin(), rows[area].end());
            outcome_.buses.insert(outcome_.buses.end(), buses[area].begin(), buses[area].end());
            const std::vector<int>& doubtful = areas_[area]->doubtfulZeroInjections();
            outcome_.doubtfulZeroInjections.insert(outcome_.doubtfulZeroInjections.end(), doubtful.begin(),
                                                   doubtful.end());
        }
    }
    outcome_.rows = cluster.join(std::move(outcome_.rows));
    outcome_.buses = cluster.join(std::move(outcome_.buses));
    outcome_.doubtfulZeroInjections = cluster.join(std::move(outcome_.doubtfulZeroInjections));
}

FitOutcome Fit::run(const std::vector<Reading>& readings, const Start& from, admm::ConvergenceTest& convergence) {
    convergence_ = &convergence;
    outcome_ = {};
    damping_ = 0;
    forEachArea([&](int, Area& area) { area.restart(readings, from.logs); });
    if ((from.warm ? startWarm() : startCold()) && fitRobustly() && refit()) {
        conclude();
    }
    return std::move(outcome_);
}

}  // namespace gridsplit::estimation
