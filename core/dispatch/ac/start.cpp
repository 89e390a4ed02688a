// Equal voltages would drive thousands of MVA through a stiff transformer with an off-nominal ratio or a shift. So the
// start minimises Σ|y|·(difference across each branch's impedance)², in the angles and in the logarithms of the
// voltages, with a weak pull to the middle of each voltage's range.

#include "core/dispatch/ac/start.h"

#include <algorithm>
#include <cmath>

#include "core/interior_point/ldl/sparse_ldl.h"

namespace gridsplit::acopf {
namespace {

using interior_point::Entry;

/// In per-unit admittance.
constexpr double kVoltagePull = 10;
constexpr double kAnglePull = 1e-6;

void levelVoltages(const Setup& setup, State& state) {
    std::vector<Entry> entries;
    std::vector<double> byVoltage(setup.nodes(), kVoltagePull);
    std::vector<double> angles(setup.nodes());
    std::vector<double> logarithms(setup.nodes());
    for (int node = 0; node < setup.nodes(); ++node) {
        const Range& range = setup.ranges[Setup::voltageOf(node)];
        const int reference = setup.energisation.islands.reference[setup.islandOfNode(node)];
        entries.push_back({node, node});
        state[Setup::angleOf(node)] = setup.network.buses[reference].vaDeg * kRadiansPerDegree;
        const double middle = (std::max(range.lower, 0.9) + std::min(range.upper, 1.1)) / 2;
        logarithms[node] = kVoltagePull * std::log(std::clamp(middle, range.lower, range.upper));
    }
    for (const auto& [index, from, to, pi] : setup.links) {
        if (from == to) {
            continue;
        }
        const Branch& branch = setup.network.branches[index];
        const double weight = std::abs(pi.series);
        const double turn = weight * std::remainder(branch.shiftDeg, 360) * kRadiansPerDegree;
        const double rise = weight * std::log(std::abs(branch.ratio()));
        entries.push_back({from, to});
        byVoltage.push_back(-weight);
        for (const auto& [node, sign] : {std::pair(from, 1), std::pair(to, -1)}) {
            byVoltage[node] += weight;
            angles[node] += sign * turn;
            logarithms[node] += sign * rise;
        }
    }
    std::vector<double> byAngle = byVoltage;
    for (int node = 0; node < setup.nodes(); ++node) {
        byAngle[node] += kAnglePull - kVoltagePull;
    }
    interior_point::SparseLdl factors({setup.nodes(), entries, {}, {}});
    for (const auto& [matrix, side] : {std::tie(byVoltage, logarithms), std::tie(byAngle, angles)}) {
        if (factors.factor(matrix)) {
            factors.solve(side);
        } else {
            std::ranges::fill(side, 0);
        }
    }
    for (int node = 0; node < setup.nodes(); ++node) {
        const int reference = setup.nodeOfBus[setup.energisation.islands.reference[setup.islandOfNode(node)]];
        state[Setup::angleOf(node)] += angles[node] - angles[reference];
        state[Setup::voltageOf(node)] = std::exp(logarithms[node]);
    }
}

}  // namespace

State flatStart(const Setup& setup) {
    State state(setup.ranges.size());
    levelVoltages(setup, state);
    for (int variable = 2 * setup.nodes(); variable < count(state); ++variable) {
        state[variable] = std::clamp(0.0, setup.ranges[variable].lower, setup.ranges[variable].upper);
    }
    std::vector<double> lacking(setup.energisation.islands.size(), 0);
    std::vector<double> room(lacking.size(), 0);
    const auto roomOf = [&](int variable) {
        return std::min(setup.ranges[variable].upper - state[variable], setup.spanOf(variable));
    };
    for (int node = 0; node < setup.nodes(); ++node) {
        lacking[setup.islandOfNode(node)] += setup.demand[node].real();
    }
    for (const Control& control : setup.controls) {
        if (control.generator >= 0) {
            lacking[setup.islandOfUnit(control.generator)] -= state[control.variable];
            room[setup.islandOfUnit(control.generator)] += roomOf(control.variable);
        }
    }
    for (const Control& control : setup.controls) {
        if (control.generator >= 0 && roomOf(control.variable) > 0) {
            const int island = setup.islandOfUnit(control.generator);
            state[control.variable] += std::clamp(lacking[island] / room[island], 0.0, 1.0) * roomOf(control.variable);
        }
    }
    return state;
}

}  // namespace gridsplit::acopf
