#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/grid/change.h"
#include "core/layout/layout.h"
#include "core/study/request.h"

namespace gridsplit::ui {

/// A case as it was read, or a problem in canonical form.
struct LoadedCase {
    std::string address;  ///< Its path or "example:" address; empty when it came from a stored run.
    std::string title;
    Request files;                           ///< The case or the problem, and any coordinates.
    std::shared_ptr<const Network> network;  ///< Null for a problem.
    std::vector<Position> coordinates;       ///< Empty, or one for each bus.
    std::vector<std::string> warnings;
    std::vector<Change> storedEdits;  ///< Of the stored run that it came from. `network` is without them.
};

// These read files, so they belong on a worker. Each throws InputError.

/// A ".json" file is a problem. Coordinates are those at `coordinatesPath` if given, else any beside the case;
/// a fault in them is only a warning.
LoadedCase loadCase(const std::string& address, const std::string& coordinatesPath = {},
                    const std::string& boundaryPath = {});
LoadedCase caseOfRun(const Run& run);
void setCoordinates(LoadedCase& loaded, const InputFile& file);

/// A case with its what-if edits. Cheap to copy, and safe to hand to a worker.
struct EditedCase {
    std::shared_ptr<const LoadedCase> loaded;
    std::vector<Change> edits;
    std::shared_ptr<const Network> network;
};

}  // namespace gridsplit::ui
