#include "core/grid/scoping.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/base/input.h"
#include "core/base/wording.h"

namespace gridsplit {
namespace {

std::string describeRegion(const Region& region) {
    std::vector<std::string> parts;
    if (!region.areas.empty()) {
        parts.push_back(fmt::format("in area{} {}", region.areas.size() > 1 ? "s" : "", fmt::join(region.areas, ", ")));
    }
    if (region.minKv > 0) {
        parts.push_back(fmt::format("from {:g} kV", region.minKv));
    }
    if (region.maxKv < kInfinity) {
        parts.push_back(fmt::format("up to {:g} kV", region.maxKv));
    }
    return fmt::format("{}", fmt::join(parts, " "));
}

void checkRegion(const Region& region, std::string_view purpose, const Network& network) {
    if (region == Region()) {
        return;
    }
    if (!(region.minKv >= 0 && region.maxKv >= region.minKv)) {
        throw InputError(fmt::format("the voltages for {} run from {:g} to {:g} kV; they must rise, from 0 or more",
                                     purpose, region.minKv, region.maxKv));
    }
    for (const int area : region.areas) {
        if (std::ranges::find(network.buses, area, &Bus::area) == network.buses.end()) {
            throw InputError(fmt::format("area {} is chosen for {}, but the case has no such area", area, purpose));
        }
    }
    const auto lacksKv = [](const Bus& bus) { return bus.inService() && !(bus.baseKv > 0); };
    if ((region.minKv > 0 || region.maxKv < kInfinity) && std::ranges::all_of(network.buses, lacksKv)) {
        throw InputError(fmt::format("the case gives its buses no kV, so {} cannot be chosen by voltage", purpose));
    }
    if (std::ranges::none_of(network.buses, [&](const Bus& bus) { return bus.inService() && contains(region, bus); })) {
        throw InputError(fmt::format("no bus lies {}, which is chosen for {}", describeRegion(region), purpose));
    }
}

}  // namespace

/// A bus of unknown voltage is never left out for that.
bool contains(const Region& region, const Bus& bus) {
    return (region.areas.empty() || std::ranges::count(region.areas, bus.area) > 0) &&
           (!(bus.baseKv > 0) || (bus.baseKv >= region.minKv && bus.baseKv <= region.maxKv));
}

bool contains(const Region& region, const Branch& branch, const Network& network) {
    return contains(region, network.buses[branch.from]) || contains(region, network.buses[branch.to]);
}

bool contains(const Region& region, const Contingency& contingency, const Network& network) {
    return std::ranges::any_of(contingency.branches,
                               [&](int branch) { return contains(region, network.branches[branch], network); }) ||
           std::ranges::any_of(contingency.generators,
                               [&](int unit) { return contains(region, network.buses[network.generators[unit].bus]); });
}

double scopedRating(double mva, const Branch& branch, const Network& network) {
    return contains(network.scope.monitored, branch, network) ? mva * (1 - network.scope.ratingMargin) : 0;
}

void applyScope(const Scope& scope, Network& network) {
    if (!(scope.ratingMargin >= 0 && scope.ratingMargin < 1)) {
        throw InputError(fmt::format("the margin is {}, but must be a share from 0 to below 1, such as 0.05 for 5%",
                                     scope.ratingMargin));
    }
    checkRegion(scope.monitored, "monitoring", network);
    checkRegion(scope.outages, "outages", network);
    network.scope = scope;
    for (Branch& branch : network.branches) {
        for (double* rating : {&branch.rateA, &branch.rateB, &branch.rateC}) {
            *rating = scopedRating(*rating, branch, network);
        }
    }
}

std::string describeScope(const Network& network) {
    const Scope& scope = network.scope;
    std::vector<std::string> parts;
    if (scope.monitored != Region()) {
        parts.push_back(fmt::format("limits {} only", describeRegion(scope.monitored)));
    }
    if (scope.outages != Region()) {
        parts.push_back(fmt::format("outages {} only", describeRegion(scope.outages)));
    }
    if (scope.ratingMargin > 0) {
        parts.push_back(fmt::format("ratings cut by {:g}%", 100 * scope.ratingMargin));
    }
    if (!network.interfaces.empty()) {
        parts.push_back(network.interfaces.size() == 1 ? "with the interface " + network.interfaces.front().name
                                                       : "with " + counted(count(network.interfaces), "interface"));
    }
    return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace gridsplit
