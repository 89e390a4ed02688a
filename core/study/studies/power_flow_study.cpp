#include "core/ac/fields.h"
#include "core/base/parallel.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

std::vector<Option> options(Request& request) {
    PowerFlowOptions& own = request.powerFlow;
    return {
        {"q_limits", "", "Enforce the units' reactive limits", &own.qLimits},
        {"controls", "", "Let tap changers, phase shifters, switched shunts and remote regulation act", &own.controls},
        {"spread_slack", "", "Share the losses and the imbalance among all units", &own.spreadSlack},
        {"tolerance", "EPS", "The largest power mismatch at a bus, in per unit", &own.tolerance},
        {"max_iterations", "N", "Newton steps in one solve", &own.maxIterations},
        threadsOption(request.solver),
    };
}

void solve(Run& run, const RunControl& control) {
    withThreads(run.request.solver.threads,
                [&] { run.result = powerFlow(*run.network, run.request.powerFlow, control); });
}

}  // namespace

Study powerFlowStudy() {
    return {
        .kind = StudyKind::PowerFlow,
        .name = "powerflow",
        .title = "Power flow",
        .help = "Solve the AC power flow by Newton's method",
        .usesAdmm = false,
        .files = {kCaseFile, kStateFile, kChangesFile, kCoordinatesFile},
        .objectiveColumn = {"Losses", "MW", 3},
        .options = options,
        .solve = solve,
        .describe = describeAs<PowerFlowResult>,
        .objective = [](const Result& result) { return std::get<PowerFlowResult>(result).lossesMw; },
        .quantities =
            [](const Run& run) { return flowQuantities(*run.network, std::get<PowerFlowResult>(run.result)); },
        .state = stateOfPowerFlow,
    };
}

}  // namespace gridsplit
