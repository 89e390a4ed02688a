#include "core/schedule/schedule.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include "core/base/parallel.h"
#include "core/base/quoting.h"
#include "core/base/tolerances.h"
#include "core/base/wording.h"
#include "core/grid/change.h"
#include "core/grid/labels.h"
#include "core/schedule/cure.h"
#include "core/schedule/devices/kinds.h"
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
    if (options.security == Security::Corrective) {
        throw InputError("a schedule's security is none or preventive; corrective is for a dispatch");
    }
    const Profiles& profiles = inputs.profiles;
    for (const PlannedOutage& outage : inputs.plannedOutages) {
        if (outage.subject.kind == Subject::Kind::Bus || subjectLabel(outage.subject, network).empty() ||
            outage.firstPeriod < 0 || outage.lastPeriod < outage.firstPeriod ||
            outage.lastPeriod >= profiles.periods() || !(outage.limit.value_or(0) >= 0)) {
            throw InputError(
                "a planned outage needs a branch, a unit or a DC line of this case, periods of the profiles, and a "
                "limit of 0 or more");
        }
    }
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

/// The dead buses with load in some period, or with a device that would take power, and the most that they take.
void findDeadLoad(const dc::LiveGrid& grid, const ScheduleInputs& inputs, ScheduleResult& result) {
    const std::vector<int>& dead = grid.energisation().deadBuses;
    const int periods = inputs.profiles.periods();
    PerPeriod totalMw(periods, 0);
    std::set<int> loaded;
    const auto add = [&](int bus, int period, double mw) {
        constexpr double kRoundingMw = 1e-9;
        totalMw[period] += mw;
        if (std::abs(mw) > kRoundingMw) {
            loaded.insert(bus);
        }
    };
    for (int t = 0; !dead.empty() && t < periods; ++t) {
        const std::vector<double> loads = busLoadsIn(grid.whole(), inputs.profiles, t);
        for (const int bus : dead) {
            add(bus, t, loads[bus]);
        }
    }
    for (const DeviceSpec& spec : inputs.devices.devices) {
        if (!grid.energisation().reaches(spec.bus)) {
            constexpr double kStiffness = 1e-6;
            PerPeriod atNoPrice(periods, 0);
            scheduling::makeDevice(spec, {periods, inputs.profiles.stepHours})
                ->respond({PerPeriod(periods, 0), kStiffness}, atNoPrice);
            for (int t = 0; t < periods; ++t) {
                add(spec.bus, t, -atNoPrice[t]);
            }
        }
    }
    result.deadBuses.assign(loaded.begin(), loaded.end());
    result.deadLoadMw = std::ranges::max(totalMw, {}, [](double mw) { return std::abs(mw); });
}

dc::StandIn firstStandIn(const Network& network, const ScheduleInputs& inputs) {
    double mostMw = 0;
    for (int t = 0; t < inputs.profiles.periods(); ++t) {
        double mw = 0;
        for (const double load : busLoadsIn(network, inputs.profiles, t)) {
            mw += std::abs(load);
        }
        mostMw = std::max(mostMw, mw);
    }
    for (const DeviceSpec& spec : inputs.devices.devices) {
        mostMw += spec.pMaxMw;
    }
    return dc::StandIn(network, mostMw);
}

/// The units and DC lines that reach the stand-in for their limits in some period.
std::vector<std::string> heldBack(const Network& network, const dc::StandIn& standIn, const ScheduleResult& result) {
    const auto isHeld = [&](const auto& element, const PerPeriod& power) {
        return std::ranges::any_of(power, [&](double mw) { return standIn.holdsBack(element.pMin, element.pMax, mw); });
    };
    std::vector<std::string> names;
    for (int unit = 0; unit < count(network.generators); ++unit) {
        if (isHeld(network.generators[unit], result.generators[unit].pMw)) {
            names.push_back(generatorLabel(network, unit));
        }
    }
    for (int line = 0; line < count(network.dcLines); ++line) {
        if (isHeld(network.dcLines[line], result.dcLineMw[line])) {
            names.push_back(dcLineLabel(network, line));
        }
    }
    return names;
}

