// Wächter and Biegler, "On the implementation of an interior-point filter line-search algorithm for large-scale
// nonlinear programming" (2006). Each row is g(x) − s = 0 with a bounded slack s. There is no restoration phase: a
// failed line search shortens the next direction by a larger shift, and a caller can soften rows that stall.

#include "core/interior_point/solver.h"

#include <algorithm>
#include <cmath>

#include "core/interior_point/barrier.h"
#include "core/interior_point/newton_system.h"

namespace gridsplit::interior_point {
namespace {

constexpr double kLeastBarrier = 1e-10;
constexpr double kBarrierFall = 0.2;
constexpr double kBarrierError = 100;  ///< A barrier problem is solved at this many times its μ.
constexpr double kDualTolerance = 1e-6;
constexpr double kRunaway = 1e12;
constexpr int kMostHalvings = 12;
constexpr double kShortStep = 1e-3;
constexpr int kMostShortSteps = 15;
/// Iterations at the last μ after which rounding is taken to be what keeps the dual residual up.
constexpr int kPatience = 8;

/// What the filter compares.
struct Merit {
    double violation = 0;  ///< ‖g − s‖₁
    double cost = 0;       ///< With the barrier.

    bool improvesOn(const Merit& other) const {
        return violation <= (1 - 1e-5) * other.violation ||
               cost <= other.cost - 1e-8 * other.violation + 1e-14 * std::abs(other.cost);
    }
};

/// The unknowns w = (x, s), and the functions there.
struct Trial {
    std::vector<double> w;
    std::vector<double> errors;  ///< g − s
    double objective = 0;
    double barrier = 0;
    double violation = 0;

    Merit merit(double mu) const { return {violation, objective + mu * barrier}; }
};

}  // namespace

class Solver::Iteration {
public:
    explicit Iteration(Problem& problem)
        : problem_(problem),
          structure_(problem.structure()),
          variables_(count(structure_.variables)),
          rows_(count(structure_.rows)),
          barrier_(structure_),
          system_(structure_),
          gradient_(variables_),
          lagrangian_(variables_ + rows_),
          curvature_(lagrangian_.size()),
          step_(lagrangian_.size()),
          multiplierStep_(rows_) {}

    Solution solve(const Point& start, const Options& options) {
        begin(start, options);
        Solution solution;
        solution.outcome = iterate(options, solution);
        solution.point = {{here_.w.begin(), here_.w.begin() + variables_}, y_};
        return solution;
    }

private:
    void begin(const Point& start, const Options& options) {
        mu_ = options.firstBarrier;
        y_ = start.y;
        y_.resize(rows_, 0);
        here_.w = start.x;
        barrier_.pushInside(here_.w, options.boundPush);
        here_.w.resize(variables_ + rows_);
        const std::span<double> w = here_.w;
        problem_.evaluate(w.first(variables_), w.last(rows_));
        barrier_.pushInside(w, options.boundPush);
        evaluate(here_);
        differentiate();
        barrier_.startMultipliers(w, lagrangian_, mu_);
        filter_.clear();
        firstViolation_ = std::max(here_.violation, 1.0);
        leastShift_ = 0;
    }

    Outcome iterate(const Options& options, Solution& solution) {
        int shortSteps = 0;
        int atLastBarrier = 0;
        for (;; ++solution.iterations) {
            const Barrier::Complementarity products = barrier_.complementarity(here_.w);
            const Residuals& residuals = solution.residuals = measure(products.meanMultiplier);
            if (solution.iterations > 0 && options.goOn && !options.goOn(residuals)) {
                return Outcome::Stopped;
            }
            const double lastBarrier = std::max(
                kLeastBarrier, options.tolerance * std::max(std::abs(here_.objective), 1.0) / (barrier_.size() + 10));
            atLastBarrier += mu_ <= lastBarrier ? 1 : 0;
            const double allowed = std::max(kDualTolerance, options.tolerance) * (atLastBarrier > kPatience ? 1e3 : 1);
            if (residuals.primal <= options.feasibility && residuals.dual <= allowed &&
                products.most <= 3 * lastBarrier) {
                return Outcome::Optimal;
            }
            if (solution.iterations >= options.maxIterations) {
                return Outcome::IterationLimit;
            }
            if (std::any_of(here_.w.begin(), here_.w.begin() + variables_,
                            [](double value) { return std::abs(value) > kRunaway; })) {
                return Outcome::Unbounded;
            }
            lowerBarrier(residuals, products, lastBarrier);
            barrier_.findCurvature(here_.w, curvature_);
            if (!system_.factor(curvature_, leastShift_)) {
                return Outcome::Stalled;
            }
            const double length = takeStep();
            shortSteps = length < kShortStep ? shortSteps + 1 : 0;
            if (shortSteps > kMostShortSteps) {
                return Outcome::Stalled;
            }
            differentiate();
        }
    }

