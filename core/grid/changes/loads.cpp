// The load of a bus, of an area, or of the whole grid.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "core/base/wording.h"
#include "core/grid/changes/levers.h"

namespace gridsplit {
namespace {

using Element = Subject::Kind;

void share(double difference, std::span<Load* const> loads, double Load::*power) {
    double size = 0;
    for (const Load* load : loads) {
        size += std::abs(load->*power);
    }
    for (Load* load : loads) {
        load->*power += difference * (size > 0 ? std::abs(load->*power) / size : 1.0 / count(loads));
    }
}

void setLoad(const Change& change, Network& network) {
    setBusLoads(std::array{BusLoad{change.subject.index, change.first, change.second}}, network);
}

std::string describeLoad(const Change& change, const Network& /*network*/) {
    return fmt::format("load {} MW, {} Mvar", formatNumber(change.first, 1), formatNumber(change.second, 1));
}

void scaleLoads(const Change& change, Network& network) {
    const auto isScaled = [&](const Bus& bus) {
        return change.kind == Change::Kind::ScaleLoads || bus.area == change.second;
    };
    changes::require(change.first >= 0, change, "a factor of 0 or more");
    changes::require(change.kind == Change::Kind::ScaleLoads || std::ranges::any_of(network.buses, isScaled), change,
                     fmt::format("an area of the case, which has no area {:g}", change.second));
    for (Bus& bus : network.buses) {
        if (isScaled(bus)) {
            bus.loadMw *= change.first;
            bus.loadMvar *= change.first;
        }
    }
    for (Load& load : network.loads) {
        if (isScaled(network.buses[load.bus])) {
            load.mw *= change.first;
            load.mvar *= change.first;
        }
    }
}

std::string describeScale(const Change& change, const Network& /*network*/) {
    return change.kind == Change::Kind::ScaleLoads
               ? fmt::format("All loads at {:g}%", change.first * 100)
               : fmt::format("The loads of area {:.0f} at {:g}%", change.second, change.first * 100);
}

}  // namespace

void setBusLoads(std::span<const BusLoad> totals, Network& network) {
    std::unordered_map<int, std::vector<Load*>> consumers;
    for (const BusLoad& total : totals) {
        consumers[total.bus];
    }
    for (Load& load : network.loads) {
        if (const auto found = consumers.find(load.bus); found != consumers.end() && load.inService) {
            found->second.push_back(&load);
        }
    }
    std::vector<Load> added;
    for (const BusLoad& total : totals) {
        Bus& bus = network.buses[total.bus];
        const double mw = total.mw - bus.loadMw;
        const double mvar = total.mvar - bus.loadMvar;
        const std::vector<Load*>& loads = consumers[total.bus];
        share(mw, loads, &Load::mw);
        share(mvar, loads, &Load::mvar);
        if (loads.empty() && !network.loads.empty() && (mw != 0 || mvar != 0)) {
            added.push_back({.bus = total.bus, .id = "added", .mw = mw, .mvar = mvar});
        }
        bus.loadMw = total.mw;
        bus.loadMvar = total.mvar;
    }
    network.loads.insert(network.loads.end(), added.begin(), added.end());
}

std::vector<changes::Lever> changes::loadLevers() {
    return {
        {Change::Kind::Load, "load", {Element::Bus}, "a bus of the case", setLoad, describeLoad},
        {Change::Kind::ScaleLoads,
         "scale_loads",
         {Element::None},
         "no element: it scales every load",
         scaleLoads,
         describeScale},
        {Change::Kind::ScaleArea, "scale_area", {Element::None}, "no element but an area", scaleLoads, describeScale},
    };
}

}  // namespace gridsplit
