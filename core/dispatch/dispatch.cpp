#include "core/dispatch/dispatch.h"

#include <fmt/core.h>

#include <cmath>

#include "core/base/input.h"
#include "core/base/tolerances.h"
#include "core/dispatch/solver/rebalance.h"
#include "core/dispatch/solver/report.h"
#include "core/dispatch/solver/warm_start.h"

namespace gridsplit {
namespace {

constexpr int kDefaultMaxIterations = 200'000;

void checkDispatchOptions(const DispatchOptions& options) {
    if (options.ramp && !(*options.ramp >= 0 && std::isfinite(*options.ramp))) {
        throw InputError(fmt::format("ramp is {}, but must be 0 or more", *options.ramp));
    }
    if (!(options.penalty > 0 && std::isfinite(options.penalty))) {
        throw InputError(fmt::format("penalty is {}, but must be a positive number", options.penalty));
    }
}

std::vector<std::string> warningsOf(const scopf::Setup& setup, const DispatchInputs& inputs) {
    std::vector<std::string> warnings = setup.network.warnings;
    warnings.insert(warnings.end(), setup.contingencies.warnings.begin(), setup.contingencies.warnings.end());
    if (!setup.network.hasCosts) {
        warnings.emplace_back(
            "The case has no costs, so the dispatch minimises movement from the present outputs: each MW moved counts "
            "as 1 $/h.");
    }
    if (inputs.start != nullptr && !scopf::fits(setup.network, *inputs.start)) {
        warnings.emplace_back(
            "The run to start from has no dispatch of a case with these rows, so this one starts afresh.");
    }
    return warnings;
}

void solve(const scopf::Setup& setup, const DispatchResult* earlier, admm::ConvergenceTest& convergence,
           DispatchResult& result) {
    std::vector<double> start = scopf::rebalanced(setup, scopf::startingOutputs(setup, earlier));
    if (const std::string imbalance = scopf::describeImbalance(setup, start); !imbalance.empty()) {
        result.summary = convergence.summary(Status::Infeasible, imbalance);
        return;
    }
    scopf::Search search(setup, convergence, std::move(start));
    const bool secures = !setup.contingencies.secured.empty();
    const auto resume = [&] {
        search.working() = scopf::workingSetOf(setup, *earlier);
        if (convergence.options().method == "auto" && !convergence.options().rho && earlier->rho > 0) {
            search.setRho(earlier->rho);
        }
    };
    if (earlier != nullptr && !secures) {
        resume();
    }
    const auto from = earlier != nullptr ? scopf::Search::Start::Warm : scopf::Search::Start::Cold;
    Status status = search.solveIntact(from);
    if (status == Status::Solved) {
        result.plainGenerationCost = setup.generationCost(search.best().mw);
    }
    if (secures) {
        if (earlier != nullptr) {
            resume();
        }
        const Status secured = search.secure(from);
        status = status == Status::Diverged ? status : secured;
    }
    if (status == Status::Solved) {
        search.confirm();
    }
    result.summary.status = status;
    if (!search.best().mw.empty()) {
        scopf::describeDispatch(setup, search, convergence, result);
    }
    convergence.setBounds(result.objective, result.lowerBound);
    result.summary = convergence.summary(status);
}

}  // namespace

DispatchResult dispatch(const Network& network, const DispatchOptions& options, const SolverOptions& solver,
                        const DispatchInputs& inputs, const RunControl& control) {
    checkDispatchOptions(options);
    admm::ConvergenceTest convergence(solver, control, kDispatchGap, kDefaultMaxIterations);
    const scopf::Setup setup(network, options, inputs.contingencies);
    const DispatchResult* earlier =
        inputs.start != nullptr && scopf::fits(network, *inputs.start) ? inputs.start : nullptr;

    DispatchResult result;
    result.security = options.security;
    result.minimisesMovement = !network.hasCosts;
    result.contingenciesChecked = count(setup.contingencies.secured);
    withThreads(solver.threads, [&] { solve(setup, earlier, convergence, result); });
    result.summary.warnings = warningsOf(setup, inputs);
    return result;
}

}  // namespace gridsplit
