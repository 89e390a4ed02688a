#include "core/study/run.h"

#include <fmt/chrono.h>

#include <ctime>

#include "core/base/wording.h"
#include "core/formats/coordinates.h"
#include "core/study/chain.h"
#include "core/study/gaps.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

std::string localTimeNow() {
    std::string text = fmt::format("{:%Y-%m-%dT%H:%M:%S%z}", fmt::localtime(std::time(nullptr)));
    return text.insert(text.size() - 2, ":");
}

/// No study needs the coordinates, so a fault in them costs the map and not the run.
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

Run runStudy(Request request, const RunControl& control, std::shared_ptr<const Network> network) {
    const Study& study = studyOf(request.study);
    checkOptions(request.solver);
    std::erase_if(request.inputs, [&](const Input& input) { return !study.takes(input.role); });
    Run run;
    run.request = std::move(request);
    run.version = programVersion();
    run.time = localTimeNow();
    if (study.takes(Role::Case)) {
        run.network = network ? std::move(network) : readNetwork(run.request);
    }
    const std::optional<State> state = startingState(run.request);
    if (state && state->lossless) {
        run.request.powerFlow.spreadSlack = run.request.security.spreadSlack = true;
    }
    study.solve(run, control);
    if (state) {
        std::ranges::copy(state->notChecked, std::back_inserter(run.summary().notChecked));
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
    Findings findings = std::visit(
        [&](const auto& result) {
            if constexpr (requires { findingsOf(result, *run.network); }) {
                return findingsOf(result, *run.network);
            } else {
                return findingsOf(result);
            }
        },
        run.result);
    if (run.acCheck) {
        addAcCheck(findings, *run.acCheck, *run.network);
    }
    if (run.summary().status != Status::Solved) {
        findings.verdict = unsolvedVerdict(run.summary());
        findings.severity = Severity::Alarm;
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
