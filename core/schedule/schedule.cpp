#include "core/schedule/schedule.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/base/tolerances.h"
#include "core/schedule/search.h"

namespace gridsplit {
namespace {

constexpr int kDefaultMaxIterations = 200'000;

void check(const ScheduleOptions& options, const Network& network, const ScheduleInputs& inputs) {
    if (options.ramp && !(*options.ramp >= 0 && std::isfinite(*options.ramp))) {
        throw InputError(fmt::format("ramp is {}, but must be 0 or more", *options.ramp));
    }
    if (!(options.penalty > 0 && std::isfinite(options.penalty))) {
        throw InputError(fmt::format("penalty is {}, but must be above 0", options.penalty));
    }
    const Profiles& profiles = inputs.profiles;
    const auto fit = [&](const std::vector<Profile>& list, int targets) {
        return std::ranges::all_of(list, [&](const Profile& profile) {
            return count(profile.mw) == profiles.periods() &&
                   (targets < 0 || (profile.target >= 0 && profile.target < targets));
        });
    };
    if (profiles.periods() == 0 || !(profiles.stepHours > 0) || !fit(profiles.areaLoads, -1) ||
        !fit(profiles.busLoads, count(network.buses)) || !fit(profiles.availability, count(network.generators)) ||
        (!profiles.loadScale.empty() && count(profiles.loadScale) != profiles.periods())) {
        throw InputError("the profiles need at least one period, a figure for each, and buses and units of this case");
    }
    for (const DeviceSpec& spec : inputs.devices.devices) {
        if (spec.bus < 0 || spec.bus >= count(network.buses) || !network.buses[spec.bus].inService()) {
            throw InputError(fmt::format("{} is not at a bus that is in service", spec.name));
        }
    }
}

}  // namespace

ScheduleResult schedule(const Network& network, const ScheduleOptions& options, const SolverOptions& solver,
                        const ScheduleInputs& inputs, const RunControl& control) {
    check(options, network, inputs);
    admm::ConvergenceTest convergence(solver, control, kScheduleGap, kDefaultMaxIterations);
    ScheduleResult result{.form = options.form,
                          .minimisesMovement = !network.hasCosts,
                          .times = inputs.profiles.times,
                          .stepHours = inputs.profiles.stepHours};
    withThreads(solver.threads, [&] {
        const scheduling::Day day(network, options, inputs);
        result.loadMw = day.loadMw;
        scheduling::search(day, convergence, result);
    });
    for (const auto* more : {&inputs.profiles.notChecked, &inputs.devices.notChecked}) {
        result.summary.notChecked.insert(result.summary.notChecked.end(), more->begin(), more->end());
    }
    std::vector<std::string>& warnings = result.summary.warnings;
    for (const auto* more : {&inputs.devices.warnings, &inputs.profiles.warnings, &network.warnings}) {
        warnings.insert(warnings.begin(), more->begin(), more->end());
    }
    if (!network.hasCosts) {
        warnings.emplace_back(
            "The case has no costs, so the schedule keeps the units as near to their outputs as it can.");
    }
    if (result.summary.status == Status::Infeasible && !options.ramp &&
        result.summary.message.find("ramp") != std::string::npos) {
        warnings.emplace_back(
            "No ramp was given, so in an hour a unit moves by at most twice its RAMP_30, or by 0.2 of its range where "
            "the case has none.");
    }
    result.summary.seconds = convergence.seconds();
    return result;
}

}  // namespace gridsplit
