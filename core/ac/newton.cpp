// Newton's method for the power flow in polar form (Tinney and Hart, 1967), with a distributed slack.

#include "core/ac/newton.h"

#include <algorithm>
#include <utility>

#include "core/ac/steps.h"

namespace gridsplit::ac {
namespace {

constexpr double kLargestAngleStep = 1;        // radians across a branch
constexpr double kLargestMagnitudeStep = 0.4;  // as a share of the voltage

}  // namespace

Newton::Newton(const Network& network, std::vector<int> buses)
    : admittance_(network, std::move(buses)), slopes_(admittance_.columns().size()), step_(admittance_.size()) {
    std::vector<int> rowStarts{0};
    std::vector<int> unknowns;
    for (int row = 0; row < 2 * admittance_.size(); ++row) {
        for (int at = admittance_.starts()[row / 2]; at < admittance_.starts()[row / 2 + 1]; ++at) {
            unknowns.insert(unknowns.end(), {2 * admittance_.columns()[at], 2 * admittance_.columns()[at] + 1});
        }
        rowStarts.push_back(count(unknowns));
    }
    jacobian_.resize(unknowns.size());
    lu_ = std::make_unique<SparseLu>(std::move(rowStarts), std::move(unknowns));
}

double* Newton::entry(int row, int part, int at) {
    return &jacobian_[2 * (admittance_.starts()[row + part] + at)];
}

void Newton::fixUnknown(int node, int part) {
    const std::vector<int>& starts = admittance_.starts();
    std::fill_n(entry(node, part, starts[node]), 2 * (starts[node + 1] - starts[node]), 0.0);
    entry(node, part, admittance_.slot(node, node))[part] = 1;
}

void Newton::startFromDcFlow(const Network& network, IslandState& state) {
    // A solved schedule's surplus is its losses. They arise all over the grid, so the loads take them, not the slack.
    double surplus = 0;
    double load = 0;
    for (const Node& node : state.nodes) {
        surplus += node.scheduled.real();
        load += std::max(0.0, -node.scheduled.real());
    }
    std::fill(jacobian_.begin(), jacobian_.end(), 0.0);
    std::vector<double> sides(2 * buses().size(), 0);
    for (const int index : admittance_.branches()) {
        if (const Branch& branch = network.branches[index]; branch.inService) {
            const double susceptance = std::copysign(std::abs(piModelOf(branch, kSwitchReactance).fromTo), branch.x);
            const int from = nodeOf(branch.from);
            const int to = nodeOf(branch.to);
            for (int part = 0; part < 2; ++part) {
                const double weight = part == 0 ? susceptance : std::abs(susceptance);
                const double offset =
                    part == 0 ? branch.shiftDeg * kRadiansPerDegree : std::log(std::abs(branch.ratio()));
                for (const auto& [near, far] : {std::pair(from, to), std::pair(to, from)}) {
                    entry(near, part, admittance_.slot(near, near))[part] += weight;
                    entry(near, part, admittance_.slot(near, far))[part] -= weight;
                }
                sides[2 * from + part] += weight * offset;
                sides[2 * to + part] -= weight * offset;
            }
        }
    }
    for (int node = 0; node < admittance_.size(); ++node) {
        const double scheduled = state.nodes[node].scheduled.real();
        sides[2 * node] += scheduled + (scheduled < 0 ? scheduled * surplus / load : 0);
        if (state.nodes[node].holdsVoltage) {
            fixUnknown(node, 1);
            sides[2 * node + 1] = std::log(state.nodes[node].vm);
        }
        if (node == state.slack || state.nodes[node].holdsAngle) {
            fixUnknown(node, 0);
            sides[2 * node] = state.nodes[node].va;
        }
    }
    if (lu_->factor(jacobian_, false)) {
        lu_->solve(sides);
        for (int node = 0; node < admittance_.size(); ++node) {
            Node& start = state.nodes[node];
            start.va = sides[2 * node];
            start.vm = start.holdsVoltage ? start.vm : std::exp(sides[2 * node + 1]);
        }
    }
}

void Newton::evaluate(IslandState& state) {
    std::vector<Complex> voltages(state.nodes.size());
    std::ranges::transform(state.nodes, voltages.begin(), [](const Node& node) { return phasor(node.vm, node.va); });
    std::vector<Complex> injections(voltages.size());
    findJacobian(admittance_, admittance_.values(), voltages, injections, slopes_);
    state.mismatch = 0;
    for (int row = 0; row < admittance_.size(); ++row) {
        Node& node = state.nodes[row];
        node.injection = injections[row];
        const Complex mismatch = node.scheduled + state.imbalance * node.share - node.injection;
        step_[row] = {node.holdsAngle ? 0 : mismatch.real(), node.holdsVoltage ? 0 : mismatch.imag()};
        const double worst = std::max(std::abs(step_[row].real()), std::abs(step_[row].imag()));
        state.mismatch = std::max(state.mismatch, std::isfinite(worst) ? worst : kInfinity);
    }
}

bool Newton::factor(const IslandState& state, bool careful) {
    imbalanceResponse_.resize(state.nodes.size());
    for (int row = 0; row < admittance_.size(); ++row) {
        for (int at = admittance_.starts()[row]; at < admittance_.starts()[row + 1]; ++at) {
            entry(row, 0, at)[0] = slopes_[at].byAngle.real();
            entry(row, 0, at)[1] = slopes_[at].byLogMagnitude.real();
            entry(row, 1, at)[0] = slopes_[at].byAngle.imag();
            entry(row, 1, at)[1] = slopes_[at].byLogMagnitude.imag();
        }
        const bool fixesAngle = row == state.slack || state.nodes[row].holdsAngle;
        imbalanceResponse_[row] = fixesAngle ? 0 : state.nodes[row].share;
        if (fixesAngle) {
            fixUnknown(row, 0);
        }
        if (state.nodes[row].holdsVoltage) {
            fixUnknown(row, 1);
        }
    }
    if (!lu_->factor(jacobian_, !careful)) {
        return false;
    }
    lu_->solve(numbersOf(imbalanceResponse_));
    return true;
}

bool Newton::linearise(IslandState& state) {
    evaluate(state);
    return factor(state, true);
}

// The slack's P row borders the system. It tells how much of the response to an imbalance belongs in the answer.
double Newton::respond(const IslandState& state, std::vector<Complex>& changes) {
    double left = changes[state.slack].real();
    for (int node = 0; node < count(changes); ++node) {
        if (node == state.slack || state.nodes[node].holdsAngle) {
            changes[node].real(0);
        }
    }
    lu_->solve(numbersOf(changes));
    double perImbalance = -state.nodes[state.slack].share;
    for (int at = admittance_.starts()[state.slack]; at < admittance_.starts()[state.slack + 1]; ++at) {
        const auto mwOf = [&](const std::vector<Complex>& change) {
            const Complex there = change[admittance_.columns()[at]];
            return slopes_[at].byAngle.real() * there.real() + slopes_[at].byLogMagnitude.real() * there.imag();
        };
        left -= mwOf(changes);
        perImbalance += mwOf(imbalanceResponse_);
    }
    const double imbalance = left / perImbalance;
    for (int node = 0; node < count(changes); ++node) {
        changes[node] += imbalance * imbalanceResponse_[node];
    }
    return imbalance;
}

void Newton::takeStep(IslandState& state, double imbalanceStep) const {
    double excess = largestAngleStep(admittance_, admittance_.values(), step_) / kLargestAngleStep;
    excess = std::max({1.0, excess, largestMagnitudeStep(step_) / kLargestMagnitudeStep});
    for (int row = 0; row < admittance_.size(); ++row) {
        state.nodes[row].va += step_[row].real() / excess;
        state.nodes[row].vm *= 1 + step_[row].imag() / excess;
    }
    state.imbalance += imbalanceStep / excess;
}

bool Newton::solve(IslandState& state, const PowerFlowOptions& options, bool careful, const std::stop_token& stop) {
    for (int steps = 0;; ++steps) {
        evaluate(state);
        if (state.mismatch <= options.tolerance) {
            return true;
        }
        if (steps == options.maxIterations || std::isinf(state.mismatch) || stop.stop_requested() ||
            !factor(state, careful)) {
            return false;
        }
        const double imbalanceStep = respond(state, step_);
        if (!std::isfinite(imbalanceStep)) {
            return false;
        }
        takeStep(state, imbalanceStep);
        ++state.iterations;
    }
}

}  // namespace gridsplit::ac
