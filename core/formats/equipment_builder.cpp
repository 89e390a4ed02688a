// The part of NetworkBuilder for equipment beyond buses, units and branches.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/formats/limits.h"
#include "core/formats/network_builder.h"

namespace gridsplit {

void NetworkBuilder::countSteps(std::size_t steps) {
    steps_ += steps;
    checkRoom(steps_, kMaxSteps, "steps of tap changers and shunts");
}

void NetworkBuilder::expectSteps(std::size_t steps) {
    expectedSteps_ += steps;
    checkRoom(expectedSteps_, kMaxSteps, "steps of tap changers and shunts");
}

void NetworkBuilder::addPowerFlowUnit(Generator unit) {
    if (unit.pMin > unit.pMax) {
        unit.pMin = unit.pMax = unit.pMw;
        unit.hasDefaultLimits = false;
        if (network_.isLive(unit)) {
            omit("crossed MW limits of units", Risk::None,
                 "Units whose Pmin is above their Pmax are held at their output");
        }
    }
    if (unit.isDispatchableLoad()) {
        // One milliwatt keeps a pump, which may hold a voltage, from being taken for a load of fixed power factor.
        unit.pMax = 1e-9;
    }
    add(std::move(unit));
}

void NetworkBuilder::add(Load load) {
    checkRoom(network_.loads.size(), kMaxElements, "loads");
    finite(load.mw, "the load");
    finite(load.mvar, "the load");
    if (load.inService) {
        Bus& bus = network_.buses[load.bus];
        bus.loadMw = finite(bus.loadMw + load.mw, "the load");
        bus.loadMvar = finite(bus.loadMvar + load.mvar, "the load");
    }
    network_.loads.push_back(std::move(load));
}

void NetworkBuilder::add(Shunt shunt) {
    checkRoom(network_.shunts.size(), kMaxElements, "shunts");
    countSteps(shunt.steps.size());
    for (const Shunt::Step& step : shunt.steps) {
        finite(step.mw, "the shunt conductance");
        finite(step.mvar, "the shunt susceptance");
    }
    if (shunt.inService) {
        Bus& bus = network_.buses[shunt.bus];
        bus.shuntMw = finite(bus.shuntMw + shunt.steps[shunt.position].mw, "the shunt conductance");
        bus.shuntMvar = finite(bus.shuntMvar + shunt.steps[shunt.position].mvar, "the shunt susceptance");
    }
    network_.shunts.push_back(std::move(shunt));
}

void NetworkBuilder::add(TapChanger changer) {
    countSteps(changer.steps.size());
    const auto isFactor = [](double factor) { return factor > 1 / kLargestFigure && factor < kLargestFigure; };
    const auto isSound = [&](const TapChanger::Step& step) {
        return isFactor(step.ratio) && isFactor(step.resistance) && isFactor(step.reactance) &&
               std::abs(step.shiftDeg) < kLargestFigure;
    };
    if (!std::all_of(changer.steps.begin(), changer.steps.end(), isSound)) {
        omit("tap changers with impossible steps", Risk::None,
             "Tap changers with a step whose ratio or impedance is not above 0 stay where they are");
        return;
    }
    network_.tapChangers.push_back(std::move(changer));
}

void NetworkBuilder::addThreeWinding(ThreeWindingTransformer transformer, std::array<Branch, 3> windings, Bus star) {
    if (highestBusNumber_ == std::numeric_limits<int>::max()) {
        fail("no bus number is left for the transformer's star point");
    }
    const auto busOf = [&](int winding) -> const Bus& { return network_.buses[windings[winding].from]; };
    if (transformer.name.empty()) {
        transformer.name =
            fmt::format("{}-{}-{} #{}", busOf(0).number, busOf(1).number, busOf(2).number, windings[0].circuit);
    }
    star.number = highestBusNumber_ + 1;
    star.name = transformer.name + std::string(kStarPointSuffix);
    star.type = BusType::Isolated;
    for (int i = 0; i < 3; ++i) {
        star.type = windings[i].inService && busOf(i).inService() ? BusType::Load : star.type;
    }
    star.area = busOf(0).area;
    star.zone = busOf(0).zone;
    star.baseKv = star.baseKv > 0 ? star.baseKv : busOf(0).baseKv;
    star.latitude = busOf(0).latitude;
    star.longitude = busOf(0).longitude;
    // The star point is a fiction, so its voltage should raise no alarm.
    star.vmMin = 0;
    star.vmMax = 2;
    transformer.starBus = add(std::move(star));
    for (int i = 0; i < 3; ++i) {
        windings[i].to = transformer.starBus;
        windings[i].name += windings[i].name.empty() ? "" : fmt::format(" winding {}", i + 1);
        transformer.windings[i] = count(network_.branches);
        add(std::move(windings[i]));
    }
    network_.threeWindingTransformers.push_back(std::move(transformer));
}

}  // namespace gridsplit
