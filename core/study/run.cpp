#include "core/study/run.h"

#include <fmt/core.h>

#include "core/ac/limits.h"
#include "core/ac/voltage_profile.h"
#include "core/base/clock.h"
#include "core/base/wording.h"
#include "core/formats/coordinates.h"
#include "core/study/chain.h"
#include "core/study/contingency_states.h"
#include "core/study/gaps.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

/// A dispatch chooses the outputs itself, within the true limits.
bool keepsOutputs(const Run& run) {
    return !std::holds_alternative<DispatchResult>(run.result);
}

void addRemarksOf(const State& state, Run& run) {
    Summary& summary = run.summary();
    summary.notChecked.insert(summary.notChecked.end(), state.notChecked.begin(), state.notChecked.end());
    const long excused = std::ranges::count_if(state.generators, [](const State::OfUnit& unit) {
        return std::max(unit.excusedMw, unit.excusedMvar) > ac::kMvaMargin;
    });
    if (excused > 0 && keepsOutputs(run)) {
        summary.warnings.push_back(fmt::format(
            "The estimate has {} beyond a limit by no more than the meters' noise, or only through the sharing of a "
            "bus's output. That is no alarm.",
            counted(excused, "unit")));
    }
}

std::shared_ptr<const Network> networkToJudgeBy(const Run& run) {
    const std::optional<State> state = keepsOutputs(run) ? startingState(run.request) : std::nullopt;
    if (!state) {
        return run.network;
    }
    auto lenient = std::make_shared<Network>(*run.network);
    excuseUnits(*state, *lenient);
    return lenient;
}

/// The solved intact grid of a power flow, a security analysis in AC or an AC check.
const PowerFlowResult* acStateOf(const Run& run) {
    if (const auto* dispatch = std::get_if<DispatchResult>(&run.result); dispatch && dispatch->model == GridModel::Ac) {
        return nullptr;  // It charts its own voltages.
    }
    const PowerFlowResult* state = std::get_if<PowerFlowResult>(&run.result);
    if (const SecurityResult* analysis = analysisOf(run); analysis != nullptr && analysis->model == GridModel::Ac) {
        state = &analysis->intact;
    }
    return state != nullptr && state->summary.status == Status::Solved && !state->buses.empty() ? state : nullptr;
}

}  // namespace

const Summary& Run::summary() const {
    return std::visit([](const auto& any) -> const Summary& { return any.summary; }, result);
}

Summary& Run::summary() {
    return std::visit([](auto& any) -> Summary& { return any.summary; }, result);
}

double Run::objective() const {
    return summary().status == Status::Diverged ? kUnknown : studyOf(request.study).objective(result);
}

void dropBadCoordinates(Run& run) {
    const InputFile* file = run.request.find(Role::Coordinates);
    if (file == nullptr) {
        return;
    }
    try {
        readCoordinates(*file, *run.network);
    } catch (const InputError& error) {
        run.summary().warnings.push_back(fmt::format("The coordinates are not used: {}", error.what()));
        run.request.remove(Role::Coordinates);
    }
}

Run beginRun(Request request, std::shared_ptr<const Network> network) {
    const Study& study = studyOf(request.study);
    checkOptions(request.solver);
    std::erase_if(request.inputs, [&](const Input& input) { return !study.takes(input.role); });
    request.scope = study.takes(Role::Interfaces) ? request.scope : Scope();

    Run run;
    run.request = std::move(request);
    run.version = programVersion();
    run.time = localTimeNow();
    if (study.takes(Role::Case)) {
        const bool fits = network && network->scope == run.request.scope && network->interfaces.empty() &&
                          run.request.find(Role::Interfaces) == nullptr;
        run.network = fits ? std::move(network) : readNetwork(run.request);
    }
    return run;
}

Run runStudy(Request request, const RunControl& control, std::shared_ptr<const Network> network) {
    Run run = beginRun(std::move(request), std::move(network));
    const std::optional<State> state = startingState(run.request);
    if (state && state->lossless) {
        run.request.powerFlow.spreadSlack = run.request.security.spreadSlack = true;
    }
    studyOf(run.request.study).solve(run, control);
    if (state) {
        addRemarksOf(*state, run);
    }
    if (run.request.start && !run.warmStarted) {
        run.summary().warnings.emplace_back("The run to start from does not fit this study, which started cold.");
    }
    dropBadCoordinates(run);
    run.request.start = nullptr;
    run.request.openAreaScan = nullptr;
    return run;
}

Findings findingsOf(const Run& run) {
    const std::shared_ptr<const Network> network = networkToJudgeBy(run);
    Findings findings = std::visit(
        [&](const auto& result) {
            if constexpr (requires { findingsOf(result, *network); }) {
                return findingsOf(result, *network);
            } else {
                return findingsOf(result);
            }
        },
        run.result);
    if (run.acCheck) {
        addAcCheck(findings, *run.acCheck, *run.network);
    }
    if (const PowerFlowResult* state = acStateOf(run)) {
        findings.charts.push_back(voltageProfile(*state, *run.network));
    }
    if (run.summary().status != Status::Solved) {
        // A study may go on to say what holds at the best point that it reached.
        if (const std::string reason = unsolvedVerdict(run.summary()); !findings.verdict.starts_with(reason)) {
            findings.verdict = reason;
        }
        findings.severity = Severity::Alarm;
    }
    if (run.network) {
        nameScope(findings, *run.network);
    }
    admitGaps(findings, gapsOf(run));
    return findings;
}

std::string runLabel(const Run& run) {
    const std::string name = run.title.empty()
                                 ? fmt::format("{} of {}", studyOf(run.request.study).title, caseName(run.request))
                                 : run.title;
    return run.id > 0 ? fmt::format("Run {}: {}", run.id, name) : name;
}

std::string_view programVersion() {
    return GRIDSPLIT_VERSION;
}

}  // namespace gridsplit
