#pragma once

#include <optional>
#include <string>

#include "core/schedule/balancer.h"

namespace gridsplit::scheduling {

struct Obstacle {
    std::string text;
    bool involvesRamps = false;
};

/// Why the day cannot be served, where one period or one step between two shows it.
std::optional<Obstacle> plainObstacle(const Day& day);

/// Why the day cannot be served, from a balancer that has proven it.
Obstacle provenObstacle(const Day& day, const Balancer& balancer);

}  // namespace gridsplit::scheduling
