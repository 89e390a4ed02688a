// Sequential convexification of the contingencies in a trust region (Alsac and Stott, 1974, for the rounds; Conn, Gould
// and Toint, 2000, chapter 10, for steps that need not descend). A step is taken even if it costs more, since the
// penalty magnifies an error that the next tangents remove. The best point is kept, and the region shrinks.

#include "core/dispatch/ac/rounds.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/dispatch/ac/master.h"

namespace gridsplit::acopf {
namespace {

/// Up to this many contingencies times buses, every round solves them all.
constexpr double kCheapAnalysis = 2e5;
constexpr int kRoundsBetweenAnalyses = 3;
constexpr int kMostRounds = 300;
constexpr int kMostMasterIterations = 200;
/// As a share of the tolerance.
constexpr double kMasterAccuracy = 0.01;
constexpr double kVisibleExcessMva = 1e-3;
constexpr int kMostHeldAtOnce = 64;
constexpr double kLeastRadius = 1e-4;
constexpr double kShrink = 0.5;
constexpr double kGrow = 2;
/// The region grows after a step that gains this share of what was predicted.
constexpr double kGoodAgreement = 0.5;
constexpr int kMostFailures = 3;
/// The search has settled when this many rounds gain less than the tolerance each; on a large grid, when half as
/// many gain no more than that together.
constexpr int kSettlingRounds = 6;
constexpr double kRestartRadius = 0.25;
constexpr int kHopefulRounds = 3;
/// As a share of the objective.
constexpr double kPenaltyWorthMoreDescents = 0.01;

/// How a descent sets out.
struct Departure {
    double radius = 1;
    int hopefulRounds = 0;  ///< These are taken whatever they cost.
};

class Rounds {
public:
    Rounds(const Setup& setup, const Assessor& assessor, admm::ConvergenceTest& test, Departure departure,
           Search& search)
        : setup_(setup),
          assessor_(assessor),
          test_(test),
          search_(search),
          here_(search.best),
          leader_(search.best),
          hasComeBack_(assessor.all().size(), false),
          radius_(departure.radius),
          hopefulRounds_(departure.hopefulRounds) {}

    /// `rival` is the objective that an earlier descent reached.
    Status run(double rival = kInfinity) {
        rival_ = rival;
        watchTroubled();
        int nextAnalysis = kRoundsBetweenAnalyses - 1;
        for (int round = 0; round < kMostRounds; ++round) {
            if (const auto interruption = test_.interruption()) {
                if (*interruption != Status::Cancelled) {
                    analyseAll();
                }
                return *interruption;
            }
            const bool settled = step(round);
            if (settled || leader_.isComplete() || round >= nextAnalysis) {
                nextAnalysis = round + kRoundsBetweenAnalyses + round / 2;
                const double before = leader_.objective;
                analyseAll();
                if (leader_.objective - before > allowance()) {
                    history_.clear();
                } else if (settled && !test_.interruption() && !restarts()) {
                    price();
                    return hasStepped_ ? Status::Solved : Status::Diverged;
                }
            }
        }
        return Status::IterationLimit;
    }

private:
    double allowance() const { return test_.tolerance() * std::max(std::abs(leader_.objective), setup_.costUnit); }

    interior_point::Options masterOptions() const {
        interior_point::Options options = optionsUnder(test_, true);
        options.tolerance = test_.tolerance() * kMasterAccuracy;
        options.firstBarrier = 1;
        options.maxIterations = kMostMasterIterations;
        return options;
    }

    /// Between two full analyses, only contingencies that give trouble or have come back to give it are solved.
    void watchTroubled() {
        const bool isCheap = 1.0 * count(assessor_.all()) * setup_.nodes() <= kCheapAnalysis;
        std::vector<int> watched;
        for (const int index : assessor_.all()) {
            const Consequence& consequence = leader_.consequences[index];
            const bool troubles = !consequence.hasState || !consequence.excesses.empty();
            if (troubles && !watched_.empty() && !std::ranges::binary_search(watched_, index)) {
                hasComeBack_[index] = true;
            }
            if (isCheap || troubles || hasComeBack_[index] || search_.held.contains(index)) {
                watched.push_back(index);
            }
        }
        watched_ = std::move(watched);
    }

    /// Completes the leader's assessment. The search goes on from there if that shows anything new.
    void analyseAll() {
        if (!leader_.isComplete()) {
            const std::pair before(leader_.unsolved, leader_.objective);
            assessor_.extend(leader_, assessor_.all());
            if (!leader_.isComplete()) {
                return;
            }
            watchTroubled();
            if (std::pair(leader_.unsolved, leader_.objective) != before) {
                here_ = leader_;
            } else {
                assessor_.extend(here_, watched_);
            }
        }
        if (leader_.isBetterThan(search_.best)) {
            search_.best = leader_;
        }
        test_.setBounds(std::min(search_.best.objective, rival_), kUnknown);
    }

