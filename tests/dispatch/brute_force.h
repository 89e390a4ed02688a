// The state after a contingency and its DC flows, found with none of the product's factors or rules.
#pragma once

#include <algorithm>
#include <cmath>

#include "core/grid/contingency.h"
#include "core/grid/topology.h"

namespace gridsplit::test {

/// By bus: what the units, loads and DC lines inject.
inline std::vector<double> injectionsOf(const Network& network) {
    std::vector<double> mw;
    mw.reserve(network.buses.size());
    for (const Bus& bus : network.buses) {
        mw.push_back(bus.inService() ? -bus.loadMw - bus.shuntMw : 0);
    }
    for (const Generator& unit : network.generators) {
        mw[unit.bus] += network.isLive(unit) ? unit.pMw : 0;
    }
    for (const DcLine& line : network.dcLines) {
        mw[line.from] -= network.isLive(line) ? line.pMw : 0;
        mw[line.to] += network.isLive(line) ? line.deliveredMw(line.pMw) : 0;
    }
    return mw;
}

/// Gauss-Jordan elimination on the angles and the flows together, which takes any reactance.
inline std::vector<double> denseFlows(const Network& network) {
    const int buses = count(network.buses);
    const int size = buses + count(network.branches);
    const Islands islands = findIslands(network);
    const std::vector<double> injections = injectionsOf(network);
    std::vector<std::vector<long double>> rows(size, std::vector<long double>(size + 1));
    for (int index = 0; index < count(network.branches); ++index) {
        const Branch& branch = network.branches[index];
        std::vector<long double>& law = rows[buses + index];
        law[buses + index] = -std::max(branch.x * branch.ratio(), 1e-11) / network.baseMva;
        if (network.isLive(branch)) {
            law[branch.from] = rows[branch.from][buses + index] = 1;
            law[branch.to] = rows[branch.to][buses + index] = -1;
            law[size] = std::remainder(branch.shiftDeg, 360) * kRadiansPerDegree;
        }
    }
    for (int bus = 0; bus < buses; ++bus) {
        rows[bus][size] = injections[bus];
        if (islands.ofBus[bus] < 0 || islands.reference[islands.ofBus[bus]] == bus) {
            std::ranges::fill(rows[bus], 0);
            rows[bus][bus] = 1;
        }
    }
    for (int column = 0; column < size; ++column) {
        const auto magnitude = [&](const auto& row) { return std::abs(row[column]); };
        std::swap(rows[column], *std::ranges::max_element(rows.begin() + column, rows.end(), {}, magnitude));
        for (int row = 0; row < size; ++row) {
            const long double factor = row == column ? 0 : rows[row][column] / rows[column][column];
            for (int cell = column; factor != 0 && cell <= size; ++cell) {
                rows[row][cell] -= factor * rows[column][cell];
            }
        }
    }
    std::vector<double> flows;
    for (int row = buses; row < size; ++row) {
        flows.push_back(static_cast<double>(rows[row][size] / rows[row][row]));
    }
    return flows;
}

/// Takes the equipment out, and every part but the largest of each island.
inline Network withoutLostParts(Network network, const Contingency& contingency) {
    const Islands before = findIslands(network);
    for (const int branch : contingency.branches) {
        network.branches[branch].inService = false;
    }
    for (const int unit : contingency.generators) {
        network.generators[unit].inService = false;
    }
    const Islands after = findIslands(network);
    for (int island = 0; island < before.size(); ++island) {
        int largest = after.ofBus[before.reference[island]];
        for (int part = 0; part < after.size(); ++part) {
            if (before.ofBus[after.reference[part]] == island &&
                std::ranges::count(after.ofBus, part) > std::ranges::count(after.ofBus, largest)) {
                largest = part;
            }
        }
        for (int bus = 0; bus < count(network.buses); ++bus) {
            if (before.ofBus[bus] == island && after.ofBus[bus] != largest) {
                network.buses[bus].type = BusType::Isolated;
            }
        }
    }
    return network;
}

/// Raises or lowers each island's units by one share of their Pmax, within their limits, until it balances. Returns
/// the MW that they cannot meet.
inline double makeUpByBisection(Network& network) {
    const Islands islands = findIslands(network);
    double unmetMw = 0;
    for (int island = 0; island < islands.size(); ++island) {
        const std::vector<Generator> before = network.generators;
        const auto surplusAt = [&](double share) {
            for (int index = 0; index < count(before); ++index) {
                if (const Generator& unit = before[index]; islands.ofBus[unit.bus] == island) {
                    network.generators[index].pMw =
                        std::clamp(unit.pMw + share * std::clamp(unit.pMax, 0.0, 1e12), unit.pMin, unit.pMax);
                }
            }
            const std::vector<double> injections = injectionsOf(network);
            double surplus = 0;
            for (int bus = 0; bus < count(injections); ++bus) {
                surplus += islands.ofBus[bus] == island ? injections[bus] : 0;
            }
            return surplus;
        };
        double low = -1e3;
        double high = 1e3;
        for (int step = 0; step < 110; ++step) {
            const double middle = (low + high) / 2;
            (surplusAt(middle) < 0 ? low : high) = middle;
        }
        unmetMw += std::abs(surplusAt(high));
    }
    return unmetMw;
}

}  // namespace gridsplit::test
