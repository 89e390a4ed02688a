#include "core/dispatch/ac/master.h"

#include <numeric>

#include "core/dispatch/ac/contingency_rows.h"

namespace gridsplit::acopf {
namespace {

/// These keep voltages and Mvar that cost nothing from wandering off the point of the tangents.
constexpr double kVoltageCurvature = 10;
constexpr double kMvarCurvature = 0.01;

void confine(IntactProblem& problem, const Setup& setup, const State& centre, double radius) {
    const auto hold = [&](int variable, double curvature) {
        problem.confine(variable, centre[variable], radius * setup.spanOf(variable));
        problem.addCost(variable, {0, curvature, centre[variable]});
    };
    for (int node = 0; node < setup.nodes(); ++node) {
        if (setup.isRegulated(node)) {
            hold(Setup::voltageOf(node), kVoltageCurvature);
        }
    }
    for (const Control& control : setup.controls) {
        hold(control.variable, 0);
    }
    for (const Injection& injection : setup.injections) {
        if (injection.share.real() == 0) {
            hold(injection.variable, kMvarCurvature);
        }
    }
}

}  // namespace

std::optional<Proposal> solveMaster(const Setup& setup, const Assessor& assessor, HeldLimits& held,
                                    const Assessment& centre, double radius, const interior_point::Options& options) {
    const State& state = centre.optimum.state;
    IntactProblem problem(setup, state);
    confine(problem, setup, state, radius);
    std::vector<int> columns(state.size());
    std::iota(columns.begin(), columns.end(), 0);
    std::vector<ContingencyRows> parts;
    for (const auto& [contingency, limits] : held) {
        parts.emplace_back(problem, setup, columns, assessor.lossOf(contingency), limits,
                           ContingencyRows::Centre{state, centre.consequences[contingency].moves, radius});
    }
    const interior_point::Solution solution = interior_point::Solver(problem).solve(
        {problem.start(), balanceMultipliers(setup, centre.optimum.nodePrices)}, options);
    const bool isBalanced =
        solution.outcome == interior_point::Outcome::IterationLimit && solution.residuals.primal <= options.feasibility;
    if (solution.outcome != interior_point::Outcome::Optimal && !isBalanced) {
        return std::nullopt;
    }

    Proposal proposal{optimumOf(setup, problem, solution.point), plansOf(centre)};
    double excess = 0;
    auto part = parts.begin();
    for (auto& [contingency, limits] : held) {
        part->notePrices(solution.point.y, limits);
        proposal.plans[contingency] = part++->planAt(solution.point.x);
        excess += proposal.plans[contingency].expectedMva;
    }
    proposal.predictedObjective = intactCost(setup, proposal.optimum.state) + setup.options.penalty * excess;
    return proposal;
}

}  // namespace gridsplit::acopf
