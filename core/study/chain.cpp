#include "core/study/chain.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/formats/changes.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

std::string originOf(const Run& run, std::optional<int> period) {
    const std::string_view study = studyName(run.request.study);
    const std::string whole =
        run.id > 0 ? fmt::format("run {} ({})", run.id, study) : fmt::format("an earlier {}", study);
    return period ? fmt::format("{}, period {}", whole, *period + 1) : whole;
}

void checkPeriod(const Run& run, std::optional<int> period) {
    const auto* schedule = std::get_if<ScheduleResult>(&run.result);
    if (schedule == nullptr && period) {
        throw InputError(originOf(run, {}) + " has no periods");
    }
    if (schedule != nullptr && !(period && *period >= 0 && *period < schedule->periods())) {
        throw InputError(fmt::format("{} has a state in each of its periods; choose one from 1 to {}",
                                     originOf(run, {}), schedule->periods()));
    }
}

bool losesUnits(const Request& request) {
    return (request.study == StudyKind::Security && request.security.generatorOutages) ||
           (request.study == StudyKind::Dispatch && request.dispatch.generatorOutages) ||
           (request.study == StudyKind::Schedule && request.schedule.generatorOutages);
}

void inherit(const State& earlier, State& state) {
    state.changes = earlier.changes;
    state.notChecked.insert(state.notChecked.begin(), earlier.notChecked.begin(), earlier.notChecked.end());
    for (int unit = 0; unit < count(state.generators); ++unit) {
        State::OfUnit& own = state.generators[unit];
        own.availableMw = earlier.generators[unit].availableMw;
        own.excusedMw = earlier.generators[unit].excusedMw;
        own.excusedMvar = earlier.generators[unit].excusedMvar;
    }
}

}  // namespace

void setChanges(Request& request, std::span<const Change> changes, const Network& network) {
    request.remove(Role::Changes);
    if (!changes.empty()) {
        request.set(Role::Changes, {"changes.csv", writeChanges(changes, network)});
    }
}

std::vector<Change> changesOf(const Run& run) {
    const InputFile* file = run.request.find(Role::Changes);
    if (file == nullptr) {
        return {};
    }
    // A figure that the table leaves out follows from the network before the change.
    Request unchanged = run.request;
    unchanged.remove(Role::Changes);
    unchanged.scope = {};
    Network network = *readNetwork(unchanged);
    return applyChanges(*file, network);
}

std::optional<State> startingState(const Request& request) {
    const InputFile* file = request.find(Role::State);
    return file != nullptr ? std::optional(readState(*file)) : std::nullopt;
}

bool hasState(const Run& run) {
    return studyOf(run.request.study).state != nullptr && run.summary().status == Status::Solved;
}

State stateOf(const Run& run, std::optional<int> period) {
    if (!hasState(run)) {
        throw InputError(originOf(run, {}) + " holds no state: it is not " +
                         (run.summary().status == Status::Solved ? "a study of a grid" : "solved"));
    }
    checkPeriod(run, period);
    State state = studyOf(run.request.study).state(run, period.value_or(0));
    state.origin = originOf(run, period);
    const std::vector<Change> planned = std::exchange(state.changes, {});
    if (const std::optional<State> earlier = startingState(run.request)) {
        inherit(*earlier, state);
    }
    std::ranges::copy(changesOf(run), std::back_inserter(state.changes));
    std::ranges::copy(planned, std::back_inserter(state.changes));
    return state;
}

InputFile stateFileOf(const Run& run, std::optional<int> period) {
    const State state = stateOf(run, period);
    return {state.origin, writeState(state)};
}

Request requestFrom(const Run& run, StudyKind next, std::optional<int> period) {
    const Study& study = studyOf(next);
    if (!study.takes(Role::State)) {
        throw InputError(fmt::format("{} cannot start from a state", study.name));
    }
    Request request{next};
    request.solver.threads = run.request.solver.threads;
    request.scope = run.request.scope;
    request.security.generatorOutages = request.dispatch.generatorOutages = losesUnits(run.request);
    for (const Input& input : run.request.inputs) {
        if (study.takes(input.role) && input.role != Role::Changes) {
            request.inputs.push_back(input);
        }
    }
    request.set(Role::State, stateFileOf(run, period));
    return request;
}

}  // namespace gridsplit
