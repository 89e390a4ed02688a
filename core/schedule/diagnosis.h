#pragma once

#include <optional>
#include <string>

#include "core/schedule/balancer.h"

namespace gridsplit::scheduling {

/// Why the day cannot be served, where one period or one step between two shows it.
std::optional<std::string> plainObstacle(const Day& day);

/// Why the day cannot be served, from a balancer that has proven it.
std::string provenObstacle(const Day& day, const Balancer& balancer);

}  // namespace gridsplit::scheduling
