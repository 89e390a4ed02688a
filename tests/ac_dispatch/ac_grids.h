#pragma once

#include "cases/bundled.h"
#include "core/dispatch/dispatch.h"
#include "core/formats/case.h"
#include "tests/support/small_grids.h"

namespace gridsplit::test {

inline Network networkAt(const std::string& pathOrAddress) {
    return readCase(openInput(pathOrAddress));
}

inline DispatchOptions inAc(Security security) {
    return {.security = security, .model = GridModel::Ac};
}

/// A unit that regulates its bus, with ample Mvar.
inline Generator& addRegulatingUnit(Network& network, int bus, double pMax, double price, double quadratic = 0) {
    if (network.buses[bus].type == BusType::Load) {
        network.buses[bus].type = BusType::Voltage;
    }
    Generator& unit = addUnit(network, bus, pMax, price, quadratic);
    unit.qMin = -300;
    unit.qMax = 300;
    return unit;
}

/// A meshed grid with one of everything: losses, shunts, shifters, ratings as currents, a DC line, a dispatchable load,
/// a unit that does not regulate, a piecewise cost, and a spur with a unit and a load.
inline Network variedGrid(unsigned seed) {
    Network network = randomGrid(12, seed);
    for (Bus& bus : network.buses) {
        bus.loadMvar = 0.3 * bus.loadMw;
        bus.vmMin = 0.95;
        bus.vmMax = 1.06;
    }
    network.buses[4].shuntMw = 2;
    network.buses[4].shuntMvar = 10;
    for (int index = 0; index < count(network.branches); ++index) {
        Branch& branch = network.branches[index];
        branch.r = 0.15 * branch.x;
        branch.charging = branch.tap == 0 ? 0.02 : 0;
        branch.ratedByCurrent = index % 3 == 0;
    }
    for (Generator& unit : network.generators) {
        network.buses[unit.bus].type = unit.bus == 0 ? BusType::Reference : BusType::Voltage;
        unit.qMin = -40;
        unit.qMax = 55;
    }
    network.generators[1].cost = {.points = {{0, 0}, {50, 800}, {100, 2200}, {250, 9000}}};
    addUnit(network, 5, 30, 25).qMax = 10;
    network.generators.push_back({.bus = 7, .pMin = -20, .qMin = -8, .cost = {{0, 45, 0.5}}});
    network.dcLines.push_back(
        {.from = 1, .to = 8, .pMax = 25, .lossMw = 0.5, .lossShare = 0.02, .qToMin = -5, .qToMax = 5});
    network.buses.push_back({.number = 13, .loadMw = 8, .loadMvar = 2});
    addLine(network, 2, 12, 0.1, 80).r = 0.01;
    addRegulatingUnit(network, 12, 40, 12);
    return network;
}

}  // namespace gridsplit::test
