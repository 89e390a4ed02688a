#pragma once

#include <functional>
#include <memory>

#include "core/admm/convergence.h"
#include "core/admm/problem.h"

namespace gridsplit::admm {

/// Euclidean norms after an iteration.
struct Residuals {
    double primal = 0;       ///< ‖Σ Aᵢxᵢ − c‖
    double dual = 0;         ///< How far the multipliers that the blocks were optimal for lie from λ.
    double primalScale = 0;  ///< The larger of ‖images‖ and ‖c‖.
    double dualScale = 0;    ///< ‖λ‖

    /// Each residual over its scale, or over 1 if that is larger. These are the figures that users see.
    double relativePrimal() const;
    double relativeDual() const;
    /// False when either is NaN.
    bool within(double tolerance) const { return relativePrimal() <= tolerance && relativeDual() <= tolerance; }
};

/// What a study knows about its own problem.
struct Tuning {
    /// How `auto` speeds up its two-group iteration. Halpern restarts and adapts ρ, and suits linear programs.
    /// Anderson keeps ρ, and suits smooth problems whose rows are already weighted.
    enum class Acceleration { Halpern, Anderson };
    Acceleration acceleration = Acceleration::Halpern;
    int checkInterval = 1;  ///< Iterations between two looks at the residuals, the limits and the judge.
};

/// Says whether the iterate is good enough. In a cluster it must say the same on every rank.
using Judge = std::function<bool(const Iterate&, const Residuals&)>;

/// The one driver behind every method. A matrix penalty W on some rows is the scalar one after multiplying those
/// rows by a square root of W.
class Solver {
public:
    /// Takes the method from the convergence test's options, and ρ from `start`. Throws InputError if the method cannot
    /// take this problem. The problem and the convergence test must outlive the solver.
    Solver(const Problem& problem, Iterate start, ConvergenceTest& convergence, Tuning tuning = {});
    ~Solver();

    /// Iterates until the judge is content (Solved), the iteration diverges or the convergence test interrupts.
    /// A further call goes on from there.
    Status run(const Judge& judge);

    /// Matches the x that each block holds.
    const Iterate& iterate() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace gridsplit::admm
