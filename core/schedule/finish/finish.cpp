// The proximal point method: add σ/2·‖x − centre‖² to every cost, solve, and move the centres to the answer.
// With σ far below ADMM's ρ, a few such solves do the work of hundreds of iterations. σ falls from solve to solve,
// since a small one is hard for Newton's method until the prices are nearly right.
#include "core/schedule/finish/finish.h"

#include <algorithm>

#include "core/schedule/finish/price_newton.h"

namespace gridsplit::scheduling {
namespace {

// σ as a share of ρ.
constexpr double kFirstShare = 0.1;
constexpr double kLeastShare = 1e-8;
constexpr double kShareFall = 0.3;
constexpr double kPolishRise = 100;

// A solve is done when the mismatch is this share of the move from the centres.
constexpr double kRoughMismatch = 0.01;
constexpr double kFineMismatch = 1e-3;
constexpr double kRoundingMismatch = 1e-7;

/// A solve that takes more steps gains more from new centres, under the same σ, than from going on.
constexpr int kMostSteps = 6;
constexpr int kUnfinishedForARise = 3;
constexpr int kMostUnfinishedInARow = 25;
constexpr int kMostSolves = 80;

/// The cost is flat near the optimum, so the gap closes before the prices settle. Steps go on until the dual residual
/// is this share of the tolerance, for at most this many devices times periods times steps.
constexpr double kSettledShare = 0.3;
constexpr int kSettlingWork = 250'000;

class Finish {
public:
    Finish(const Day& day, Point point, WorkingSet working, Certificate& certificate,
           admm::ConvergenceTest& convergence)
        : day_(day),
          point_(std::move(point)),
          working_(std::move(working)),
          certificate_(certificate),
          convergence_(convergence),
          settlingLeft_(std::max(1, kSettlingWork / day.periods() / day.movableCount())) {}

    void run() {
        double share = kFirstShare;
        std::optional<PriceNewton> newton;
        for (int solves = 0; solves < kMostSolves && unfinished_ < kMostUnfinishedInARow && mayStep(); ++solves) {
            if (!newton) {
                newton.emplace(day_, working_.held(), point_);
            }
            const bool solved = solve(*newton, share, kRoughMismatch);
            if (!certificate_.holds()) {
                if (working_.update(point_, certificate_.allowedGap() / 10)) {
                    newton.reset();
                    continue;
                }
                certify(*newton, share);
            }
            if (certificate_.holds() && residuals_.relativeDual() < kSettledShare * convergence_.tolerance()) {
                break;
            }
            share = nextShare(share, solved);
        }
        if (!isRepaired_) {
            repair();
        }
        if (convergence_.iterations() > 0) {
            record(0);  // The last bounds came after the last step.
        }
    }

private:
    void record(int steps) { convergence_.record(steps, residuals_.relativePrimal(), residuals_.relativeDual()); }
    bool mayStep() { return settlingLeft_ > 0 && !convergence_.interruption(); }

    double nextShare(double share, bool solved) const {
        if (solved) {
            return std::max(kLeastShare, share * kShareFall);
        }
        return unfinished_ % kUnfinishedForARise == 0 ? std::min(1.0, share / kShareFall) : share;
    }

    bool solve(PriceNewton& newton, double share, double mismatchShare) {
        newton.centre(share * point_.rho);
        bool solved = false;
        for (int steps = 0; !solved && steps < kMostSteps && mayStep(); ++steps) {
            newton.step();
            residuals_ = newton.residuals();
            solved = residuals_.primal <= mismatchShare * newton.moved() + kRoundingMismatch;
            settlingLeft_ -= certificate_.holds() ? 1 : 0;
            record(1);
        }
        unfinished_ = solved ? 0 : unfinished_ + 1;
        newton.read(point_);
        regret_ = certificate_.raiseBound(point_);
        isRepaired_ = false;
        return solved;
    }

    /// Under a small σ the plan is sensitive to the prices, and may balance too roughly to be repaired cheaply.
    /// A larger one balances it better, on a copy, since its prices are a worse start for the next solve.
    void certify(const PriceNewton& newton, double share) {
        if (!(regret_ < certificate_.allowedGap())) {
            return;
        }
        repair();
        if (!certificate_.holds() && regret_ < certificate_.allowedGap() / 3) {
            PriceNewton polished = newton;
            solve(polished, std::min(kFirstShare, kPolishRise * share), kFineMismatch);
            repair();
        }
    }

    void repair() {
        certificate_.tryRepair(point_);
        isRepaired_ = true;
    }

    const Day& day_;
    Point point_;
    WorkingSet working_;
    Certificate& certificate_;
    admm::ConvergenceTest& convergence_;
    int settlingLeft_;
    int unfinished_ = 0;  ///< Solves in a row that ran out of steps.
    admm::Residuals residuals_;
    double regret_ = kInfinity;
    bool isRepaired_ = true;  ///< Whether a repair of the present point would be nothing new.
};

}  // namespace

void finish(const Day& day, Point point, WorkingSet working, Certificate& certificate,
            admm::ConvergenceTest& convergence) {
    if (day.movableCount() > 0) {
        Finish(day, std::move(point), std::move(working), certificate, convergence).run();
    }
}

}  // namespace gridsplit::scheduling