/// Empty unless the planned outages cut off a load or a device.
std::string describeCutOffLoad(const scheduling::Day& day) {
    for (int t = 0; t < count(day.outages); ++t) {
        const std::vector<int>& cutOff = day.outages[t].cutOff;
        const std::vector<double> loads = cutOff.empty() ? std::vector<double>() : day.busLoads(t);
        std::vector<std::string> buses;
        double mw = 0;
        for (const int bus : cutOff) {
            if (loads[bus] != 0 || std::ranges::count(day.inputs.devices.devices, bus, &DeviceSpec::bus) > 0) {
                buses.push_back(busLabel(day.network, bus));
                mw += loads[bus];
            }
        }
        if (!buses.empty()) {
            return fmt::format("the planned outages of period {} ({}) cut off {} {}, with {} MW of load.", t + 1,
                               day.inputs.profiles.times[t], buses.size() > 1 ? "buses" : "bus", shortList(buses),
                               formatNumber(mw, 1));
        }
    }
    return {};
}

/// Of the period with the most. What any period leaves out is told once.
void noteContingencies(const scheduling::Day& day, ScheduleResult& result) {
    const auto addNew = [](std::vector<std::string>& texts, const std::vector<std::string>& more) {
        std::set<std::string> known(texts.begin(), texts.end());
        std::ranges::copy_if(more, std::back_inserter(texts),
                             [&](const std::string& text) { return known.insert(text).second; });
    };
    for (const auto& grid : day.grids) {
        const scopf::ContingencySet& set = grid->setup().contingencies;
        if (count(set.secured) + count(set.islanding) > result.contingenciesChecked + result.splittingChecked) {
            result.contingenciesChecked = count(set.secured);
            result.splittingChecked = count(set.islanding);
        }
        addNew(result.summary.warnings, set.warnings);
        addNew(result.summary.notChecked, set.notChecked);
    }
    if (result.security != Security::None && result.contingenciesChecked + result.splittingChecked == 0) {
        result.summary.notChecked.emplace_back("any contingency, as none is listed");
    }
}

/// `result` holds what does not depend on the solve.
ScheduleResult solve(const scheduling::Day& day, const ScheduleOptions& options, admm::ConvergenceTest& convergence,
                     ScheduleResult result) {
    result.loadMw = day.loadMw;
    if (!result.deadBuses.empty() && !options.skipDeadBuses) {
        result.summary = convergence.summary(
            Status::Infeasible, fmt::format("the grid has a dead part: {} at its peak.",
                                            dc::describeDeadBuses(day.network, result.deadBuses, result.deadLoadMw)));
        return result;
    }
    if (std::string cause = describeCutOffLoad(day); !cause.empty()) {
        result.summary = convergence.summary(Status::Infeasible, std::move(cause));
        return result;
    }
    const std::optional<scheduling::Obstacle> obstacle = scheduling::search(day, convergence, result);
    noteContingencies(day, result);
    if (obstacle && obstacle->involvesRamps && !options.ramp) {
        result.summary.warnings.emplace_back(
            "No ramp was given, so in an hour a unit moves by at most twice its RAMP_30, or by 0.2 of its range where "
            "the case has none.");
    }
    if (result.summary.status == Status::Solved) {
        scheduling::priceTheCure(day, options, convergence, result);
    }
    return result;
}

}  // namespace

ScheduleResult schedule(const Network& network, const ScheduleOptions& options, const SolverOptions& solver,
                        const ScheduleInputs& inputs, const RunControl& control) {
    check(options, network, inputs);
    admm::ConvergenceTest convergence(solver, control, kScheduleGap, kDefaultMaxIterations);
    const dc::LiveGrid grid(network);
    ScheduleResult result{.form = options.form,
                          .minimisesMovement = !network.hasCosts,
                          .times = inputs.profiles.times,
                          .stepHours = inputs.profiles.stepHours,
                          .security = options.security,
                          .plannedOutages = inputs.plannedOutages};
    findDeadLoad(grid, inputs, result);
    const auto solveWithin = [&](const dc::StandIn& standIn) {
        return solve(scheduling::Day(grid, options, inputs, standIn), options, convergence, result);
    };
    const auto atStandIn = [&](const dc::StandIn& standIn, const ScheduleResult& found) {
        return heldBack(network, standIn, found);
    };
    withThreads(solver.threads, [&] {
        result = dc::solveBeyondStandIn(firstStandIn(network, inputs), result.periods() * result.stepHours, solveWithin,
                                        atStandIn);
    });
    std::vector<std::string>& warnings = result.summary.warnings;
    for (const auto* more : {&inputs.devices.warnings, &inputs.profiles.warnings, &network.warnings}) {
        warnings.insert(warnings.begin(), more->begin(), more->end());
    }
    if (!network.hasCosts) {
        warnings.emplace_back(
            "The case has no costs, so the schedule keeps the units as near to their outputs as it can.");
    }
    result.summary.seconds = convergence.seconds();
    return result;
}

}  // namespace gridsplit
