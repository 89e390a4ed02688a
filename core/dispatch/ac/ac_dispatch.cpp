#include "core/dispatch/ac/ac_dispatch.h"

#include "core/base/tolerances.h"
#include "core/base/wording.h"
#include "core/dispatch/ac/report.h"
#include "core/dispatch/ac/split.h"
#include "core/dispatch/ac/verification.h"
#include "core/dispatch/ac/warm_start.h"

namespace gridsplit::acopf {
namespace {

/// The share of the objective that a round must gain for the search to go on.
constexpr double kSecuredTolerance = 1e-4;
/// For a large grid, and for the named methods.
constexpr double kLooseTolerance = 1e-3;
constexpr int kDefaultMaxIterations = 20'000;
constexpr double kWarmRadius = 0.05;

Status secure(const Setup& setup, const Assessor& assessor, admm::ConvergenceTest& test, std::optional<WarmStart>& warm,
              Search& search) {
    const std::optional<Optimum> resumed = warm ? balancedNear(setup, test, warm->optimum) : std::nullopt;
    if (resumed) {
        search = {{*resumed}, std::move(warm->held)};
    }
    assessor.extend(search.best, assessor.all(), resumed ? warm->plans : std::span<const Assessor::Plan>());
    test.setBounds(search.best.objective, kUnknown);
    if (!search.best.isComplete()) {
        return Status::Cancelled;
    }
    const Status status = test.options().method == "auto"
                              ? secureByRounds(setup, assessor, test, resumed ? kWarmRadius : 1, search)
                              : secureBySplitting(setup, assessor, test, search);
    assessor.trimRedispatch(search.best);
    return status;
}

void optimise(const Setup& setup, const DispatchResult* earlier, admm::ConvergenceTest& test, DispatchResult& result) {
    std::optional<WarmStart> warm;
    if (earlier != nullptr) {
        warm.emplace(setup, *earlier);
    }
    const bool startsNear = warm && earlier->contingenciesChecked == 0;
    IntactOutcome intact = solveIntact(setup, test, startsNear ? &warm->optimum : nullptr);
    if (intact.status != Status::Solved) {
        result.summary = test.summary(intact.status, intact.message);
        return;
    }
    result.plainGenerationCost = setup.generationCost(intact.optimum.state);
    if (startsNear) {
        warm.reset();
    }

    const Assessor assessor(setup, test);
    Search search{{std::move(intact.optimum)}};
    Status status = Status::Solved;
    if (setup.secured.empty()) {
        assessor.extend(search.best, {});
    } else {
        status = secure(setup, assessor, test, warm, search);
    }
    describeDispatch(setup, assessor, search, result);
    std::vector<std::string> notChecked = verify(setup, assessor, search.best, test.control(), result);
    if (!notChecked.empty() && test.interruption() == Status::Cancelled) {
        status = Status::Cancelled;
    }
    result.contingenciesChecked = std::ranges::count_if(search.best.consequences, &Consequence::isKnown);
    if (const int missed = count(setup.secured) - result.contingenciesChecked; missed > 0) {
        notChecked.push_back(counted(missed, "contingency", "contingencies") + ", which the objective leaves out too");
    }
    test.setBounds(result.objective, kUnknown);
    result.summary = test.summary(status);
    result.summary.notChecked = std::move(notChecked);
}

}  // namespace

admm::ConvergenceTest convergenceTestFor(const Network& network, const DispatchOptions& options,
                                         const SolverOptions& solver, const RunControl& control) {
    const bool isQuick = solver.method == "auto" && count(network.buses) <= kMostNodesOfSmallGrid;
    const double tolerance = options.security == Security::None ? kDispatchGap
                             : isQuick                          ? kSecuredTolerance
                                                                : kLooseTolerance;
    return {solver, control, tolerance, kDefaultMaxIterations};
}

DispatchResult solve(const Network& network, const DispatchOptions& options,
                     const std::optional<ContingencyList>& contingencies, const DispatchResult* earlier,
                     admm::ConvergenceTest& test) {
    const Setup setup(network, options, contingencies);
    const bool resumes = earlier != nullptr && earlier->model == GridModel::Ac;
    DispatchResult result;
    optimise(setup, resumes ? earlier : nullptr, test, result);
    std::ranges::copy(setup.listed.notChecked, std::back_inserter(result.summary.notChecked));
    result.summary.warnings = setup.listed.warnings;
    if (earlier != nullptr && !resumes) {
        result.summary.warnings.emplace_back("The run to start from is in DC, so this one starts afresh.");
    }
    return result;
}

}  // namespace gridsplit::acopf
