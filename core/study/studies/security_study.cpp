#include "core/base/parallel.h"
#include "core/security/fields.h"
#include "core/study/contingency_states.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

std::vector<Option> options(Request& request) {
    SecurityOptions& own = request.security;
    return {
        {"model", "ac|dc", "The network's equations", choiceOf(own.model, gridModelName, gridModelNamed)},
        {"no_q_limits", "", "Let units hold their voltage whatever their Mvar", &own.ignoreQLimits},
        {"generator_outages", "", "Add the loss of each unit to the contingencies", &own.generatorOutages},
        {"spread_slack", "", "Share the intact grid's losses and imbalance among all units", &own.spreadSlack},
        {"time_limit", "SECONDS", "Stop after this long, with the contingencies solved so far", &own.timeLimit},
        threadsOption(request.solver),
    };
}

void solve(Run& run, const RunControl& control) {
    const SecurityInputs inputs{givenContingencies(run)};
    withThreads(run.request.solver.threads,
                [&] { run.result = analyseSecurity(*run.network, run.request.security, inputs, control); });
}

double insecureContingencies(const Result& result) {
    const auto& all = std::get<SecurityResult>(result).contingencies;
    return static_cast<double>(count(all) -
                               std::ranges::count(all, ContingencyOutcome::Secure, &ContingencyResult::outcome));
}

}  // namespace

Study securityStudy() {
    return {
        .kind = StudyKind::Security,
        .name = "security",
        .title = "Security",
        .help = "Check a state against every contingency",
        .usesAdmm = false,
        .files = {kCaseFile, kContingenciesFile, kInterfacesFile, kStateFile, kChangesFile, kCoordinatesFile},
        .objectiveColumn = {"Insecure contingencies", "", 0},
        .options = options,
        .solve = solve,
        .describe = describeAs<SecurityResult>,
        .objective = insecureContingencies,
        .quantities =
            [](const Run& run) { return flowQuantities(*run.network, std::get<SecurityResult>(run.result).intact); },
        .state = stateOfSecurity,
    };
}

}  // namespace gridsplit
