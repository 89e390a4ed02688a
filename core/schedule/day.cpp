#include "core/schedule/day.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/base/parallel.h"
#include "core/grid/labels.h"
#include "core/schedule/devices/kinds.h"
#include "core/schedule/devices/unit.h"

namespace gridsplit::scheduling {
namespace {

constexpr double kDefaultRamp = 0.2;

double rampPerHour(const Generator& unit, const ScheduleOptions& options) {
    if (!options.ramp && unit.ramp30 > 0) {
        return 2 * unit.ramp30;
    }
    const double share = options.ramp.value_or(kDefaultRamp);
    return share > 0 && unit.pMax > unit.pMin ? share * (unit.pMax - unit.pMin) : 0;
}

/// Wind, sun and outages may take a unit beyond its usual limits, so its curve reaches as far as they do.
dc::CostCurve curveOver(const Network& network, int generator, dc::CostCurve usual,
                        const std::vector<Interval>& bounds) {
    const Generator& unit = network.generators[generator];
    const double lower = std::min(usual.lower(), std::ranges::min(bounds, {}, &Interval::lower).lower);
    const double upper = std::max(usual.upper(), std::ranges::max(bounds, {}, &Interval::upper).upper);
    if (lower == usual.lower() && upper == usual.upper()) {
        return usual;
    }
    return network.hasCosts ? dc::CostCurve(unit.cost, lower, upper, generatorLabel(network, generator))
                            : dc::CostCurve::ofMovement(unit.pMw, 1, lower, upper);
}

Interval cappedAt(Interval bounds, double capMw) {
    return {std::clamp(bounds.lower, -capMw, capMw), std::clamp(bounds.upper, -capMw, capMw)};
}

bool losesUnits(const ScheduleOptions& options, const ScheduleInputs& inputs) {
    const auto hasUnit = [](const Contingency& contingency) { return !contingency.generators.empty(); };
    return options.security != Security::None &&
           (options.generatorOutages ||
            (inputs.contingencies && std::ranges::any_of(inputs.contingencies->contingencies, hasUnit)));
}

double rangeOf(const Device& device, int periods) {
    double range = 0;
    for (int t = 0; t < periods; ++t) {
        const Interval limits = device.limits(t);
        range = std::max(range, limits.upper - limits.lower);
    }
    return range;
}

}  // namespace

Day::Day(const dc::LiveGrid& grid, const ScheduleOptions& options, const ScheduleInputs& inputs,
         const dc::StandIn& standIn)
    : grid(grid),
      network(grid.network()),
      inputs(inputs),
      standIn(standIn),
      horizon{inputs.profiles.periods(), inputs.profiles.stepHours},
      penalty(options.penalty),
      options(options) {
    readLoads();
    addDevices();
    putMovableFirst();
    idleFlows = Sheet(periods(), count(network.branches));
    parallelFor(periods(), [this](int t) {
        for (int d = movableCount(); d < deviceCount(); ++d) {
            for (const Terminal& terminal : devices[d]->terminals()) {
                idle[t][terminal.bus] += terminal.share * devices[d]->limits(t).lower;
            }
        }
        std::ranges::copy(gridIn(t).model().flows(idle[t]), idleFlows[t].begin());
    });
}

std::vector<std::unique_ptr<PeriodGrid>> Day::makeGrids() {
    // Units matter to a period's grid only where they must make up for one that fails.
    const bool mindsUnits = losesUnits(options, inputs);
    const bool varies = !inputs.plannedOutages.empty() || (mindsUnits && !inputs.profiles.availability.empty());
    std::vector<std::unique_ptr<PeriodGrid>> made;
    for (int t = 0; t < periods(); ++t) {
        PeriodOutages own = varies ? outages.emplace_back(network, inputs.plannedOutages, t) : PeriodOutages();
        if (mindsUnits && varies) {
            for (const Profile& profile : inputs.profiles.availability) {
                own.unitCapMw[profile.target] = std::min(own.unitCapMw[profile.target], std::max(profile.mw[t], 0.0));
            }
        } else {
            own.unitCapMw.clear();
        }
        own.dcLineCapMw.clear();
        const auto same = std::ranges::find_if(made, [&](const auto& each) { return each->outages() == own; });
        gridOfPeriod.push_back(static_cast<int>(same - made.begin()));
        if (same == made.end()) {
            made.push_back(std::make_unique<PeriodGrid>(*this, std::move(own)));
        }
    }
    return made;
}

void Day::readLoads() {
    const std::vector<double> inCase = model.fixedInjections();
    loadMw.assign(periods(), 0);
    idle = Sheet(periods(), count(network.buses));
    islandDemand = Sheet(islands.size(), periods());
    for (int t = 0; t < periods(); ++t) {
        const std::vector<double> loads = busLoads(t);
        for (int b = 0; b < count(loads); ++b) {
            if (const Bus& bus = network.buses[b]; bus.inService()) {
                loadMw[t] += loads[b] + bus.shuntMw;
                idle[t][b] = inCase[b] + bus.loadMw - loads[b];
                islandDemand[islands.ofBus[b]][t] -= idle[t][b];
            }
        }
        for (int l = 0; !outages.empty() && l < count(network.dcLines); ++l) {
            if (const DcLine& line = network.dcLines[l]; network.isLive(line) && outages[t].dcLineCapMw[l] == 0) {
                idle[t][line.to] += line.lossMw;
                islandDemand[islands.ofBus[line.to]][t] -= line.lossMw;
            }
        }
    }
}

void Day::addDevices() {
    for (int d = 0; d < count(inputs.devices.devices); ++d) {
        if (const DeviceSpec& spec = inputs.devices.devices[d]; network.buses[spec.bus].inService()) {
            devices.push_back(makeDevice(spec, horizon));
            origins.push_back({Origin::Kind::Listed, d});
        }
    }
    std::vector<const Profile*> profileOf(network.generators.size());
    for (const Profile& profile : inputs.profiles.availability) {
        profileOf[profile.target] = &profile;
    }
    for (int g = 0; g < count(network.generators); ++g) {
        if (const Generator& unit = network.generators[g]; network.isLive(unit)) {
            dc::CostCurve curve = dc::generatorCurve(network, g, standIn, unit.pMw);
            std::vector<Interval> bounds(periods(), {curve.lower(), curve.upper()});
            if (profileOf[g] != nullptr) {
                for (int t = 0; t < periods(); ++t) {
                    const double available = profileOf[g]->mw[t];
                    bounds[t] = {std::min(curve.lower(), available), std::min(curve.upper(), available)};
                }
            }
            for (int t = 0; t < count(outages); ++t) {
                bounds[t] = cappedAt(bounds[t], outages[t].unitCapMw[g]);
            }
            curve = curveOver(network, g, std::move(curve), bounds);
            devices.push_back(makeUnit({{unit.bus}}, std::move(curve), std::move(bounds),
                                       rampPerHour(unit, options) * horizon.stepHours));
            origins.push_back({Origin::Kind::Unit, g});
        }
    }
    for (int l = 0; l < count(network.dcLines); ++l) {
        if (network.isLive(network.dcLines[l])) {
            dc::CostCurve curve = dc::dcLineCurve(network, l, standIn);
            std::vector<Interval> bounds(periods(), {curve.lower(), curve.upper()});
            for (int t = 0; t < count(outages); ++t) {
                bounds[t] = cappedAt(bounds[t], outages[t].dcLineCapMw[l]);
                if (bounds[t].lower < curve.lower() || bounds[t].upper > curve.upper()) {
                    curve = dc::CostCurve(network.dcLines[l].cost, std::min(bounds[t].lower, curve.lower()),
                                          std::max(bounds[t].upper, curve.upper()), dcLineLabel(network, l));
                }
            }
            devices.push_back(
                makeUnit(dc::injectorOf(network.dcLines[l]), std::move(curve), std::move(bounds), kInfinity));
            origins.push_back({Origin::Kind::DcLine, l});
        }
    }
}

void Day::putMovableFirst() {
    std::vector<std::unique_ptr<Device>> given = std::exchange(devices, {});
    const std::vector<Origin> givenOrigins = std::exchange(origins, {});
    // A range far beyond the load, as of a unit without limits, must not set the scale.
    const double usefulMw = std::max(1.0, std::ranges::max(loadMw));
    std::vector<double> ranges;
    for (const bool movable : {true, false}) {
        for (int d = 0; d < count(given); ++d) {
            const double range = given[d] ? rangeOf(*given[d], periods()) : 0;
            if (given[d] && (range > 0) == movable) {
                if (movable) {
                    injectors.push_back(given[d]->terminals());
                    ranges.push_back(std::min(range, usefulMw));
                }
                devices.push_back(std::move(given[d]));
                origins.push_back(givenOrigins[d]);
            }
        }
    }
    deviceOfUnit.assign(network.generators.size(), -1);
    deviceOfDcLine.assign(network.dcLines.size(), -1);
    for (int d = 0; d < deviceCount(); ++d) {
        if (const auto [kind, index] = origins[d]; kind != Origin::Kind::Listed) {
            (kind == Origin::Kind::Unit ? deviceOfUnit : deviceOfDcLine)[index] = d;
        }
    }
    balance = std::make_unique<dc::Balance>(islands, injectors, dc::scalesForRanges(ranges));
    if (!ranges.empty()) {
        typicalMw = std::accumulate(ranges.begin(), ranges.end(), 0.0) / count(ranges);
    }
}

std::string Day::label(int device) const {
    const auto [kind, index] = origins[device];
    if (kind == Origin::Kind::Listed) {
        return inputs.devices.devices[index].name;
    }
    return kind == Origin::Kind::Unit ? generatorLabel(network, index) : dcLineLabel(network, index);
}

double Day::shareIn(const Device& device, int island) const {
    double share = 0;
    for (const Terminal& terminal : device.terminals()) {
        share += islands.ofBus[terminal.bus] == island ? terminal.share : 0;
    }
    return share;
}

std::vector<double> Day::powersIn(const Plan& plan, int period) const {
    std::vector<double> powers(movableCount());
    for (int d = 0; d < movableCount(); ++d) {
        powers[d] = plan[d][period];
    }
    return powers;
}

std::vector<double> Day::injections(const Plan& plan, int period) const {
    std::vector<double> byBus(idle[period].begin(), idle[period].end());
    dc::addInjections(injectors, powersIn(plan, period), byBus);
    return byBus;
}

double Day::mwOf(const Limit& limit, std::span<const double> flows, const Plan& plan, int period) {
    double mw = limit.offsetMw;
    for (const auto& [branch, weight] : limit.branchTerms) {
        mw += weight * flows[branch];
    }
    for (const auto& [device, weight] : limit.deviceTerms) {
        mw += weight * plan[device][period];
    }
    return mw;
}

double Day::idleMwOf(const Limit& limit, int period) const {
    double mw = limit.offsetMw;
    for (const auto& [branch, weight] : limit.branchTerms) {
        mw += weight * idleFlows[period][branch];
    }
    for (const auto& [device, weight] : limit.deviceTerms) {
        mw += device < movableCount() ? 0 : weight * devices[device]->limits(period).lower;
    }
    return mw;
}

dc::Screening Day::screen(const std::vector<double>& flows, const Plan& plan, int period, int listedPerFlow,
                          const dc::IsHeld& isHeld) const {
    std::vector<double> powers(deviceCount());
    for (int d = 0; d < deviceCount(); ++d) {
        powers[d] = plan[d][period];
    }
    return gridIn(period).screen(flows, powers, listedPerFlow, isHeld);
}

Sheet Day::shortfall(const Plan& plan) const {
    Sheet mismatch = islandDemand;
    for (int d = 0; d < deviceCount(); ++d) {
        for (const Terminal& terminal : devices[d]->terminals()) {
            kernels::addScaled(-terminal.share, plan[d], mismatch[islands.ofBus[terminal.bus]]);
        }
    }
    return mismatch;
}

}  // namespace gridsplit::scheduling
