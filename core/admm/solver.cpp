// The driver of every method. It stops on the relative primal and dual residuals of Boyd, Parikh, Chu, Peleato and
// Eckstein, 2011, section 3.3.

#include "core/admm/solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/admm/method.h"

namespace gridsplit::admm {
namespace {

/// A convergent method never lets the mismatch outgrow the size of its first iterate by this much.
constexpr double kDivergentGrowth = 1e5;
constexpr int kFirstWindow = 1000;
constexpr double kWideSwing = 1e-2;

}  // namespace

double Residuals::relativePrimal() const {
    return primal / std::max(primalScale, 1.0);
}

double Residuals::relativeDual() const {
    return dual / std::max(dualScale, 1.0);
}

struct Solver::State {
    ConvergenceTest& convergence;
    int checkInterval;
    std::unique_ptr<Method> method;
    bool mayDiverge;
    double firstSize = kUnknown;
    int windowEnd = convergence.iterations() + kFirstWindow;
    int windowLength = kFirstWindow;
    double leastBefore = kInfinity;
    double leastInWindow = kInfinity;

    bool diverges(const Residuals& residuals) {
        if (std::isnan(firstSize)) {
            firstSize =
                std::max({residuals.primal, residuals.primalScale, 1.0, residuals.dualScale / method->iterate().rho});
        }
        return !std::isfinite(residuals.primal + residuals.dual) || residuals.primal > kDivergentGrowth * firstSize ||
               (mayDiverge && swingsForEver(residuals));
    }

    /// Bounds can hold an unstable iteration in a wide orbit, where it comes no closer in windows of doubling length.
    bool swingsForEver(const Residuals& residuals) {
        leastInWindow = std::min(leastInWindow, std::max(residuals.relativePrimal(), residuals.relativeDual()));
        if (convergence.iterations() < windowEnd) {
            return false;
        }
        const bool swings = leastInWindow > kWideSwing && leastInWindow > 0.9 * leastBefore;
        leastBefore = std::min(leastBefore, std::exchange(leastInWindow, kInfinity));
        windowLength *= 2;
        windowEnd += windowLength;
        return swings;
    }
};

Solver::Solver(const Problem& problem, Iterate start, ConvergenceTest& convergence, Tuning tuning) {
    const Setting setting{problem, convergence.options(), convergence.cluster(), tuning};
    const MethodEntry entry = methodNamed(convergence.options().method);
    state_ = std::make_unique<State>(
        State{convergence, tuning.checkInterval, entry.make(setting, std::move(start)), entry.info.mayDiverge});
}

Solver::~Solver() = default;

Status Solver::run(const Judge& judge) {
    ConvergenceTest& convergence = state_->convergence;
    while (true) {
        if (const auto interruption = convergence.interruption()) {
            return *interruption;
        }
        const int iterations = std::min(state_->checkInterval, convergence.iterationsLeft());
        state_->method->advance(iterations);
        Residuals residuals = state_->method->residuals();
        const bool diverges = state_->diverges(residuals);
        if (state_->mayDiverge) {
            // Against a scale that runs away with it, a growing mismatch would look level.
            residuals.primalScale = std::min(residuals.primalScale, 3 * state_->firstSize);
        }
        const bool content = !diverges && judge(iterate(), residuals);
        convergence.record(iterations, residuals.relativePrimal(), residuals.relativeDual());
        if (diverges || content) {
            return diverges ? Status::Diverged : Status::Solved;
        }
    }
}

const Iterate& Solver::iterate() const {
    return state_->method->iterate();
}

}  // namespace gridsplit::admm
