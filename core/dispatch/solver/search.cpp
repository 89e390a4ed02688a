// Security-constrained dispatch by constraint generation (Alsaç and Stott, 1974): ADMM solves the held limits, a
// screening finds more, and for `auto` simplex pivots finish.

#include "core/dispatch/solver/search.h"

#include <cmath>
#include <utility>

#include "core/admm/solver.h"
#include "core/dispatch/solver/admm_form.h"
#include "core/dispatch/solver/dual_bound.h"

namespace gridsplit::scopf {
namespace {

using Scope = Assessor::Scope;

constexpr int kLookInterval = 20;  // iterations between two evaluations of the bounds, at least
/// Below this many multiply-adds an iteration, each one is recorded and ADMM is left to go further.
constexpr double kLightWork = 100'000;
constexpr double kFirstGap = 0.03;
constexpr double kGapPerRound = 0.1;
// `auto` hands over to pivots at kHandOverGap, once a round raises the bound by less than kSettledRise,
// or sooner after kMostSlowRounds that each took kLongestRound iterations.
constexpr double kHandOverGap = 1e-3;
constexpr double kLightHandOverGap = 1e-5;
constexpr double kSettledRise = 0.02;
constexpr int kLongestRound = 400;
constexpr int kMostSlowRounds = 2;
/// It also does so with more limits than this in one state, whose dense factor takes longer than their pivots.
constexpr int kMostLimitsForAdmm = 1000;
constexpr int kMostPerBranch = 1 << 20;
constexpr int kLeastRoom = 400;
constexpr int kMostRecentrings = 4;
constexpr double kLeastRounding = 1e-9;  // $/h at ordinary prices
constexpr double kRoundingPerMw = 1e-10;

bool isLight(const Setup& setup, const WorkingSet& working) {
    return (working.size() + 30.0 * count(working.states)) * setup.controlCount() < kLightWork;
}

}  // namespace

Search::Search(const Setup& setup, admm::ConvergenceTest& convergence, std::vector<double> mw)
    : setup_(setup),
      convergence_(convergence),
      automatic_(convergence.options().method == "auto"),
      working_(setup, std::move(mw)),
      assessor_(setup, convergence),
      polisher_(setup, convergence),
      rho_(convergence.options().rho.value_or(naturalRho(setup))),
      rounding_(kLeastRounding * setup.priceUnit) {
    std::vector<double>& prices = working_.states[0].islandPrices;
    std::fill(prices.begin(), prices.end(), usualMarginalCost(setup));
    for (const double mw : setup.demand) {
        rounding_ += kRoundingPerMw * setup.priceUnit * std::abs(mw);
    }
}

Status Search::solveIntact(Start start) {
    return solve(Scope::Intact, start);
}

Status Search::secure(Start start) {
    best_ = {};
    return solve(Scope::Everything, start);
}

/// A cost of zero has no relative gap, so the rounding of its terms is forgiven.
double Search::gapTo(double objective) const {
    const double gap = objective - lowerBound_;
    return gap <= rounding_ ? 0 : std::isfinite(gap) ? gap / std::abs(objective) : kInfinity;
}

Status Search::solve(Scope scope, Start start) {
    targetGap_ = kFirstGap;
    phase_ = start == Start::Warm && automatic_ ? Phase::HandedOver : Phase::Admm;
    slowRounds_ = 0;
    polisher_.forget();
    Status status = phase_ == Phase::HandedOver ? improve(kInfinity, true) : Status::Solved;
    const Scope quickScope = scope == Scope::Everything ? Scope::Likely : scope;
    Check check = Check::Quick;
    for (int perBranch = 1;; perBranch = std::min(2 * perBranch, kMostPerBranch)) {
        const bool isLast = status == Status::IterationLimit;
        if (status != Status::Solved && !isLast) {
            return status;
        }
        if (lowerBound_ > ceiling_) {
            return Status::Infeasible;
        }
        Assessment assessment =
            assessor_.assess(working_, check == Check::Thorough || isLast ? scope : quickScope, perBranch);
        if (const auto stop = convergence_.interruption(); stop && stop != Status::IterationLimit) {
            return *stop;
        }
        convergence_.setBounds(assessment.objective, lowerBound_);
        const double gap = gapTo(assessment.objective);
        const int added = hold(assessment);
        const bool looksOptimal = gap <= convergence_.tolerance() || (phase_ == Phase::Pivoted && added == 0);
        check = looksOptimal && !assessment.complete ? Check::Thorough : Check::Quick;
        if (assessment.complete && assessment.objective < best_.objective) {
            best_ = std::move(assessment);
        }
        if (gapTo(best_.objective) <= convergence_.tolerance()) {
            return Status::Solved;
        }
        if (isLast) {
            return status;
        }
        if (check == Check::Quick) {
            status = improve(gap, added > 0);
        }
    }
}

/// Solves the working set further. `gap` is that of the last assessment.
Status Search::improve(double gap, bool hasNewLimits) {
    if (automatic_ && phase_ == Phase::Admm && count(working_.states[0].limits) > kMostLimitsForAdmm) {
        phase_ = Phase::HandedOver;
    }
    const bool handedOver = phase_ != Phase::Admm;
    if (handedOver && hasNewLimits && finish()) {
        return Status::Solved;
    }
    const double handOver = isLight(setup_, working_) ? kLightHandOverGap : kHandOverGap;
    const double floor = std::max(automatic_ && !handedOver ? handOver : 0, convergence_.tolerance() / 4);
    targetGap_ = std::max(std::min(targetGap_, kGapPerRound * gap), floor);
    const double boundBefore = lowerBound_;
    Status status = iterate(targetGap_);
    const bool settled =
        slowRounds_ >= kMostSlowRounds || lowerBound_ - boundBefore <= kSettledRise * std::abs(lowerBound_);
    if (!automatic_ || status != Status::Solved || !(handedOver || settled)) {
        return status;
    }
    phase_ = Phase::HandedOver;
    if (!handedOver && targetGap_ > floor && slowRounds_ < kMostSlowRounds) {
        status = iterate(floor);
    }
    if (status == Status::Solved) {
        finish();
    }
    return status;
}

void Search::confirm() {
    if (phase_ != Phase::Pivoted) {
        return;
    }
    std::vector<State> states = certificate_;
    states[0].mw = best_.mw;
    const HeldCost cost = heldCost(setup_, states, convergence_.cluster());
    for (int index = 0; index < count(states); ++index) {
        std::erase_if(states[index].limits, [](const Limit& limit) { return limit.multiplier == 0; });
        if (index > 0) {
            states[index].mw = best_.mw;
            for (const Term& move : cost.redispatches[index - 1].moves) {
                states[index].mw[move.index] += move.weight;
            }
        }
    }
    const AdmmForm form(setup_, states, convergence_.cluster(), true);
    convergence_.setBlocks(form.blocksBuiltHere());
    convergence_.setBounds(best_.objective, lowerBound_);
    admm::Solver(form.problem(), form.start(states, rho_), convergence_).run([](const auto&, const auto&) {
        return true;
    });
}

int Search::hold(const Assessment& assessment) {
    // A poor dispatch overloads far more than ever binds, so the working set at most doubles, by the worst.
    std::vector<dc::Overload> overloads = assessment.overloads;
    std::erase_if(overloads, [&](const dc::Overload& each) { return working_.holds({each.contingency, each.branch}); });
    std::stable_sort(overloads.begin(), overloads.end(),
                     [](const dc::Overload& a, const dc::Overload& b) { return a.severityMw > b.severityMw; });
    overloads.resize(std::min(count(overloads), std::max(kLeastRoom, working_.size())));

    std::vector<LimitKey> keys;
    std::vector<bool> chosen(setup_.contingencies.secured.size(), false);
    for (const dc::Overload& overload : overloads) {
        keys.push_back({overload.contingency, overload.branch});
        if (overload.contingency != kIntact) {
            chosen[overload.contingency] = true;
        }
    }
    int added = 0;
    for (const Redispatch& redispatch : assessment.redispatches) {
        added += redispatch.shedMw > kNegligibleMw && working_.addState(redispatch.contingency) ? 1 : 0;
        // A redispatch's limits only make sense together.
        for (const Redispatch::Line& line : redispatch.lines) {
            if (chosen[redispatch.contingency] && line.multiplier != 0) {
                keys.push_back({redispatch.contingency, line.branch});
            }
        }
    }
    return added + working_.hold(std::move(keys));
}

/// The working set's own gap; notes its bound on the way.
double Search::measureHeldGap() {
    if (const double bound = scopf::lowerBound(setup_, working_.states); bound > lowerBound_) {
        lowerBound_ = bound;
        certificate_ = working_.states;
    }
    const double objective = heldCost(setup_, working_.states, convergence_.cluster()).objective;
    convergence_.setBounds(objective, lowerBound_);
    return gapTo(objective);
}

Status Search::iterate(double targetGap) {
    // A large form takes seconds to factor, which a run that is being stopped must not wait for.
    if (const auto stop = convergence_.interruption(); stop && stop != Status::IterationLimit) {
        return *stop;
    }
    const AdmmForm form(setup_, working_.states, convergence_.cluster(), automatic_);
    convergence_.setBlocks(form.blocksBuiltHere());
    const int interval = isLight(setup_, working_) ? 1 : kLookInterval;
    admm::Solver solver(form.problem(), form.start(working_.states, rho_), convergence_, {.checkInterval = interval});
    int done = 0;
    int nextLook = kLookInterval;
    const Status status = solver.run([&](const admm::Iterate& point, const admm::Residuals&) {
        done += interval;
        if (done < nextLook && convergence_.iterationsLeft() > interval) {
            return false;
        }
        // Pricing the states costs as much as some dozens of iterations.
        nextLook = done + std::max(done / 8, (working_.states.size() > 1 ? 3 : 1) * kLookInterval);
        form.read(point, working_.states);
        return measureHeldGap() <= targetGap || (automatic_ && done >= kLongestRound);
    });
    rho_ = solver.iterate().rho;
    slowRounds_ += done >= kLongestRound ? 1 : 0;
    polisher_.forget();
    phase_ = std::min(phase_, Phase::HandedOver);
    return status;
}

bool Search::finish() {
    const double finalGap = std::min(convergence_.tolerance(), 1e-6) / 10;
    double gap = kInfinity;
    for (int turn = 0; turn < kMostRecentrings && gap > finalGap && lowerBound_ <= ceiling_; ++turn) {
        if (turn > 0) {
            polisher_.recentre();
        }
        std::vector<State> before = working_.states;
        const double scale = std::isfinite(lowerBound_) ? std::abs(lowerBound_) : 0;
        if (!polisher_.polish(working_.states, finalGap * scale / 2, ceiling_)) {
            return false;
        }
        // Pivots on rows that are almost parallel can lose more digits than shorter chords gain.
        if (const double earlier = std::exchange(gap, measureHeldGap()); gap > earlier) {
            working_.states = std::move(before);
            polisher_.forget();
            break;
        }
    }
    phase_ = Phase::Pivoted;
    return true;
}

}  // namespace gridsplit::scopf
