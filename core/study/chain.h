#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/grid/state.h"
#include "core/study/run.h"

namespace gridsplit {

// The studies form a chain. A run's network is its case, with its costs, then its state, then its changes.

/// Makes these the request's what-ifs, in place of any others. `network` is the case, changed or not.
void setChanges(Request& request, std::span<const Change> changes, const Network& network);
/// The run's own what-ifs, without those that came with its state.
std::vector<Change> changesOf(const Run& run);
/// The state that the request starts from, if any.
std::optional<State> startingState(const Request& request);

/// Whether the run is a solved study of a grid.
bool hasState(const Run& run);
/// The operating point that the run found. A schedule needs a period, counted from 0, and no other study takes one.
/// Throws InputError.
State stateOf(const Run& run, std::optional<int> period = {});
/// The same as an input for Role::State.
InputFile stateFileOf(const Run& run, std::optional<int> period = {});

/// The next study, at that operating point: it has the run's case, the other files of the run that it can use, and its
/// usual options. The run's changes are within the state, so further ones come on top. Throws InputError.
Request requestFrom(const Run& run, StudyKind next, std::optional<int> period = {});

}  // namespace gridsplit
