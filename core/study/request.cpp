#include "core/study/request.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/formats/case.h"
#include "core/formats/changes.h"
#include "core/formats/costs.h"
#include "core/formats/files.h"
#include "core/formats/interfaces.h"
#include "core/formats/text.h"
#include "core/grid/scoping.h"
#include "core/grid/state.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 16> kRoleNames = {
    "case",        "problem", "costs", "contingencies", "measurements", "truth",      "profiles", "devices",
    "coordinates", "changes", "state", "boundary",      "points",       "interfaces", "outages",  "events"};
constexpr std::string_view kEditedMark = " (edited)";

std::string markedAsEdited(const std::string& name) {
    return name.ends_with(kEditedMark) ? name : name + std::string(kEditedMark);
}

}  // namespace

std::string_view roleName(Role role) {
    return kRoleNames.at(static_cast<size_t>(role));
}

Role roleNamed(std::string_view name) {
    const auto found = std::find(kRoleNames.begin(), kRoleNames.end(), name);
    if (found == kRoleNames.end()) {
        throw InputError("unknown kind of input " + inQuotes(name));
    }
    return static_cast<Role>(found - kRoleNames.begin());
}

const InputFile* Request::find(Role role) const {
    const auto found = std::ranges::find(inputs, role, &Input::role);
    return found == inputs.end() ? nullptr : &found->file;
}

const InputFile& Request::require(Role role) const {
    const InputFile* file = find(role);
    if (file == nullptr) {
        throw InputError(fmt::format("{} needs a {} file", studyName(study), roleName(role)));
    }
    return *file;
}

void Request::set(Role role, InputFile file) {
    remove(role);
    const auto place =
        std::find_if(inputs.begin(), inputs.end(), [&](const Input& input) { return input.role > role; });
    inputs.insert(place, {role, std::move(file)});
}

void Request::remove(Role role) {
    std::erase_if(inputs, [&](const Input& input) { return input.role == role; });
}

std::shared_ptr<const Network> readNetwork(const Request& request) {
    const InputFile& grid = request.require(Role::Case);
    const InputFile* boundary = request.find(Role::Boundary);
    auto network = std::make_shared<Network>(boundary != nullptr ? readCase(grid, *boundary) : readCase(grid));
    if (const InputFile* costs = request.find(Role::Costs)) {
        applyCosts(*costs, *network);
    }
    if (const InputFile* file = request.find(Role::State)) {
        const State state = readState(*file);
        try {
            applyState(state, *network);
        } catch (const InputError& error) {
            throw InputError(file->name, 0, error.cause());
        }
    }
    if (const InputFile* changes = request.find(Role::Changes)) {
        applyChanges(*changes, *network);
    }
    if (studyOf(request.study).takes(Role::Interfaces)) {
        if (const InputFile* interfaces = request.find(Role::Interfaces)) {
            applyInterfaces(*interfaces, *network);
        }
        applyScope(request.scope, *network);
    }
    return network;
}

void setEditedCase(Request& request, const Network& network) {
    const InputFile* original = request.find(Role::Case);
    const std::string name = markedAsEdited(original != nullptr ? fileStem(original->name) : network.name);
    request.remove(Role::State);
    request.remove(Role::Changes);
    request.set(Role::Case, {name + ".m", writeMatpower(network)});
}

std::string caseName(const Request& request) {
    const InputFile* file = request.find(studyOf(request.study).files.front().role);
    const std::string name = file != nullptr ? fileStem(file->name) : "";
    return request.find(Role::Changes) != nullptr ? markedAsEdited(name) : name;
}

Request Request::withoutInputs() const {
    Request options = *this;
    options.inputs.clear();
    options.start = nullptr;
    options.openAreaScan = nullptr;
    return options;
}

}  // namespace gridsplit
