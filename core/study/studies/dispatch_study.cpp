#include "core/base/parallel.h"
#include "core/dispatch/aftermath.h"
#include "core/dispatch/fields.h"
#include "core/dispatch/solver/warm_start.h"
#include "core/study/contingency_states.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

std::vector<Option> options(Request& request) {
    DispatchOptions& own = request.dispatch;
    return {
        {"security", "none|preventive|corrective", "How contingencies are met",
         choiceOf(own.security, securityName, securityNamed)},
        {"model", "dc|ac", "The network's equations; in AC the units' voltage set-points are controls too",
         choiceOf(own.model, gridModelName, gridModelNamed)},
        {"ramp", "SHARE", "A unit's move after a contingency, as a share of its range; by default RAMP_10, else 0.1",
         &own.ramp},
        {"penalty", "PRICE", "$/MWh for each MW over a flow limit; in AC for each MVA over, and each Mvar of support",
         &own.penalty},
        {"generator_outages", "", "Add the loss of each unit to the contingencies", &own.generatorOutages},
        {"islanding", "", "Choose the dispatch for the outages that split the grid too", &own.islanding},
        {"skip_dead_buses", "", "Go on without the buses that no unit can reach, as an alarm", &own.skipDeadBuses},
        {"ac_check", "", "Check the dispatch with AC power flows, intact and after each contingency", &request.acCheck},
    };
}

void solve(Run& run, const RunControl& control) {
    const Network& network = *run.network;
    const auto fits = [&](const DispatchResult& earlier) { return scopf::fits(network, earlier); };
    const DispatchInputs inputs{givenContingencies(run), warmStartOf<DispatchResult>(run, fits)};
    run.result = dispatch(network, run.request.dispatch, run.request.solver, inputs, control);
    if (!run.request.acCheck || run.summary().status != Status::Solved) {
        return;
    }
    checkInAc(run, control);
    if (run.acCheck && run.acCheck->cancelled) {
        run.summary().status = Status::Cancelled;
        run.summary().message = "stopped during the AC check, after the dispatch was solved";
    }
}

std::vector<Quantity> quantities(const Run& run) {
    const auto& result = std::get<DispatchResult>(run.result);
    using Kind = Subject::Kind;
    return {
        {"output",
         "Unit output",
         {"Unit", "MW", 1},
         entriesOf(*run.network, Kind::Generator, count(result.generatorMw),
                   [&](int unit) { return result.generatorMw[unit]; })},
        {"price",
         "Prices",
         {"Bus", "$/MWh", 2},
         entriesOf(*run.network, Kind::Bus, count(result.prices), [&](int bus) { return result.prices[bus].lmp; })},
        {"flow",
         "Flows",
         {"Branch", "MW", 1},
         entriesOf(*run.network, Kind::Branch, count(result.branches),
                   [&](int branch) { return result.branches[branch].flowMw; })},
    };
}

}  // namespace

void checkInAc(Run& run, const RunControl& control) {
    const auto* result = std::get_if<DispatchResult>(&run.result);
    if (result == nullptr || !result->hasDispatch()) {
        throw InputError("the run holds no dispatch to check in AC");
    }
    const Network& network = *run.network;
    const DispatchOptions& asked = run.request.dispatch;
    const bool secures = asked.security != Security::None;
    const SecurityOptions options{.generatorOutages = secures && asked.generatorOutages, .spreadSlack = true};
    const SecurityInputs inputs{secures ? givenContingencies(run) : ContingencyList(), redispatchOf(*result, network)};
    withThreads(run.request.solver.threads,
                [&] { run.acCheck = checkAc(dispatchedNetwork(network, *result), options, inputs, control); });
    run.request.acCheck = true;
}

Study dispatchStudy() {
    return {
        .kind = StudyKind::Dispatch,
        .name = "dispatch",
        .title = "Dispatch",
        .help = "Find the cheapest dispatch that is secure against contingencies",
        .startsWarm = true,
        .files = {kCaseFile, kContingenciesFile, kInterfacesFile, kCostsFile, kStateFile, kChangesFile,
                  kCoordinatesFile},
        .objectiveColumn = {"Objective", "$/h", 2},
        .options = options,
        .solve = solve,
        .describe = describeAs<DispatchResult>,
        .objective = [](const Result& result) { return std::get<DispatchResult>(result).objective; },
        .quantities = quantities,
        .state = stateOfDispatch,
    };
}

}  // namespace gridsplit
