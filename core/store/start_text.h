#pragma once

#include <optional>
#include <string>

#include "core/study/run.h"

namespace gridsplit {

/// The JSON of a schedule with only what a warm start uses, since the flows, angles and prices of every period take
/// longer to parse than the start saves. None for any other run.
std::optional<std::string> startText(const Run& run);

}  // namespace gridsplit
