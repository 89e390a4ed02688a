// Adjoint sensitivities of a power flow (Dommel and Tinney, 1968): one transposed solve for each quantity.

#include "core/dispatch/ac/sensitivity.h"

#include <algorithm>
#include <cmath>

#include "core/ac/second_derivatives.h"

namespace gridsplit::acopf {
namespace {

using security::ContingencySolver;
using security::Stair;
using security::StateSlope;

/// The Mvar for one per unit of voltage, where the grid gives no sound figure.
constexpr double kUsualStiffness = 10;
constexpr double kMostStiffness = 1e3;

double scaleAt(const Branch& branch, const ContingencySolver& solver, int bus) {
    return branch.ratedByCurrent && solver.vm(bus) > 0 ? 1 / solver.vm(bus) : 1;
}

/// The flow at one end, along its own direction turned by `turn`.
Sensitivity flowAlong(const Setup& setup, ContingencySolver& solver, int index, bool atFrom, Complex turn) {
    const Branch& branch = setup.network.branches[index];
    const auto [near, far] = atFrom ? std::pair(branch.from, branch.to) : std::pair(branch.to, branch.from);
    const ac::EndPower end = solver.endPower(index, atFrom);
    const Complex direction = scaleAt(branch, solver, near) * turn * ac::phasor(1, std::arg(end.power));
    const double value = ac::along(direction, end.power);
    const std::array<StateSlope, 2> slopes{
        {{near, ac::along(direction, end.byNear.byAngle),
          ac::along(direction, end.byNear.byLogMagnitude) - (branch.ratedByCurrent ? value : 0)},
         {far, ac::along(direction, end.byFar.byAngle), ac::along(direction, end.byFar.byLogMagnitude)}}};
    return {value, solver.scheduleSlopes(slopes)};
}

void scale(Sensitivity& found, double factor) {
    found.value *= factor;
    for (auto& [byMw, byMvar, byHeldVoltage] : found.slopes) {
        byMw *= factor;
        byMvar *= factor;
        byHeldVoltage *= factor;
    }
}

Sensitivity voltageExcess(const Setup& setup, ContingencySolver& solver, int bus, bool isLow) {
    const double sign = isLow ? 1 : -1;
    if (solver.stairOf(bus) == (isLow ? Stair::AtFloor : Stair::AtCeiling)) {
        Sensitivity support{0, solver.scheduleSlopes(solver.mvarSlopes(bus))};
        for (const ReactiveSupport& each : solver.support()) {
            support.value += each.bus == bus ? each.mvar / setup.network.baseMva : 0;
        }
        support.slopes[bus].byMvar = -1;
        scale(support, sign);
        return support;
    }
    const Bus& limits = setup.network.buses[bus];
    const double vm = solver.vm(bus);
    Sensitivity voltage{vm - (isLow ? limits.emergencyMin() : limits.emergencyMax()),
                        solver.scheduleSlopes(std::array{StateSlope{bus, 0, vm}})};
    const double softness = voltage.slopes[bus].byMvar;
    scale(voltage, -sign * (softness > 0 ? std::min(1 / softness, kMostStiffness) : kUsualStiffness));
    return voltage;
}

Sensitivity interfaceExcess(const Setup& setup, ContingencySolver& solver, int index, bool isLow) {
    const Interface& corridor = setup.network.interfaces[index];
    double value = -(isLow ? corridor.emergencyMinMw : corridor.emergencyMaxMw) / setup.network.baseMva;
    std::vector<StateSlope> slopes;
    for (const auto& [branch, weight, atFrom] : corridor.terms) {
        const Branch& line = setup.network.branches[branch];
        const ac::EndPower end = solver.endPower(branch, atFrom);
        value += weight * end.power.real();
        if (end.byFar.byAngle != Complex()) {
            slopes.push_back({atFrom ? line.from : line.to, weight * end.byNear.byAngle.real(),
                              weight * end.byNear.byLogMagnitude.real()});
            slopes.push_back({atFrom ? line.to : line.from, weight * end.byFar.byAngle.real(),
                              weight * end.byFar.byLogMagnitude.real()});
        }
    }
    Sensitivity excess{value, solver.scheduleSlopes(slopes)};
    scale(excess, isLow ? -1 : 1);
    return excess;
}

}  // namespace

Sensitivity excessOver(const Setup& setup, ContingencySolver& solver, Limit limit) {
    if (limit.concernsInterface()) {
        return interfaceExcess(setup, solver, limit.element, limit.kind == Limit::Kind::LowInterface);
    }
    if (limit.kind != Limit::Kind::Flow) {
        return voltageExcess(setup, solver, limit.element, limit.kind == Limit::Kind::LowVoltage);
    }
    return excessAtEnd(setup, solver, limit.element, isHeavierAtFrom(setup, solver, limit.element));
}

bool isHeavierAtFrom(const Setup& setup, const ContingencySolver& solver, int index) {
    const Branch& branch = setup.network.branches[index];
    return scaleAt(branch, solver, branch.from) * std::abs(solver.endPower(index, true).power) >=
           scaleAt(branch, solver, branch.to) * std::abs(solver.endPower(index, false).power);
}

Sensitivity excessAtEnd(const Setup& setup, ContingencySolver& solver, int branch, bool atFrom) {
    Sensitivity flow = flowAlong(setup, solver, branch, atFrom, 1);
    flow.value -= setup.network.branches[branch].emergencyRating() / setup.network.baseMva;
    return flow;
}

Sensitivity sidewaysFlow(const Setup& setup, ContingencySolver& solver, int branch) {
    return flowAlong(setup, solver, branch, isHeavierAtFrom(setup, solver, branch), {0, 1});
}

}  // namespace gridsplit::acopf
