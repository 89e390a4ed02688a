#pragma once

#include <random>

#include "core/grid/network.h"

namespace gridsplit::test {

/// Buses numbered from 1, the first being the reference.
inline Network gridWithLoads(const std::vector<double>& loadsMw) {
    Network network{.hasCosts = true};
    for (const double load : loadsMw) {
        network.buses.push_back({.number = count(network.buses) + 1, .loadMw = load});
    }
    network.buses[0].type = BusType::Reference;
    return network;
}

inline Branch& addLine(Network& network, int from, int to, double x, double rating = 0) {
    return network.branches.emplace_back(Branch{.from = from, .to = to, .circuit = "1", .x = x, .rateA = rating});
}

inline Generator& addUnit(Network& network, int bus, double pMax, double price, double quadratic = 0) {
    return network.generators.emplace_back(Generator{.bus = bus, .pMax = pMax, .cost = {{0, price, quadratic}}});
}

/// A ring with chords, transformers and phase shifters, rated tightly enough that limits bind.
inline Network randomGrid(int buses, unsigned seed) {
    std::mt19937 random(seed);
    const auto draw = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(random() % 1000) / 1000;
    };
    std::vector<double> loads(buses);
    for (double& load : loads) {
        load = draw(5, 50);
    }
    Network network = gridWithLoads(loads);
    for (int bus = 0; bus < buses; ++bus) {
        const double x = draw(0.05, 0.3);
        addLine(network, bus, (bus + 1) % buses, x, draw(50, 110));
        if (bus % 2 == 0) {
            const int other = (bus + 2 + static_cast<int>(random() % (buses - 3))) % buses;
            Branch& chord = addLine(network, bus, other, 2 * x, draw(50, 110));
            chord.tap = draw(0.9, 1.1);
            chord.shiftDeg = bus % 4 == 0 ? draw(-5, 5) : 0;
        }
        if (bus % 3 == 0) {
            const double price = draw(10, 60);
            addUnit(network, bus, draw(130, 220), price, bus % 2 == 0 ? 0.02 : 0);
        }
    }
    return network;
}

}  // namespace gridsplit::test
