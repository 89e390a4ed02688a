#pragma once

#include <vector>

#include "core/schedule/schedule.h"

namespace gridsplit {

/// Load scales as near to `shape` as the units of every island can follow within their limits and ramps. The shape is
/// kept where they can, and else flattened towards the case's own load. Unchanged where not even that load can be met.
std::vector<double> followableScales(const Network& network, const Profiles& shape, const ScheduleOptions& options);

/// A table of `time` and `load_scale` with those scales, under the same name if they are those of `shape`.
/// Defined in core/study_files.
InputFile fitDayTo(const Network& network, const InputFile& shape, const ScheduleOptions& options);

}  // namespace gridsplit
