#include "core/dispatch/solver/solve.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/dc/relief.h"
#include "core/dispatch/solver/dual_bound.h"
#include "core/dispatch/solver/rebalance.h"
#include "core/dispatch/solver/report.h"
#include "core/dispatch/solver/warm_start.h"
#include "core/dispatch/tables.h"

namespace gridsplit::scopf {
namespace {

constexpr double kTrialGap = 1e-5;
constexpr int kMostTrialIterations = 3000;

Status run(const Setup& setup, Search& search, const DispatchResult* earlier, const SolverOptions& solver,
           DispatchResult& result) {
    const bool secures = !setup.contingencies.secured.empty();
    const auto resume = [&] {
        search.working() = workingSetOf(setup, *earlier);
        if (solver.method == "auto" && !solver.rho && earlier->rho > 0) {
            search.setRho(earlier->rho);
        }
    };
    if (earlier != nullptr && !secures) {
        resume();
    }
    const auto from = earlier != nullptr ? Search::Start::Warm : Search::Start::Cold;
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
    return status;
}

/// Whether moving the controls might remove much of what is paid for, whatever the moves cost. A limit that binds may
/// count in the gradient of the overloads with its multiplier or not at all, and either gives a bound.
bool mightBeCured(const Setup& setup, const Search& search, double penalisedMw) {
    std::vector<dc::Window> moves;
    for (int control = 0; control < setup.controlCount(); ++control) {
        const dc::CostCurve& cost = setup.controls[control].cost;
        moves.push_back({cost.lower() - search.best().mw[control], cost.upper() - search.best().mw[control]});
    }
    return std::ranges::all_of(std::array{true, false}, [&](bool countsBinding) {
        std::vector<double> gradient(setup.controlCount(), 0);
        for (State state : search.certificate()) {
            std::erase_if(state.limits, [&](const Limit& limit) {
                return !countsBinding && state.contingency == kIntact && limit.binds(setup.penalty);
            });
            kernels::addScaled(1 / setup.penalty, congestionCharges(setup, state), gradient);
        }
        return dc::mostRelief(setup.model.islands(), setup.injectors, gradient, moves) >= dc::kCuredShare * penalisedMw;
    });
}

/// Solves again, warm and at a far higher penalty.
void priceTheCure(const Setup& solved, const std::vector<double>& mw, DispatchOptions options,
                  const std::optional<ContingencyList>& given, const admm::ConvergenceTest& convergence,
                  DispatchResult& result) {
    double dearestGeneration = 0;
    for (int control = 0; control < solved.controlCount(); ++control) {
        const dc::CostCurve& cost = solved.controls[control].cost;
        dearestGeneration += std::max(cost.at(cost.lower()), cost.at(cost.upper()));
        options.penalty = std::max(options.penalty, std::abs(cost.at(mw[control] + 1) - cost.at(mw[control])));
    }
    options.penalty *= dc::kTrialPenaltyRise;
    const Setup setup(solved.grid, options, given, solved.standIn);
    admm::ConvergenceTest trial = convergence.aside(kTrialGap, kMostTrialIterations);
    Search search(setup, trial, mw);
    const double beforeMw = result.penaltyCost / solved.penalty;
    search.setCeiling(dearestGeneration + setup.penalty * (1 - dc::kCuredShare) * beforeMw);
    DispatchResult start = result;
    for (LimitReport& limit : start.violated) {
        limit.shadowPrice = options.penalty;
    }
    search.working() = workingSetOf(setup, start);
    setup.contingencies.secured.empty() ? search.solveIntact(Search::Start::Warm) : search.secure(Search::Start::Warm);
    if (!std::isfinite(search.best().objective)) {
        return;
    }
    const double generationCost = setup.generationCost(search.best().mw);
    const double curedMw = beforeMw - (search.best().objective - generationCost) / setup.penalty;
    if (curedMw >= dc::kCuredShare * beforeMw) {
        result.curableOverloadMw = curedMw;
        result.cureCost = generationCost - result.generationCost;
    }
}

}  // namespace

DispatchResult solve(const dc::LiveGrid& grid, const DispatchOptions& options,
                     const std::optional<ContingencyList>& given, const dc::StandIn& standIn,
                     const DispatchResult* earlier, admm::ConvergenceTest& convergence) {
    const Setup setup(grid, options, given, standIn);
    DispatchResult result{.security = options.security};
    result.contingenciesChecked = count(setup.contingencies.secured);
    std::vector<double> start = rebalanced(setup, startingOutputs(setup, earlier));
    if (const std::string imbalance = describeImbalance(setup, start); !imbalance.empty()) {
        result.summary = convergence.summary(Status::Infeasible, imbalance);
    } else {
        Search search(setup, convergence, std::move(start));
        result.summary.status = run(setup, search, earlier, convergence.options(), result);
        if (std::isfinite(search.best().objective)) {
            describeDispatch(setup, options, search, convergence, result);
        }
        if (result.summary.status == Status::Solved && !result.violated.empty() &&
            result.penaltyCost > kVisibleMw * setup.penalty &&
            mightBeCured(setup, search, result.penaltyCost / setup.penalty)) {
            priceTheCure(setup, search.best().mw, options, given, convergence, result);
        }
        convergence.setBounds(result.objective, result.lowerBound);
        result.summary = convergence.summary(result.summary.status);
    }
    result.summary.warnings = setup.contingencies.warnings;
    result.summary.notChecked = setup.contingencies.notChecked;
    return result;
}

}  // namespace gridsplit::scopf
