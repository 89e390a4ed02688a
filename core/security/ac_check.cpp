#include "core/security/ac_check.h"

#include <algorithm>
#include <chrono>

#include "core/ac/flow_solver.h"
#include "core/ac/limits.h"
#include "core/base/parallel.h"
#include "core/security/analysis.h"
#include "core/security/breach_tally.h"
#include "core/security/contingency_list.h"
#include "core/security/sweep.h"

namespace gridsplit {

using security::BreachTally;
using security::kBatchSize;

namespace {

int batchesOf(int contingencies) {
    return (contingencies + kBatchSize - 1) / kBatchSize;
}

/// Returns how many were tried.
int checkCopies(int first, int end, const NetworkAfter& networkAfter, const PowerFlowResult& intact,
                const PowerFlowOptions& options, const std::stop_token& stop, BreachTally& tally) {
    ac::FlowSolver solver;
    for (int contingency = first; contingency < end; ++contingency) {
        const Network network = solvedNetwork(networkAfter(contingency), {.buses = intact.buses});
        const PowerFlowResult flow = solver.solve(network, options, stop);
        if (stop.stop_requested()) {
            return contingency - first;
        }
        if (flow.summary.status == Status::Solved) {
            tally.addState(contingency, network, flow);
        } else {
            tally.addFailure(contingency);
        }
    }
    return end - first;
}

}  // namespace

bool AcCheckResult::secure() const {
    return intactConverged && !cancelled && insecure == 0 && overloads.empty() && voltages.empty() &&
           notConverged.empty();
}

AcCheckResult checkAc(const Network& dispatched, const SecurityOptions& options, const SecurityInputs& inputs,
                      const RunControl& control) {
    const ContingencyList list =
        security::listContingencies(dispatched, inputs.contingencies, options.generatorOutages);
    const int size = count(list.contingencies);
    std::vector<BreachTally> tallies(batchesOf(size) + 1);
    const auto observe = [&](int contingency, const security::ContingencySolver& solver) {
        BreachTally& tally = tallies[contingency / kBatchSize];
        for (const Overload& flow : solver.flowsOver(1)) {
            tally.addFlow(contingency, flow);
        }
        for (int bus = 0; bus < count(dispatched.buses); ++bus) {
            if (const double vm = solver.vm(bus); vm > 0) {
                tally.addVoltage(contingency, dispatched, bus, vm);
            }
        }
        if (solver.aftermath().loadShedMw > ac::kMvaMargin) {
            tally.addViolated(contingency);
        }
    };
    AcCheckResult result{.contingencies = size};
    const SecurityResult& analysis =
        result.analysis.emplace(security::analyse(dispatched, options, list, inputs.redispatch, control, observe));
    result.intactConverged = analysis.intact.summary.status == Status::Solved;
    result.checked = count(analysis.contingencies);
    result.cancelled = result.intactConverged && result.checked < size;
    result.seconds = analysis.summary.seconds;
    if (!result.intactConverged) {
        return result;
    }
    result.lossesMw = analysis.intact.lossesMw;
    std::vector<std::string> names;
    auto reached = analysis.contingencies.begin();
    for (const Contingency& contingency : list.contingencies) {
        if (reached != analysis.contingencies.end() && reached->contingency == contingency &&
            (reached++)->outcome == ContingencyOutcome::Collapse && control.cluster->rank() == 0) {
            tallies.back().addFailure(count(names));
        }
        names.push_back(contingency.name);
    }
    tallies.back().addState(-1, dispatched, analysis.intact);
    BreachTally::report(tallies, names, *control.cluster, result);
    return result;
}

AcCheckResult checkAc(const Network& dispatched, const std::vector<std::string>& contingencyNames,
                      const NetworkAfter& networkAfter, const AcCheckOptions& options, const RunControl& control) {
    const auto start = std::chrono::steady_clock::now();
    Cluster& cluster = *control.cluster;
    const PowerFlowOptions flowOptions{.qLimits = options.qLimits, .spreadSlack = true};
    // Not cancellable: it is brief, and the ranks must agree on whether to go on.
    const PowerFlowResult intact = powerFlow(dispatched, flowOptions);
    AcCheckResult result;
    result.contingencies = count(contingencyNames);
    result.intactConverged = intact.summary.status == Status::Solved;
    if (result.intactConverged) {
        result.lossesMw = intact.lossesMw;
        std::vector<BreachTally> tallies(batchesOf(result.contingencies) + 1);
        std::vector<int> tried(tallies.size(), 0);
        parallelFor(batchesOf(result.contingencies), [&](int batch) {
            if (cluster.owns(batch)) {
                const int end = std::min(result.contingencies, (batch + 1) * kBatchSize);
                tried[batch] = checkCopies(batch * kBatchSize, end, networkAfter, intact, flowOptions, control.stop,
                                           tallies[batch]);
            }
        });
        tallies.back().addState(-1, dispatched, intact);
        BreachTally::report(tallies, contingencyNames, cluster, result);
        for (const int some : cluster.join(std::move(tried))) {
            result.checked += some;
        }
        result.cancelled = result.checked < result.contingencies;
    }
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return result;
}

}  // namespace gridsplit