    /// A small region can settle at a kink that a longer step would pass. Widens it for as long as that pays.
    bool restarts() {
        const double before = std::exchange(lastSettled_, leader_.objective);
        if (setup_.nodes() > kMostNodesOfSmallGrid || radius_ >= kRestartRadius || !hasStepped_ ||
            before - lastSettled_ <= kSettlingRounds * allowance()) {
            return false;
        }
        radius_ = kRestartRadius;
        here_ = leader_;
        failures_ = 0;
        history_.clear();
        return true;
    }

    /// One round. Says whether the search has settled.
    bool step(int round) {
        releaseIdle(search_.held, here_);
        holdWorst(search_.held, here_, std::min(1 << std::min(round, 16), kMostHeldAtOnce));
        linearise(search_.held, setup_, assessor_, here_,
                  round < hopefulRounds_ ? Basis::HopefulVoltages : Basis::Voltages);
        std::optional<Proposal> proposal =
            solveMaster(setup_, assessor_, search_.held, here_, radius_, masterOptions());
        hasStepped_ = proposal.has_value();
        if (!proposal) {
            radius_ *= kShrink * kShrink;
            return radius_ < kLeastRadius;
        }
        Assessment there{std::move(proposal->optimum)};
        assessor_.extend(there, watched_, proposal->plans);
        if (!std::ranges::all_of(watched_, [&](int index) { return there.consequences[index].isKnown; })) {
            return false;
        }
        if (round < hopefulRounds_) {
            here_ = leader_ = std::move(there);
            return false;
        }
        const double predicted = leader_.objective - proposal->predictedObjective;
        const double actual = leader_.objective - there.objective;
        const bool improves = there.isBetterThan(leader_);
        if (improves) {
            radius_ = std::min(1.0, radius_ * (actual > kGoodAgreement * predicted ? kGrow : 1));
            leader_ = there;
            watchTroubled();
        } else {
            radius_ *= kShrink;
        }
        failures_ = improves ? 0 : failures_ + 1;
        here_ = failures_ > 0 && failures_ % kMostFailures == 0 ? leader_ : std::move(there);
        history_.push_back(leader_.objective);

        const bool isStationary =
            std::abs(predicted) <= allowance() && std::abs(actual) <= allowance() && !hasFaintExcess();
        const int rounds = setup_.nodes() > kMostNodesOfSmallGrid ? kSettlingRounds / 2 : kSettlingRounds;
        const bool stagnates = count(history_) > rounds && std::abs(history_[count(history_) - 1 - rounds] -
                                                                    leader_.objective) <= kSettlingRounds * allowance();
        return isStationary || stagnates || radius_ < kLeastRadius;
    }

    /// Whether the leader breaks limits by so little that another round is likely to clear them all.
    bool hasFaintExcess() const {
        const double penalty = leader_.objective - setup_.generationCost(leader_.optimum.state);
        return penalty > setup_.options.penalty * kVisibleExcessMva && penalty < 10 * allowance();
    }

    /// The trust region's multipliers would distort the prices, so they come from one solve without it.
    void price() {
        Assessment& best = search_.best;
        holdWorst(search_.held, best, kMostHeldAtOnce);
        linearise(search_.held, setup_, assessor_, best, Basis::Voltages);
        std::optional<Proposal> free = solveMaster(setup_, assessor_, search_.held, best, 1, masterOptions());
        if (free) {
            best.optimum.nodePrices = std::move(free->optimum.nodePrices);
            best.optimum.ratingPrices = std::move(free->optimum.ratingPrices);
        }
    }

    const Setup& setup_;
    const Assessor& assessor_;
    admm::ConvergenceTest& test_;
    Search& search_;
    Assessment here_;
    Assessment leader_;  ///< The best point against the watched contingencies.
    std::vector<int> watched_;
    std::vector<bool> hasComeBack_;
    std::vector<double> history_;  ///< The leader's objective after each round.
    double radius_;
    int hopefulRounds_;
    double rival_ = kInfinity;
    double lastSettled_ = kInfinity;
    int failures_ = 0;
    bool hasStepped_ = false;  ///< In the last round.
};

}  // namespace

Status secureByRounds(const Setup& setup, const Assessor& assessor, admm::ConvergenceTest& test, double firstRadius,
                      Search& search) {
    const Assessment start = search.best;
    const Status status = Rounds(setup, assessor, test, {firstRadius}, search).run();
    const double penalties = search.best.objective - setup.generationCost(search.best.optimum.state);
    if (status != Status::Solved || firstRadius < 1 || setup.nodes() > kMostNodesOfSmallGrid ||
        penalties <= kPenaltyWorthMoreDescents * std::abs(search.best.objective)) {
        return status;
    }
    // Where units run out of Mvar there are many local optima, so two more descents are made.
    for (const bool fromBest : {false, true}) {
        Search other = fromBest ? search : Search{start};
        const Status reached =
            Rounds(setup, assessor, test, {kRestartRadius, kHopefulRounds}, other).run(search.best.objective);
        if (reached == Status::Solved && other.best.isBetterThan(search.best)) {
            search = std::move(other);
        }
        if (test.interruption() == Status::Cancelled) {
            return Status::Cancelled;
        }
    }
    return status;
}

}  // namespace gridsplit::acopf
