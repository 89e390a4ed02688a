// The state after a contingency depends on the intact one through the set-points and the injections. An injection's
// change is the intact Jacobian times the change of the voltages, and that Jacobian differs from the contingency's in
// a few entries only. So the adjoint's weights, which are dense, nearly cancel in the intact angles and magnitudes.

#include "core/dispatch/ac/tangent.h"

#include <algorithm>
#include <cmath>

#include "core/ac/second_derivatives.h"

namespace gridsplit::acopf {
namespace {

/// An entry by an angle or a voltage is dropped below this share of the largest, though never above kMostDropped.
constexpr double kDroppedShare = 1e-3;
constexpr double kMostDropped = 0.05;
/// Likewise by MW or Mvar, in per unit for each per unit.
constexpr double kLeastPowerSlope = 1e-4;
constexpr double kAtLimitMw = 1e-7;
/// The Mvar that move a node's voltage by one per unit, as a share of its own admittance: its neighbours give way too.
constexpr double kStiffnessShare = 0.5;
constexpr double kLeastKink = 0.01;

/// What a bus gives to the grid. Being of second degree in the voltages, that is half the sum of its logarithmic
/// slopes.
double mvarInto(const security::ContingencySolver& solver, int bus) {
    double sum = 0;
    for (const security::StateSlope& slope : solver.mvarSlopes(bus)) {
        sum += slope.byLogMagnitude;
    }
    return sum / 2;
}

/// Adds what comes of sharing a deficit in proportion to Pmax, and marks the units that have stopped at a limit.
void addPickUp(const Setup& setup, const State& state, const Sensitivity& quantity, const Loss& loss,
               const std::vector<double>& unitMw, std::vector<double>& row, std::vector<bool>& stopped) {
    for (const Deficit& deficit : loss.deficits) {
        const bool raises = deficit.at(state) > 0;
        std::vector<Term> shared = deficit.terms;
        double weighted = 0;
        double weights = 0;
        for (const int control : survivors(setup, loss, deficit.island)) {
            const int index = setup.controls[control].generator;
            const Generator& unit = setup.network.generators[index];
            const double weight = security::participationOf(unit);
            if (weight > 0 && (raises ? unit.pMax - unitMw[index] : unitMw[index] - unit.pMin) < kAtLimitMw) {
                stopped[control] = true;
                shared.push_back({setup.controls[control].variable, 1});
            } else {
                weighted += weight * quantity.slopes[unit.bus].byMw;
                weights += weight;
            }
        }
        for (const Term& term : shared) {
            row[term.variable] += weights > 0 ? term.coefficient * weighted / weights : 0;
        }
    }
}

}  // namespace

double Tangent::at(const State& state, const Moves& moves) const {
    double sum = offset;
    for (const Term& term : byState) {
        sum += term.coefficient * state[term.variable];
    }
    for (const Term& term : byMove) {
        sum += moves.empty() ? 0 : term.coefficient * moves[term.variable];
    }
    return sum;
}

Lineariser::Lineariser(const Setup& setup, const State& state, Basis basis)
    : setup_(setup),
      state_(state),
      basis_(basis),
      admittance_(setup.network, setup.busOfNode),
      jacobian_(admittance_.values().size()) {
    std::vector<Complex> voltages(setup.nodes());
    for (int node = 0; node < setup.nodes(); ++node) {
        voltages[node] = ac::phasor(state[Setup::voltageOf(node)], state[Setup::angleOf(node)]);
    }
    injections_.resize(voltages.size());
    ac::findJacobian(admittance_, admittance_.values(), voltages, injections_, jacobian_);
}

Tangent Lineariser::tangentOf(const Sensitivity& quantity, const security::ContingencySolver& solver, const Loss& loss,
                              const Moves& moves) const {
    std::vector<double> row(state_.size(), 0);
    const auto followsIntactMvar = [&](int node) {
        const int bus = setup_.busOfNode[node];
        const security::Stair helpful =
            quantity.slopes[bus].byMvar < 0 ? security::Stair::AtQmin : security::Stair::AtQmax;
        return !setup_.isRegulated(node) || (basis_ == Basis::HopefulVoltages && solver.stairOf(bus) == helpful);
    };
    std::vector<Complex> throughVoltages(setup_.nodes());
    if (basis_ != Basis::Controls) {
        for (int node = 0; node < setup_.nodes(); ++node) {
            const security::ScheduleSlope& slope = quantity.slopes[setup_.busOfNode[node]];
            throughVoltages[node] = {slope.byMw, followsIntactMvar(node) ? slope.byMvar : 0};
        }
        addThroughVoltages(throughVoltages, row);
    }
    for (int node = 0; node < setup_.nodes(); ++node) {
        if (const int bus = setup_.busOfNode[node];
            setup_.isRegulated(node) && solver.stairOf(bus) == security::Stair::AtSetPoint) {
            row[Setup::voltageOf(node)] += quantity.slopes[bus].byHeldVoltage;
        }
    }
    std::vector<bool> stopped(setup_.controls.size(), false);
    if (!setup_.isCorrective()) {
        addPickUp(setup_, state_, quantity, loss, solver.aftermath().unitMw, row, stopped);
    }
    Tangent tangent;
    for (const auto& [node, variable, share, control, regulates] : setup_.injections) {
        const bool isMw = variable == setup_.controls[control].variable;
        const bool carriesOver =
            (!regulates || followsIntactMvar(node)) && !loss.takes(control) && !(isMw && stopped[control]);
        const double slope = carriesOver ? quantity.by(setup_.busOfNode[node], share) : 0;
        row[variable] += slope - ac::along(throughVoltages[node], share);
        if (setup_.isCorrective() && isMw && setup_.controls[control].reach > 0 && std::abs(slope) > kLeastPowerSlope) {
            tangent.byMove.push_back({control, slope});
        }
    }
    tangent.byState = sparse(row);
    tangent.offset = quantity.value - tangent.at(state_, moves);
    return tangent;
}

// A node's Mvar after the contingency are taken to follow its intact Mvar one for one, up to their limit.
std::vector<Kink> Lineariser::kinksOf(const Sensitivity& excess, const security::ContingencySolver& solver) const {
    using security::Stair;
    std::vector<Kink> kinks;
    for (int node = 0; basis_ != Basis::Controls && node < setup_.nodes(); ++node) {
        if (!setup_.isRegulated(node)) {
            continue;
        }
        const int bus = setup_.busOfNode[node];
        const Stair stair = solver.stairOf(bus);
        const double stiffness = kStiffnessShare * std::abs(admittance_.values()[admittance_.slot(node, node)]);
        const double intact = setup_.regulatedMvar(state_, node);
        const security::ScheduleSlope& slopes = excess.slopes[bus];
        Kink kink{node};
        if (stair == Stair::AtSetPoint) {
            kink.slope = -slopes.byHeldVoltage / stiffness;
            if (std::abs(kink.slope) < kLeastKink) {
                continue;
            }
            const Range range = setup_.regulatedRange(node);
            const double change = mvarInto(solver, bus) - injections_[node].imag();
            const double room = kink.slope > 0 ? range.upper - intact : intact - range.lower;
            const double ahead = std::copysign(1.0, kink.slope) * change;
            if (ahead <= 0 || std::isinf(room)) {
                continue;
            }
            kink.mvar = intact + std::copysign(std::max(room - ahead, 0.0), kink.slope);
        } else if ((stair == Stair::AtQmax && slopes.byMvar < 0) || (stair == Stair::AtQmin && slopes.byMvar > 0)) {
            kink.slope = slopes.byMvar;
            kink.mvar = intact - stiffness * (state_[Setup::voltageOf(node)] - solver.vm(bus));
        }
        if (std::abs(kink.slope) >= kLeastKink) {
            kinks.push_back(kink);
        }
    }
    return kinks;
}

void Lineariser::addThroughVoltages(std::span<const Complex> weights, std::vector<double>& row) const {
    for (int node = 0; node < setup_.nodes(); ++node) {
        for (int place = admittance_.starts()[node]; place < admittance_.starts()[node + 1]; ++place) {
            const int other = admittance_.columns()[place];
            row[Setup::angleOf(other)] += ac::along(weights[node], jacobian_[place].byAngle);
            row[Setup::voltageOf(other)] += ac::along(weights[node], jacobian_[place].byLogMagnitude);
        }
    }
    for (int node = 0; node < setup_.nodes(); ++node) {
        row[Setup::voltageOf(node)] /= state_[Setup::voltageOf(node)];
    }
}

std::vector<Term> Lineariser::sparse(std::vector<double>& row) const {
    const int powers = 2 * setup_.nodes();
    double largest = 0;
    for (int variable = 0; variable < powers; ++variable) {
        largest = std::max(largest, std::abs(row[variable]));
    }
    const double least = basis_ != Basis::Controls ? std::min(kDroppedShare * largest, kMostDropped) : kLeastPowerSlope;
    // A common turn of all angles must still change nothing, so the strongest angle takes up those that are dropped.
    int strongest = 0;
    double dropped = 0;
    for (int angle = 0; angle < powers; angle += 2) {
        strongest = std::abs(row[angle]) > std::abs(row[strongest]) ? angle : strongest;
        dropped += std::abs(row[angle]) <= least ? row[angle] : 0;
    }
    row[strongest] += std::abs(row[strongest]) > least ? dropped : 0;
    std::vector<Term> terms;
    for (int variable = 0; variable < count(row); ++variable) {
        if (std::abs(row[variable]) > (variable < powers ? least : kLeastPowerSlope)) {
            terms.push_back({variable, row[variable]});
        }
    }
    return terms;
}

Tangent imbalanceTangent(const Setup& setup, const Loss& loss, Limit limit) {
    const Deficit& deficit = *loss.deficitOf(limit.element);
    const bool sheds = limit.kind == Limit::Kind::Shedding;
    Tangent tangent{deficit.constant, deficit.terms};
    for (const int control : survivors(setup, loss, limit.element)) {
        const Control& unit = setup.controls[control];
        if (security::participationOf(setup.network.generators[unit.generator]) > 0) {
            tangent.byState.push_back({unit.variable, 1});
            tangent.offset -= sheds ? setup.ranges[unit.variable].upper : setup.ranges[unit.variable].lower;
        }
    }
    if (!sheds) {
        tangent.offset = -tangent.offset;
        for (Term& term : tangent.byState) {
            term.coefficient = -term.coefficient;
        }
    }
    return tangent;
}

}  // namespace gridsplit::acopf
