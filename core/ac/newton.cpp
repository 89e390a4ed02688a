#include "core/ac/newton.h"

#include <algorithm>
#include <utility>

namespace gridsplit::ac {
namespace {

constexpr double kLargestAngleStep = 1;        // radians across a branch
constexpr double kLargestMagnitudeStep = 0.4;  // as a share of the voltage

}  // namespace

Newton::Newton(const Network& network, std::vector<int> buses)
    : buses_(std::move(buses)), nodeOf_(network.buses.size(), -1), starts_{0} {
    std::vector<std::vector<int>> neighbours(buses_.size());
    for (int node = 0; node < count(buses_); ++node) {
        nodeOf_[buses_[node]] = node;
        neighbours[node].push_back(node);
    }
    for (int index = 0; index < count(network.branches); ++index) {
        const int from = nodeOf_[network.branches[index].from];
        const int to = nodeOf_[network.branches[index].to];
        if (from >= 0 && to >= 0) {
            branches_.push_back(index);
            neighbours[from].push_back(to);
            neighbours[to].push_back(from);
        }
    }
    std::vector<int> rowStarts{0};
    std::vector<int> unknowns;
    for (std::vector<int>& row : neighbours) {
        std::sort(row.begin(), row.end());
        row.erase(std::unique(row.begin(), row.end()), row.end());
        columns_.insert(columns_.end(), row.begin(), row.end());
        starts_.push_back(count(columns_));
        for (int part = 0; part < 2; ++part) {
            for (const int column : row) {
                unknowns.insert(unknowns.end(), {2 * column, 2 * column + 1});
            }
            rowStarts.push_back(count(unknowns));
        }
    }
    jacobian_.resize(unknowns.size());
    lu_ = std::make_unique<SparseLu>(std::move(rowStarts), std::move(unknowns));
}

int Newton::slot(int row, int column) const {
    const auto first = columns_.begin();
    return static_cast<int>(std::lower_bound(first + starts_[row], first + starts_[row + 1], column) - first);
}

double* Newton::entry(int row, int part, int at) {
    return &jacobian_[2 * (starts_[row + part] + at)];
}

void Newton::fixUnknown(int node, int part) {
    std::fill_n(entry(node, part, starts_[node]), 2 * (starts_[node + 1] - starts_[node]), 0.0);
    entry(node, part, slot(node, node))[part] = 1;
}

void Newton::load(const Network& network) {
    admittances_.assign(columns_.size(), 0);
    for (int node = 0; node < count(buses_); ++node) {
        admittances_[slot(node, node)] = shuntAdmittance(network.buses[buses_[node]], network.baseMva);
    }
    for (const int index : branches_) {
        if (const Branch& branch = network.branches[index]; branch.inService) {
            const PiModel pi = piModelOf(branch, kSwitchReactance);
            const int from = nodeOf_[branch.from];
            const int to = nodeOf_[branch.to];
            admittances_[slot(from, from)] += pi.fromFrom;
            admittances_[slot(from, to)] += pi.fromTo;
            admittances_[slot(to, from)] += pi.toFrom;
            admittances_[slot(to, to)] += pi.toTo;
        }
    }
}

void Newton::startFromDcFlow(const Network& network, IslandState& state) {
    // A solved schedule's surplus is its losses. They arise all over the grid, so the loads take them, not the slack.
    double surplus = 0;
    double load = 0;
    for (const Node& node : state.nodes) {
        surplus += node.wanted.real();
        load += std::max(0.0, -node.wanted.real());
    }
    std::fill(jacobian_.begin(), jacobian_.end(), 0.0);
    step_.assign(2 * buses_.size(), 0);
    for (const int index : branches_) {
        if (const Branch& branch = network.branches[index]; branch.inService) {
            const double susceptance = std::copysign(std::abs(piModelOf(branch, kSwitchReactance).fromTo), branch.x);
            const int from = nodeOf_[branch.from];
            const int to = nodeOf_[branch.to];
            for (int part = 0; part < 2; ++part) {
                const double weight = part == 0 ? susceptance : std::abs(susceptance);
                const double offset =
                    part == 0 ? branch.shiftDeg * kRadiansPerDegree : std::log(std::abs(branch.ratio()));
                for (const auto& [near, far] : {std::pair(from, to), std::pair(to, from)}) {
                    entry(near, part, slot(near, near))[part] += weight;
                    entry(near, part, slot(near, far))[part] -= weight;
                }
                step_[2 * from + part] += weight * offset;
                step_[2 * to + part] -= weight * offset;
            }
        }
    }
    for (int node = 0; node < count(buses_); ++node) {
        const double wanted = state.nodes[node].wanted.real();
        step_[2 * node] += wanted + (wanted < 0 ? wanted * surplus / load : 0);
        if (state.nodes[node].holdsVoltage) {
            fixUnknown(node, 1);
            step_[2 * node + 1] = std::log(state.nodes[node].vm);
        }
    }
    fixUnknown(state.slack, 0);
    step_[2 * state.slack] = state.nodes[state.slack].va;
    if (lu_->factor(jacobian_, false)) {
        lu_->solve(step_);
        for (int node = 0; node < count(buses_); ++node) {
            Node& start = state.nodes[node];
            start.va = step_[2 * node];
            start.vm = start.holdsVoltage ? start.vm : std::exp(step_[2 * node + 1]);
        }
    }
}

// With Tᵢₖ = Vᵢ·conj(Yᵢₖ Vₖ) and Sᵢ = Σ Tᵢₖ:  ∂Sᵢ/∂θₖ = j(δᵢₖSᵢ − Tᵢₖ)  and  ∂Sᵢ/∂ln|Vₖ| = δᵢₖSᵢ + Tᵢₖ.
void Newton::evaluate(IslandState& state) {
    const int size = count(buses_);
    std::vector<Complex> voltages(size);
    std::transform(state.nodes.begin(), state.nodes.end(), voltages.begin(),
                   [](const Node& node) { return phasor(node.vm, node.va); });
    step_.assign(4 * buses_.size(), 0);
    state.mismatch = 0;
    for (int row = 0; row < size; ++row) {
        Node& node = state.nodes[row];
        node.injection = 0;
        int diagonal = 0;
        for (int at = starts_[row]; at < starts_[row + 1]; ++at) {
            const Complex term = voltages[row] * std::conj(admittances_[at] * voltages[columns_[at]]);
            node.injection += term;
            entry(row, 0, at)[0] = entry(row, 1, at)[1] = term.imag();
            entry(row, 0, at)[1] = term.real();
            entry(row, 1, at)[0] = -term.real();
            diagonal = columns_[at] == row ? at : diagonal;
        }
        entry(row, 0, diagonal)[0] -= node.injection.imag();
        entry(row, 0, diagonal)[1] += node.injection.real();
        entry(row, 1, diagonal)[0] += node.injection.real();
        entry(row, 1, diagonal)[1] += node.injection.imag();

        const Complex lack = node.wanted + state.imbalance * node.share - node.injection;
        step_[2 * row] = lack.real();
        step_[2 * row + 1] = node.holdsVoltage ? 0 : lack.imag();
        step_[2 * (size + row)] = node.share;
        if (node.holdsVoltage) {
            fixUnknown(row, 1);
        }
        const double worst = std::max(std::abs(lack.real()), std::abs(step_[2 * row + 1]));
        state.mismatch = std::max(state.mismatch, std::isfinite(worst) ? worst : kInfinity);
    }
}

// The slack's P row borders the system. Solve for the mismatch and for the shares; that row then tells their mix.
bool Newton::findStep(IslandState& state, bool careful) {
    const int unknowns = 2 * count(buses_);
    const int slack = state.slack;
    const double* first = entry(slack, 0, starts_[slack]);
    const std::vector<double> border(first, first + 2 * (starts_[slack + 1] - starts_[slack]));
    double lack = std::exchange(step_[2 * slack], 0);
    double perImbalance = -std::exchange(step_[unknowns + 2 * slack], 0);
    fixUnknown(slack, 0);
    if (!lu_->factor(jacobian_, !careful)) {
        return false;
    }
    lu_->solve(step_);
    for (int at = 0; at < count(border); ++at) {
        const int unknown = 2 * columns_[starts_[slack] + at / 2] + at % 2;
        lack -= border[at] * step_[unknown];
        perImbalance += border[at] * step_[unknowns + unknown];
    }
    imbalanceStep_ = lack / perImbalance;
    for (int unknown = 0; unknown < unknowns; ++unknown) {
        step_[unknown] += imbalanceStep_ * step_[unknowns + unknown];
    }
    return std::isfinite(imbalanceStep_);
}

void Newton::takeStep(IslandState& state) const {
    double excess = 1;
    for (int row = 0; row < count(buses_); ++row) {
        excess = std::max(excess, std::abs(step_[2 * row + 1]) / kLargestMagnitudeStep);
        for (int at = starts_[row]; at < starts_[row + 1]; ++at) {
            if (admittances_[at] != 0.0) {
                excess = std::max(excess, (step_[2 * row] - step_[2 * columns_[at]]) / kLargestAngleStep);
            }
        }
    }
    for (int row = 0; row < count(buses_); ++row) {
        state.nodes[row].va += step_[2 * row] / excess;
        state.nodes[row].vm *= 1 + step_[2 * row + 1] / excess;
    }
    state.imbalance += imbalanceStep_ / excess;
}

bool Newton::solve(IslandState& state, const PowerFlowOptions& options, bool careful, const std::stop_token& stop) {
    for (int steps = 0;; ++steps) {
        evaluate(state);
        if (state.mismatch <= options.tolerance) {
            return true;
        }
        if (steps == options.maxIterations || std::isinf(state.mismatch) || stop.stop_requested() ||
            !findStep(state, careful)) {
            return false;
        }
        takeStep(state);
        ++state.iterations;
    }
}

}  // namespace gridsplit::ac