    void evaluate(Trial& trial) {
        trial.errors.resize(rows_);
        trial.objective = problem_.evaluate(std::span(trial.w).first(variables_), trial.errors);
        trial.violation = 0;
        for (int row = 0; row < rows_; ++row) {
            trial.errors[row] -= trial.w[variables_ + row];
            trial.violation += std::abs(trial.errors[row]);
        }
        trial.barrier = barrier_.value(trial.w);
    }

    /// Also finds the gradient of f + yᵀ(g − s) by the unknowns that can move.
    void differentiate() {
        const std::span<double> jacobian = system_.jacobian();
        problem_.differentiate(std::span(here_.w).first(variables_), y_, {gradient_, jacobian, system_.hessian()});
        std::copy(gradient_.begin(), gradient_.end(), lagrangian_.begin());
        for (int entry = 0; entry < count(jacobian); ++entry) {
            lagrangian_[structure_.jacobian[entry].column] += jacobian[entry] * y_[structure_.jacobian[entry].row];
        }
        for (int variable = 0; variable < variables_; ++variable) {
            if (structure_.variables[variable].isPoint()) {
                lagrangian_[variable] = 0;
            }
        }
        for (int row = 0; row < rows_; ++row) {
            lagrangian_[variables_ + row] = structure_.rows[row].isPoint() ? 0 : -y_[row];
        }
    }

    Residuals measure(double meanMultiplier) {
        Residuals residuals{here_.objective, 0, 0, mu_};
        for (int row = 0; row < rows_; ++row) {
            residuals.primal = std::max(residuals.primal, std::abs(here_.errors[row]));
            meanMultiplier += std::abs(y_[row]) / rows_;
        }
        step_ = lagrangian_;
        barrier_.addMultipliers(step_);
        for (const double entry : step_) {
            residuals.dual = std::max(residuals.dual, std::abs(entry));
        }
        residuals.dual /= std::max(meanMultiplier, 1.0);
        if (!std::isfinite(here_.objective + here_.violation + meanMultiplier)) {
            residuals.primal = kInfinity;
        }
        return residuals;
    }

    void lowerBarrier(const Residuals& residuals, const Barrier::Complementarity& products, double lastBarrier) {
        while (mu_ > lastBarrier &&
               std::max({residuals.primal, residuals.dual, products.most - mu_}) <= kBarrierError * mu_) {
            mu_ = std::max(0.9 * lastBarrier, std::min(kBarrierFall * mu_, std::pow(mu_, 1.5)));
            filter_.clear();
        }
    }

    /// The Newton step that removes these errors of the rows. Returns the slope of the barrier objective along it.
    double findDirection(std::span<const double> errors) {
        descent_ = lagrangian_;
        barrier_.addGradient(here_.w, mu_, descent_);
        std::transform(descent_.begin(), descent_.begin() + variables_, step_.begin(), std::negate<>());
        for (int row = 0, slack = variables_; row < rows_; ++row, ++slack) {
            step_[slack] = -errors[row] - (structure_.rows[row].isPoint() ? 0 : descent_[slack] / curvature_[slack]);
        }
        system_.solve(step_);
        for (int row = 0, slack = variables_; row < rows_; ++row, ++slack) {
            multiplierStep_[row] = step_[slack];
            step_[slack] = structure_.rows[row].isPoint() ? 0 : (step_[slack] - descent_[slack]) / curvature_[slack];
        }
        double slope = 0;
        for (int unknown = 0; unknown < count(step_); ++unknown) {
            slope += step_[unknown] *
                     (descent_[unknown] - lagrangian_[unknown] + (unknown < variables_ ? gradient_[unknown] : 0));
        }
        return slope;
    }

