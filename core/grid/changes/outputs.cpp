// The MW of units and DC lines, their limits and their costs.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/wording.h"
#include "core/grid/changes/levers.h"
#include "core/grid/labels.h"

namespace gridsplit::changes {
namespace {

using Element = Subject::Kind;

template <class Source>
void requireWithinLimits(const Change& change, const Source& source) {
    require(change.first >= source.pMin && change.first <= source.pMax, change,
            source.pMin == source.pMax
                ? fmt::format("room to move, but this is held at {} MW", formatNumber(source.pMin, 1))
                : fmt::format("MW within the limits, from {} to {}", formatNumber(source.pMin, 1),
                              formatNumber(source.pMax, 1)));
}

bool isSlack(int generator, const Network& network) {
    const int bus = network.generators[generator].bus;
    const auto first = std::ranges::find_if(
        network.generators, [&](const Generator& unit) { return unit.bus == bus && network.isLive(unit); });
    return network.buses[bus].type == BusType::Reference && first - network.generators.begin() == generator;
}

void setUnitMw(const Change& change, Network& network) {
    Generator& unit = network.generators[change.subject.index];
    require(network.isLive(unit), change, "a unit that is in service");
    requireWithinLimits(change, unit);
    unit.pMw = change.first;
    if (unit.isDispatchableLoad()) {
        unit.qMvar = (unit.qMin != 0 ? unit.qMin : unit.qMax) * unit.pMw / unit.pMin;
    }
    if (isSlack(change.subject.index, network)) {
        warnOnce(
            fmt::format("{} is the slack: in a power flow it gives what balances the grid, whatever MW it is set to.",
                        generatorLabel(network, change.subject.index)),
            network);
    }
}

/// A file that gives a DC line a schedule and no range has both limits at that schedule.
void setTransfer(const Change& change, Network& network) {
    DcLine& line = network.dcLines[change.subject.index];
    require(network.isLive(line), change, "a DC line that is in service");
    if (line.pMin == line.pMax) {
        if (change.first < std::min(line.pMin, 0.0) || change.first > std::max(line.pMax, 0.0)) {
            warnOnce(fmt::format("{} has a fixed transfer and no limits, so nothing shows that it can carry {} MW.",
                                 dcLineLabel(network, change.subject.index), formatNumber(change.first, 1)),
                     network);
        }
        line.pMin = line.pMax = change.first;
    }
    requireWithinLimits(change, line);
    line.pMw = change.first;
}

void pin(const Change& change, Network& network) {
    if (change.subject.kind == Element::DcLine) {
        setTransfer(change, network);
        DcLine& line = network.dcLines[change.subject.index];
        line.pMin = line.pMax = line.pMw;
        return;
    }
    setUnitMw(change, network);
    Generator& unit = network.generators[change.subject.index];
    if (unit.isDispatchableLoad()) {
        unit.qMin = unit.qMax = unit.qMvar;
    }
    unit.pMin = unit.pMax = unit.pMw;
    unit.hasDefaultLimits = false;
}

/// In both directions, for a DC line or a unit that pumps.
template <class Source>
void capMw(const Change& change, Source& source) {
    const double most = std::max(source.pMax, -source.pMin);
    require(change.first >= 0 && change.first <= most, change,
            fmt::format("MW from 0 to the present limit of {}", formatNumber(most, 1)));
    for (double* mw : {&source.pMin, &source.pMax, &source.pMw}) {
        *mw = std::clamp(*mw, -change.first, change.first);
    }
}

void derate(const Change& change, Network& network) {
    if (change.subject.kind == Element::DcLine) {
        capMw(change, network.dcLines[change.subject.index]);
        return;
    }
    Generator& unit = network.generators[change.subject.index];
    const Generator before = unit;
    capMw(change, unit);
    if (before.isDispatchableLoad()) {
        unit.qMin *= unit.pMin / before.pMin;
        unit.qMax *= unit.pMin / before.pMin;
        unit.qMvar = std::clamp(unit.qMvar, std::min(unit.qMin, unit.qMax), std::max(unit.qMin, unit.qMax));
    }
}

std::string describeMw(const Change& change, const Network& /*network*/) {
    const char* how = change.kind == Change::Kind::Pin      ? "pinned at"
                      : change.kind == Change::Kind::Derate ? "derated to"
                                                            : "set to";
    return fmt::format("{} {} MW", how, formatNumber(change.first, 1));
}

void setCost(const Change& change, Network& network) {
    require(network.hasCosts, change, "a case with costs, or a table of them");
    require(change.second >= 0, change, "a c2 of 0 or more, so that the cost is convex");
    Cost& cost = network.generators[change.subject.index].cost;
    const double noLoadCost = cost.points.empty() && !cost.polynomial.empty() ? cost.polynomial.front() : 0;
    cost.polynomial = {noLoadCost, change.first, change.second};
    cost.points.clear();
}

std::string describeCost(const Change& change, const Network& /*network*/) {
    return fmt::format("costs {} $/MWh{}", formatNumber(change.first, 2),
                       change.second > 0 ? fmt::format(" and {:g} $/MW²h", change.second) : "");
}

}  // namespace

std::vector<Lever> outputLevers() {
    const std::vector either{Element::Generator, Element::DcLine};
    return {
        {Change::Kind::Output, "output", {Element::Generator}, "a unit of the case", setUnitMw, describeMw},
        {Change::Kind::Transfer, "transfer", {Element::DcLine}, "a DC line of the case", setTransfer, describeMw},
        {Change::Kind::Pin, "pin", either, "a unit or a DC line of the case", pin, describeMw},
        {Change::Kind::Derate, "derate", either, "a unit or a DC line of the case", derate, describeMw},
        {Change::Kind::Cost, "cost", {Element::Generator}, "a unit of the case", setCost, describeCost},
    };
}

}  // namespace gridsplit::changes
