#include "app/cli/requests.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "cases/bundled.h"
#include "core/formats/files.h"
#include "core/formats/text.h"
#include "core/schedule/typical_day.h"
#include "core/store/scan_archive.h"
#include "core/study/chain.h"
#include "core/study/monitoring.h"
#include "core/study/study.h"
#include "core/study_files/scan_table.h"

namespace gridsplit::cli {
namespace {

constexpr std::string_view kAreaMark = "{area}";

using Paths = std::map<Role, std::string>;

/// A bundled grid brings its scan and its day, so that it runs with no further flag.
void addExampleFiles(const Study& study, Paths& paths) {
    const Example* example = paths.contains(Role::Case) ? findExample(paths[Role::Case]) : nullptr;
    if (example == nullptr) {
        return;
    }
    const auto offer = [&](Role role, const std::string& address) {
        return study.takes(role) && !address.empty() && paths.try_emplace(role, address).second;
    };
    offer(Role::Measurements, example->scan);
    if (paths.contains(Role::Measurements) && paths[Role::Measurements] == example->scan) {
        offer(Role::Truth, example->scanTruth);
    }
    if (offer(Role::Profiles, example->profiles)) {
        offer(Role::Devices, example->devices);
    }
}

/// A file that merely lies beside a named one is passed over if it cannot be read.
void addIfReadable(Request& request, Role role, const std::optional<std::string>& path) {
    if (!path || request.find(role) != nullptr) {
        return;
    }
    try {
        request.set(role, openInput(*path));
    } catch (const InputError&) {
        return;
    }
}

Request withFiles(StudyKind study, const Paths& paths) {
    Request request{study};
    for (const auto& [role, path] : paths) {
        if (role != Role::Measurements || path.find(kAreaMark) == std::string::npos) {
            request.set(role, role == Role::Case || role == Role::Boundary ? openCase(path) : openInput(path));
            continue;
        }
        request.openAreaScan = [pattern = path](int area) {
            std::string own = pattern;
            for (size_t mark = 0; (mark = own.find(kAreaMark)) != std::string::npos;) {
                own.replace(mark, kAreaMark.size(), std::to_string(area));
            }
            return openInput(own);
        };
    }
    return request;
}

std::vector<int> readingsWithIds(const Request& request, const std::vector<std::string>& ids) {
    if (request.openAreaScan) {
        throw InputError(
            "--switch-off needs one scan for all areas; empty the reading's value in its area's file instead");
    }
    const Scan scan =
        readLatestScan(request.require(Role::Measurements), *readNetwork(request), request.find(Role::Points));
    std::vector<int> found;
    for (const std::string& id : ids) {
        const size_t before = found.size();
        for (int index = 0; index < count(scan.readings); ++index) {
            if (scan.readings[index].id == id) {
                found.push_back(index);
            }
        }
        if (found.size() == before) {
            throw InputError(scan.name, 0, "--switch-off: no reading has the id " + inQuotes(id));
        }
    }
    return found;
}

Request requestFromFiles(const Invocation& invocation, bool keepsTheRun) {
    const Study& study = studyOf(invocation.study);
    Paths paths = invocation.paths;
    addExampleFiles(study, paths);
    if (const Example* example = findExample(paths[study.files.front().role]);
        example != nullptr && study.takes(Role::Events) && !example->events.empty() &&
        !invocation.settings.contains("feed")) {
        paths.try_emplace(Role::Events, example->events);
    }
    for (const Study::File& file : study.files) {
        if (file.required && !paths.contains(file.role)) {
            throw InputError(fmt::format("{} needs --{} FILE", study.name, roleName(file.role)));
        }
    }
    Request request = withFiles(study.kind, paths);
    if (request.find(Role::Measurements) != nullptr) {
        addIfReadable(request, Role::Truth, truthPathFor(paths[Role::Measurements]));
    }
    if (keepsTheRun && study.takes(Role::Coordinates)) {
        addIfReadable(request, Role::Coordinates, findCoordinates(paths[Role::Case]));
    }
    if (!invocation.switchOff.empty()) {
        request.estimate.switchedOff = readingsWithIds(request, invocation.switchOff);
    }
    return request;
}

std::string fromFirstRank(Cluster& cluster, std::string_view bytes) {
    return std::move(cluster.exchange(cluster.rank() == 0 ? bytes : "").front());
}

Request requestFromStore(const Invocation& invocation, Cluster& cluster) {
    Request request = cluster.rank() == 0 ? Store(invocation.store).request(invocation.runs.front()) : Request();
    if (cluster.size() == 1) {
        return request;
    }
    request.study = studyNamed(fromFirstRank(cluster, studyName(request.study)));
    applyOptions(Json::parse(fromFirstRank(cluster, jsonText(optionsToJson(request)))), request);
    request.inputs.resize(cluster.join<size_t>({request.inputs.size()}).front());
    for (Input& input : request.inputs) {
        input = {cluster.join<Role>({input.role}).front(),
                 {fromFirstRank(cluster, input.file.name), fromFirstRank(cluster, input.file.bytes)},
                 cluster.join<std::optional<int>>({input.area}).front()};
    }
    return request;
}

std::shared_ptr<const Run> startFromStore(const std::string& store, RunId id, const Request& request,
                                          Cluster& cluster) {
    const std::string json = fromFirstRank(cluster, cluster.rank() == 0 ? Store(store).startJson(id, request) : "");
    return std::make_shared<Run>(Run{.result = resultFromJson(Json::parse(json)), .id = id});
}

InputFile stateFromStore(const Invocation& invocation, Cluster& cluster) {
    InputFile file;
    if (cluster.rank() == 0) {
        const Run run = Store(invocation.store).load(*invocation.state);
        const int scan = invocation.statePeriod.value_or(-1) + 1;
        file = run.request.study == StudyKind::Monitor
                   ? stateFileOf(run, ScanArchive(invocation.store, run.id, run.network).snapshot(scan), scan)
                   : stateFileOf(run, invocation.statePeriod);
    }
    return {fromFirstRank(cluster, file.name), fromFirstRank(cluster, file.bytes)};
}

}  // namespace

Request filesNamedIn(const Invocation& invocation) {
    return withFiles(invocation.study, invocation.paths);
}

Request requestOf(const Invocation& invocation, Cluster& cluster) {
    Request request = invocation.command == Command::Rerun
                          ? requestFromStore(invocation, cluster)
                          : requestFromFiles(invocation, !invocation.noStore && cluster.rank() == 0);
    const std::vector<Option> options = optionsOf(request);
    for (const auto& setting : invocation.settings) {
        if (std::ranges::find(options, setting.first, &Option::name) == options.end()) {
            throw InputError(
                fmt::format("--{} does not apply to {}", Option{setting.first}.flagName(), studyName(request.study)));
        }
    }
    invocation.applyTo(options);
    if (const InputFile* day = request.find(Role::Profiles);
        day != nullptr && day->name == kTypicalDay && invocation.command != Command::Rerun) {
        request.set(Role::Profiles, fitDayTo(*readNetwork(request), *day, request.schedule));
    }
    if (invocation.state) {
        request.set(Role::State, stateFromStore(invocation, cluster));
    }
    if (invocation.start) {
        request.start = startFromStore(invocation.store, *invocation.start, request, cluster);
    }
    return request;
}

}  // namespace gridsplit::cli
