#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/study/run.h"

namespace gridsplit {

// Runs of 0.1 were read by laxer rules, and stored with no word of what they left out.

/// readNetwork(), but without costs that are now refused: a stored result needs none.
std::shared_ptr<const Network> networkOfStoredRun(const Request& request);

/// What such a run left out that could hide an alarm, as far as its inputs and lists show it.
std::vector<std::string> gapsOfEarlyRun(const Run& run);

}  // namespace gridsplit
