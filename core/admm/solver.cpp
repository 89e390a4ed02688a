#include "core/admm/solver.h"

#include <algorithm>
#include <cmath>

#include "core/admm/method.h"

namespace gridsplit::admm {
namespace {

/// A convergent method never lets the mismatch outgrow the size of its first iterate by this much.
constexpr double kDivergentGrowth = 1e5;

}  // namespace

double Residuals::relativePrimal() const {
    return primal / std::max(primalScale, 1.0);
}

double Residuals::relativeDual() const {
    return dual / std::max(dualScale, 1.0);
}

struct Solver::State {
    Monitor& monitor;
    int checkInterval;
    std::unique_ptr<Method> method;
    double firstSize = kUnknown;

    bool diverges(const Residuals& residuals) {
        if (std::isnan(firstSize)) {
            firstSize =
                std::max({residuals.primal, residuals.primalScale, 1.0, residuals.dualScale / method->iterate().rho});
        }
        return !std::isfinite(residuals.primal + residuals.dual) || residuals.primal > kDivergentGrowth * firstSize;
    }
};

Solver::Solver(const Problem& problem, Iterate start, Monitor& monitor, Tuning tuning) {
    const Setting setting{problem, monitor.options(), monitor.cluster(), tuning};
    state_ = std::make_unique<State>(
        State{monitor, tuning.checkInterval, methodNamed(monitor.options().method).make(setting, std::move(start))});
}

Solver::~Solver() = default;

Status Solver::run(const Judge& judge) {
    Monitor& monitor = state_->monitor;
    while (true) {
        if (const auto interruption = monitor.interruption()) {
            return *interruption;
        }
        const int iterations = std::min(state_->checkInterval, monitor.iterationsLeft());
        state_->method->advance(iterations);
        const Residuals residuals = state_->method->residuals();
        const bool diverges = state_->diverges(residuals);
        const bool content = !diverges && judge(iterate(), residuals);
        monitor.record(iterations, residuals.relativePrimal(), residuals.relativeDual());
        if (diverges || content) {
            return diverges ? Status::Diverged : Status::Solved;
        }
    }
}

const Iterate& Solver::iterate() const {
    return state_->method->iterate();
}

}  // namespace gridsplit::admm
