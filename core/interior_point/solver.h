#pragma once

#include <functional>
#include <memory>

#include "core/interior_point/problem.h"

namespace gridsplit::interior_point {

/// How far an iterate is from a local optimum.
struct Residuals {
    double objective = kUnknown;
    double primal = kUnknown;  ///< The largest error of a row.
    double dual = kUnknown;    ///< The largest entry of the Lagrangian's gradient, over the multipliers' scale.
    double barrier = kUnknown;
};

struct Options {
    double tolerance = 1e-7;    ///< The duality gap that the barrier may leave, as a share of the objective.
    double feasibility = 1e-7;  ///< The error that a row may keep.
    double firstBarrier = 0.1;
    /// How far a start is moved inside each bound, as a share of its range or of 1. A warm start wants little.
    double boundPush = 1e-2;
    int maxIterations = 300;
    /// Called after each iteration. False stops the solve.
    std::function<bool(const Residuals&)> goOn;
};

enum class Outcome {
    Optimal,
    Stalled,    ///< No step lowers the rows' errors, as when no point meets them.
    Unbounded,  ///< The variables run away.
    IterationLimit,
    Stopped,
};

struct Point {
    std::vector<double> x;
    std::vector<double> y;  ///< The rows' multipliers in f + yᵀg. In a start, those left out are 0.
};

struct Solution {
    Outcome outcome = Outcome::Stalled;
    Point point;
    Residuals residuals;
    int iterations = 0;
};

/// A primal-dual interior point method with a filter line search (Wächter and Biegler, 2006). It finds local optima.
class Solver {
public:
    /// Orders the factors, once. The problem must outlive the solver, and keep its structure.
    explicit Solver(Problem& problem);
    ~Solver();

    /// May be asked again, after a change of the problem's functions or from another start.
    Solution solve(const Point& start, const Options& options = {});

private:
    class Iteration;
    std::unique_ptr<Iteration> iteration_;
};

}  // namespace gridsplit::interior_point
