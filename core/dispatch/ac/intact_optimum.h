#pragma once

#include "core/admm/convergence.h"
#include "core/dispatch/ac/intact_problem.h"
#include "core/interior_point/solver.h"

namespace gridsplit::acopf {

/// A balanced point within all hard limits, and the prices that the optimiser found with it, in $/MWh.
struct Optimum {
    State state;
    std::vector<Complex> nodePrices;   ///< Of MW and of Mvar.
    std::vector<double> ratingPrices;  ///< By link, and then by interface.
};

Optimum optimumOf(const Setup& setup, const IntactProblem& problem, const interior_point::Point& point);

/// The multipliers of the balances at these prices, for a start.
std::vector<double> balanceMultipliers(const Setup& setup, std::span<const Complex> nodePrices);

/// Options that stop when the study must. With `counts`, each iteration is one of the study's.
interior_point::Options optionsUnder(admm::ConvergenceTest& test, bool counts);

struct IntactOutcome {
    Status status = Status::Solved;
    std::string message;  ///< Where the status has no usual one.
    Optimum optimum;      ///< Empty unless solved.
};

/// The cheapest dispatch of the intact grid, from `warm` if there is one and that succeeds, else from a flat start.
IntactOutcome solveIntact(const Setup& setup, admm::ConvergenceTest& test, const Optimum* warm);

/// A balanced point within the hard limits that is close to `wanted`, if one is found.
std::optional<Optimum> balancedNear(const Setup& setup, admm::ConvergenceTest& test, const Optimum& wanted);

}  // namespace gridsplit::acopf
