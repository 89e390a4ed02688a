#include "ui/session/loaded_case.h"

#include "cases/bundled.h"
#include "core/formats/coordinates.h"
#include "core/formats/files.h"
#include "core/formats/foreign.h"
#include "core/study/chain.h"
#include "ui/map/positions.h"
#include "ui/models/text.h"

namespace gridsplit::ui {
namespace {

LoadedCase read(Role role, const InputFile& file, const InputFile* boundary = nullptr) {
    LoadedCase loaded;
    if (boundary != nullptr) {
        loaded.files.set(Role::Boundary, *boundary);
    }
    loaded.files.set(role, file);
    if (role == Role::Problem) {
        loaded.files.study = StudyKind::Solve;
        refuseForeignFormat(file);
        readCanonicalProblem(file);
    } else {
        loaded.network = readNetwork(loaded.files);
        loaded.warnings = loaded.network->warnings;
        loaded.coordinates = positionsInCase(*loaded.network);
    }
    const Example* example = findExample(file.name);
    loaded.title = example != nullptr ? example->title : caseName(loaded.files);
    return loaded;
}

void tryCoordinates(LoadedCase& loaded, const std::function<InputFile()>& open) {
    try {
        setCoordinates(loaded, open());
    } catch (const InputError& error) {
        loaded.warnings.push_back(Text::tr("The map is laid out automatically: ").toStdString() + error.what());
    }
}

}  // namespace

LoadedCase loadCase(const std::string& address, const std::string& coordinatesPath, const std::string& boundaryPath) {
    const InputFile file = openCase(address);
    const auto boundary = boundaryPath.empty() ? std::nullopt : std::optional(openCase(boundaryPath));
    LoadedCase loaded =
        read(fileExtension(file.name) == ".json" ? Role::Problem : Role::Case, file, boundary ? &*boundary : nullptr);
    loaded.address = address;
    const std::string path = coordinatesPath.empty() ? findCoordinates(address).value_or("") : coordinatesPath;
    if (loaded.network && !path.empty()) {
        tryCoordinates(loaded, [&] { return openInput(path); });
    }
    return loaded;
}

LoadedCase caseOfRun(const Run& run) {
    const Request& request = run.request;
    const Role role = request.study == StudyKind::Solve ? Role::Problem : Role::Case;
    LoadedCase loaded = read(role, request.require(role), request.find(Role::Boundary));
    if (const InputFile* file = request.find(Role::Coordinates); file != nullptr && loaded.network) {
        tryCoordinates(loaded, [&] { return *file; });
    }
    if (const std::optional<State> state = startingState(request)) {
        loaded.storedEdits = state->changes;
    }
    std::ranges::copy(changesOf(run), std::back_inserter(loaded.storedEdits));
    return loaded;
}

void setCoordinates(LoadedCase& loaded, const InputFile& file) {
    const std::vector<std::string> warnings = readCoordinates(file, *loaded.network).warnings;
    loaded.coordinates = readPositions(file, *loaded.network);
    loaded.files.set(Role::Coordinates, file);
    loaded.warnings = loaded.network->warnings;
    loaded.warnings.insert(loaded.warnings.end(), warnings.begin(), warnings.end());
}

}  // namespace gridsplit::ui
