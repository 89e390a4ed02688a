#include "core/security/security.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "core/base/input.h"
#include "core/grid/interfaces.h"
#include "core/security/analysis.h"
#include "core/security/contingency_list.h"
#include "core/security/dc_states.h"
#include "core/security/sweep.h"

namespace gridsplit {
namespace security {
namespace {

using Outcome = ContingencySolver::Outcome;

ContingencyResult judgeInAc(const Contingency& contingency, const Redispatch& redispatch, const ResultMaker& maker,
                            ContingencySolver& solver, const Network& network) {
    const Outcome outcome = solver.solve(contingency, redispatch);
    ContingencyResult result = ResultMaker::begin(contingency, solver.aftermath());
    if (outcome == Outcome::PowerFlow) {
        for (const Overload& flow : solver.flowsOver(1)) {
            maker.addFlow(flow, result);
        }
        for (int bus = 0; bus < count(network.buses); ++bus) {
            if (const double vm = solver.vm(bus); vm > 0) {
                maker.addVoltage(bus, vm, result);
            }
        }
        const auto mwInto = [&](int branch, bool atFrom) {
            return solver.endPower(branch, atFrom).power.real() * network.baseMva;
        };
        maker.addInterfaces(interfaceFlows(network, LimitSet::Emergency, mwInto), result);
    } else {
        result.outcome = ContingencyOutcome::Collapse;
        result.support = outcome == Outcome::Supported ? solver.support() : std::vector<ReactiveSupport>();
    }
    ResultMaker::finish(result);
    return result;
}

ContingencyResult judgeInDc(const Contingency& contingency, const Redispatch& redispatch, const ResultMaker& maker,
                            const DcStates& states, const Network& network) {
    const Aftermath aftermath = states.finder().after(contingency, redispatch.unitMw, redispatch.sheddingMw);
    ContingencyResult result = ResultMaker::begin(contingency, aftermath);
    const std::vector<double> flows = states.flowsAfter(contingency, aftermath);
    for (int branch = 0; branch < count(flows); ++branch) {
        maker.addFlow({branch, std::abs(flows[branch]), network.branches[branch].emergencyRating()}, result);
    }
    if (flows.empty()) {
        result.outcome = ContingencyOutcome::Collapse;
    } else {
        maker.addInterfaces(dcInterfaceFlows(network, LimitSet::Emergency, flows), result);
    }
    ResultMaker::finish(result);
    return result;
}

SecurityResult intactOf(const Network& network, const SecurityOptions& options) {
    SecurityResult result{.model = options.model, .qLimits = !options.ignoreQLimits};
    // Not cancellable: it is brief, and the ranks must agree on whether to go on.
    result.intact = options.model == GridModel::Ac
                        ? powerFlow(network, {.qLimits = !options.ignoreQLimits, .spreadSlack = options.spreadSlack})
                        : dcPowerFlow(network, options.spreadSlack);
    result.summary = result.intact.summary;
    if (result.summary.status == Status::Solved) {
        StateViolations violations = violationsOf(result.intact, network);
        result.overloads = std::move(violations.overloads);
        result.voltages = options.model == GridModel::Ac ? violations.voltages : std::vector<VoltageViolation>();
        result.interfaces = interfaceFlowsIn(result.intact, network);
    }
    return result;
}

}  // namespace

SecurityResult analyse(const Network& network, const SecurityOptions& options, const ContingencyList& list,
                       const std::function<Redispatch(const Contingency&)>& redispatch, const RunControl& control,
                       const FlowObserver& observer) {
    if (options.timeLimit && !(*options.timeLimit > 0)) {
        throw InputError(fmt::format("the time limit is {}, and must be a positive number", *options.timeLimit));
    }
    const auto start = std::chrono::steady_clock::now();
    SecurityResult result = intactOf(network, options);
    Summary& summary = result.summary;
    const std::vector<Contingency>& all = list.contingencies;
    result.contingenciesListed = count(all);
    summary.warnings.insert(summary.warnings.end(), list.warnings.begin(), list.warnings.end());
    summary.notChecked.insert(summary.notChecked.end(), list.notChecked.begin(), list.notChecked.end());
    if (summary.status == Status::Solved && !all.empty()) {
        const Network operating = solvedNetwork(network, result.intact);
        const ResultMaker maker(operating, result);
        const auto actionAfter = [&](int place) { return redispatch ? redispatch(all[place]) : Redispatch(); };
        if (options.model == GridModel::Ac) {
            const ContingencySolver intact(operating, {.qLimits = !options.ignoreQLimits});
            const auto newJudge = [&]() -> Judge {
                return [&, solver = std::make_shared<ContingencySolver>(intact)](int place) {
                    ContingencyResult one = judgeInAc(all[place], actionAfter(place), maker, *solver, network);
                    if (observer && one.outcome != ContingencyOutcome::Collapse) {
                        observer(place, *solver);
                    }
                    return one;
                };
            };
            sweep(count(all), newJudge, options, control, result);
        } else {
            const DcStates states(operating);
            Judge judge = [&](int place) {
                return judgeInDc(all[place], actionAfter(place), maker, states, operating);
            };
            sweep(
                count(all), [&] { return judge; }, options, control, result);
        }
    }
    summary.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return result;
}

}  // namespace security

SecurityResult analyseSecurity(const Network& network, const SecurityOptions& options, const SecurityInputs& inputs,
                               const RunControl& control) {
    ContingencyList list = security::listContingencies(network, inputs.contingencies, options.generatorOutages);
    if (list.contingencies.empty()) {
        list.notChecked.emplace_back("any contingency, as none is listed");
    }
    return security::analyse(network, options, list, inputs.redispatch, control);
}

PowerFlowResult stateAfter(const Network& network, const SecurityResult& result, const Contingency& contingency,
                           const Redispatch& redispatch) {
    if (result.intact.buses.empty() || std::isnan(result.intact.lossesMw)) {
        return {.summary = {Status::Diverged, "the intact grid has no power flow"}};
    }
    const Network operating = solvedNetwork(network, result.intact);
    if (result.model == GridModel::Dc) {
        const security::Aftermath aftermath =
            security::AftermathFinder(operating).after(contingency, redispatch.unitMw, redispatch.sheddingMw);
        try {
            return security::dcPowerFlow(security::networkAfter(operating, contingency, aftermath), true);
        } catch (const InputError& error) {
            return {.summary = {Status::Diverged, error.cause()}};
        }
    }
    security::ContingencySolver solver(operating, {.qLimits = result.qLimits});
    if (solver.solve(contingency, redispatch) == security::Outcome::NoState) {
        return {.summary = {Status::Diverged, "the grid has no state after this contingency, even with support"}};
    }
    return solver.state();
}

}  // namespace gridsplit