    void tryStep(double length) {
        there_.w.resize(step_.size());
        for (int unknown = 0; unknown < count(step_); ++unknown) {
            there_.w[unknown] = here_.w[unknown] + length * step_[unknown];
        }
        evaluate(there_);
    }

    /// Whether the filter takes the trial point, where the objective was to change by `predicted`.
    bool accepts(double predicted, double length) {
        const Merit from = here_.merit(mu_);
        const Merit to = there_.merit(mu_);
        if (!std::isfinite(to.cost) || !(to.violation <= 1e4 * firstViolation_) ||
            !std::all_of(filter_.begin(), filter_.end(), [&](const Merit& old) { return to.improvesOn(old); })) {
            return false;
        }
        const bool seeksDescent = predicted < 0 && from.violation <= 1e-4 * firstViolation_ &&
                                  length * std::pow(-predicted / length, 2.3) > std::pow(from.violation, 1.1);
        if (seeksDescent) {
            return to.cost <= from.cost + 1e-8 * predicted + 1e-14 * std::abs(from.cost);
        }
        if (!to.improvesOn(from)) {
            return false;
        }
        filter_.push_back(from);
        return true;
    }

    /// Returns the share of the Newton step that was taken.
    double takeStep() {
        const double fraction = std::max(0.99, 1 - std::max(mu_, 1e-5));
        const double slope = findDirection(here_.errors);
        double length = barrier_.longestStep(here_.w, step_, fraction);
        tryStep(length);
        bool accepted = accepts(length * slope, length);
        if (!accepted && there_.violation >= here_.violation) {
            // The second-order correction, for a good step that the rows' curvature spoils.
            std::vector<double> errors = there_.errors;
            for (int row = 0; row < rows_; ++row) {
                errors[row] += length * here_.errors[row];
            }
            std::pair plain(step_, multiplierStep_);
            findDirection(errors);
            const double corrected = barrier_.longestStep(here_.w, step_, fraction);
            tryStep(corrected);
            if ((accepted = accepts(length * slope, length))) {
                length = corrected;
            } else {
                std::tie(step_, multiplierStep_) = std::move(plain);
            }
        }
        int halvings = 0;
        for (; !accepted && halvings < kMostHalvings; ++halvings) {
            tryStep(length /= 2);
            accepted = accepts(length * slope, length);
        }
        leastShift_ = halvings > 3 ? std::max(10 * system_.shift(), 1e-4) : leastShift_ > 1e-6 ? leastShift_ / 10 : 0;
        if (!accepted) {
            filter_.clear();
            // The shortest step is still taken, to leave a corner of the filter, unless it does real harm.
            if (!std::isfinite(there_.merit(mu_).cost) || !(there_.violation <= 2 * here_.violation + 1)) {
                evaluate(here_);
                return 0;
            }
        }
        barrier_.moveMultipliers(here_.w, step_, length, mu_, fraction);
        for (int row = 0; row < rows_; ++row) {
            y_[row] += length * multiplierStep_[row];
        }
        std::swap(here_, there_);
        return length;
    }

    Problem& problem_;
    const Structure& structure_;
    int variables_;
    int rows_;
    Barrier barrier_;
    NewtonSystem system_;
    double mu_ = 0;
    double firstViolation_ = 1;
    double leastShift_ = 0;
    Trial here_;
    Trial there_;
    std::vector<Merit> filter_;
    std::vector<double> y_;
    std::vector<double> gradient_;
    std::vector<double> lagrangian_;
    std::vector<double> descent_;  ///< The Lagrangian's gradient with the barrier's.
    std::vector<double> curvature_;
    std::vector<double> step_;
    std::vector<double> multiplierStep_;
};

Solver::Solver(Problem& problem) : iteration_(std::make_unique<Iteration>(problem)) {}

Solver::~Solver() = default;

Solution Solver::solve(const Point& start, const Options& options) {
    return iteration_->solve(start, options);
}

}  // namespace gridsplit::interior_point
