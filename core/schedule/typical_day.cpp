#include "core/schedule/typical_day.h"

#include <algorithm>
#include <cmath>

#include "core/schedule/diagnosis.h"

namespace gridsplit {
namespace {

constexpr int kSteps = 20;
constexpr int kSweeps = 2000;

bool canFollow(const dc::LiveGrid& grid, const Profiles& profiles, ScheduleOptions options) {
    options.security = Security::None;
    const ScheduleInputs inputs{profiles};
    const scheduling::Day day(grid, options, inputs, dc::StandIn(grid.network()));
    return !scheduling::plainObstacle(day) && scheduling::Balancer(day, scheduling::middlePlan(day)).run(kSweeps) ==
                                                  scheduling::Balancer::Outcome::Balanced;
}

}  // namespace

std::vector<double> followableScales(const Network& network, const Profiles& shape, const ScheduleOptions& options) {
    const dc::LiveGrid grid(network);
    const auto flattened = [&](int steps) {
        Profiles profiles = shape;
        for (double& scale : profiles.loadScale) {
            scale = std::round(1e4 * std::lerp(scale, 1.0, static_cast<double>(steps) / kSteps)) / 1e4;
        }
        return profiles;
    };
    if (canFollow(grid, shape, options) || !canFollow(grid, flattened(kSteps), options)) {
        return shape.loadScale;
    }
    // The days that can be followed are a convex set, so bisection finds its edge.
    int failing = 0;
    int following = kSteps;
    while (following - failing > 1) {
        const int middle = (failing + following) / 2;
        (canFollow(grid, flattened(middle), options) ? following : failing) = middle;
    }
    // On the very edge, ramps alone would set the prices.
    return flattened(std::min(following + 1, kSteps)).loadScale;
}

}  // namespace gridsplit
