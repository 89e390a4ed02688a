#include "core/study/early_runs.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/formats/contingencies.h"
#include "core/grid/energisation.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Gaps = std::vector<std::string>;

/// `read` returns what today's reader says is left out.
void readAgain(Gaps& gaps, std::string_view what, const std::function<Gaps()>& read) {
    try {
        std::ranges::move(read(), std::back_inserter(gaps));
    } catch (const InputError& error) {
        gaps.push_back(fmt::format("{}, which is now refused ({})", what, error.what()));
    }
}

void addGapsOfEarlyDispatch(Gaps& gaps, const Run& run, const DispatchResult& result) {
    if (result.security == Security::None) {
        return;
    }
    const InputFile* list = run.request.find(Role::Contingencies);
    if (list == nullptr && !run.network->threeWindingTransformers.empty()) {
        gaps.emplace_back("the loss of each three-winding transformer as a whole");
    }
    bool losesUnits = run.request.dispatch.generatorOutages;
    if (list != nullptr) {
        readAgain(gaps, "the list of contingencies", [&] {
            const ContingencyList given = readContingencies(*list, *run.network);
            losesUnits |=
                std::ranges::any_of(given.contingencies, [](const auto& one) { return !one.generators.empty(); });
            return given.notChecked;
        });
    }
    if (losesUnits && result.security == Security::Preventive) {
        gaps.emplace_back("whether the other units have the capacity to make up for a lost one");
    }
}

void addGapsOfEarlySchedule(Gaps& gaps, const Run& run, const ScheduleResult& result) {
    readAgain(gaps, "a table of the day", [&] {
        const Profiles profiles = readProfiles(run.request.require(Role::Profiles), *run.network);
        Gaps found = profiles.notChecked;
        if (std::abs(profiles.stepHours - result.stepHours) > 1e-9) {
            found.emplace_back("the real length of a period, as that version misread the times");
        }
        if (const InputFile* devices = run.request.find(Role::Devices)) {
            std::ranges::move(readDevices(*devices, *run.network, profiles).notChecked, std::back_inserter(found));
        }
        return found;
    });
}

void addGapsOfDcLines(Gaps& gaps, const Run& run) {
    const Network& network = *run.network;
    const Energisation energisation = findEnergisation(network);
    for (int line = 0; line < count(network.dcLines); ++line) {
        if (network.isLive(network.dcLines[line]) && !energisation.dcLineRuns[line]) {
            gaps.push_back(fmt::format("the stop of {}, which has a dead end", dcLineLabel(network, line)));
        }
    }
    if (run.request.study == StudyKind::PowerFlow) {
        for (const DcFeed& feed : energisation.feeds) {
            gaps.push_back(
                fmt::format("what {} must draw for the island that it feeds", dcLineLabel(network, feed.line)));
        }
    }
}

}  // namespace

std::shared_ptr<const Network> networkOfStoredRun(const Request& request) {
    try {
        return readNetwork(request);
    } catch (const InputError&) {
        if (request.find(Role::Costs) == nullptr) {
            throw;
        }
        Request withoutCosts = request;
        withoutCosts.remove(Role::Costs);
        return readNetwork(withoutCosts);
    }
}

std::vector<std::string> gapsOfEarlyRun(const Run& run) {
    Gaps gaps;
    if (!run.network || run.summary().status != Status::Solved) {
        return gaps;
    }
    if (const auto* result = std::get_if<DispatchResult>(&run.result)) {
        addGapsOfEarlyDispatch(gaps, run, *result);
    } else if (const auto* day = std::get_if<ScheduleResult>(&run.result)) {
        addGapsOfEarlySchedule(gaps, run, *day);
    }
    if (run.request.find(Role::Costs) != nullptr) {
        readAgain(gaps, "the table of costs", [&] {
            readNetwork(run.request);
            return Gaps();
        });
    }
    addGapsOfDcLines(gaps, run);
    return gaps;
}

}  // namespace gridsplit
