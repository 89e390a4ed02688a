// The DC power flow and its power transfer distribution factors, by sparse solves (Wood, Wollenberg and Sheblé, "Power
// Generation, Operation, and Control").

#include "core/dc/model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gridsplit::dc {

double shiftOf(const Branch& branch) {
    const double degrees = std::remainder(branch.shiftDeg, 360);
    return (degrees == -180 ? 180 : degrees) * kRadiansPerDegree;
}

bool isTie(const Branch& branch) {
    constexpr double kLeastReactance = 1e-6;  // p.u.
    return std::abs(branch.x * branch.ratio()) < kLeastReactance;
}

Model::Model(const Network& network) : network_(network), islands_(findIslands(network)) {
    factorise();
    for (int branch = 0; branch < count(network.branches); ++branch) {
        if (network.isLive(network.branches[branch]) && network.branches[branch].shiftDeg != 0) {
            shifters_.push_back(branch);
        }
    }
}

std::vector<double> Model::fixedInjections() const {
    std::vector<double> injections;
    injections.reserve(network_.buses.size());
    for (const Bus& bus : network_.buses) {
        injections.push_back(bus.inService() ? -bus.loadMw - bus.shuntMw : 0);
    }
    for (const DcLine& line : network_.dcLines) {
        injections[line.to] -= network_.isLive(line) ? line.lossMw : 0;
    }
    return injections;
}

std::vector<double> Model::islandTotals(std::span<const double> injections) const {
    std::vector<double> totals(islands_.size(), 0);
    for (int bus = 0; bus < count(injections); ++bus) {
        if (islands_.ofBus[bus] >= 0) {
            totals[islands_.ofBus[bus]] += injections[bus];
        }
    }
    return totals;
}

void Model::solve(std::vector<double>& x) const {
    const kernels::SparseFactor& f = factor_;
    for (int column = 0; column < unknowns(); ++column) {
        if (const double known = x[column]; known != 0) {
            for (int slot = f.starts[column]; slot < f.starts[column + 1]; ++slot) {
                x[f.rows[slot]] -= f.values[slot] * known;
            }
            x[column] = known * f.inversePivots[column];
        }
    }
    for (int column = unknowns() - 1; column >= 0; --column) {
        double sum = x[column];
        for (int slot = f.starts[column + 1] - 1; slot >= f.starts[column]; --slot) {
            sum -= f.values[slot] * x[f.rows[slot]];
        }
        x[column] = sum;
    }
}

void Model::solve(std::vector<kernels::Lanes>& x) const {
    std::vector<int> all(unknowns());
    std::iota(all.begin(), all.end(), 0);
    kernels::solve(factor_, all, x.data());
}

std::string_view Model::causeOfSingularity() const {
    const auto isNegative = [&](const Branch& branch) { return network_.isLive(branch) && branch.x < 0; };
    return std::ranges::any_of(network_.branches, isNegative) ? "positive and negative reactances cancel"
                                                              : "some reactances are too large beside the others";
}

void Model::solveForBranches(std::span<const int> branches, std::vector<kernels::Lanes>& x) const {
    const std::vector<int> reached = loadBranches(branches, x);
    kernels::solve(factor_, reached, x.data());
}

std::vector<int> Model::loadBranches(std::span<const int> branches, std::vector<kernels::Lanes>& x) const {
    // A transfer between two buses reaches only their ancestors in the elimination tree.
    std::vector<bool> isReached(unknowns(), false);
    std::vector<int> reached;
    x.resize(unknowns());
    for (const int branch : branches) {
        for (int column : {flowRows_[branch].plus, flowRows_[branch].minus}) {
            while (!isReached[column]) {
                isReached[column] = true;
                reached.push_back(column);
                x[column] = {};
                const int first = factor_.starts[column];
                column = first < factor_.starts[column + 1] ? factor_.rows[first] : column;
            }
        }
    }
    std::ranges::sort(reached);
    for (int lane = 0; lane < count(branches); ++lane) {
        const kernels::Difference& row = flowRows_[branches[lane]];
        x[row.plus].of[lane] += row.gain;
        x[row.minus].of[lane] -= row.gain;
    }
    return reached;
}

std::vector<double> Model::solvedFor(std::span<const double> injections, bool withShifts) const {
    std::vector<double> x(unknowns(), 0);
    for (int bus = 0; bus < count(injections); ++bus) {
        x[unknownOfBus_[bus]] = injections[bus];
    }
    for (const int branch : withShifts ? std::span<const int>(shifters_) : std::span<const int>()) {
        const kernels::Difference& row = flowRows_[branch];
        const double push = row.gain * shiftOf(network_.branches[branch]);
        x[row.plus] += push;
        x[row.minus] -= push;
    }
    solve(x);
    return x;
}

std::vector<double> Model::flowsOf(const std::vector<double>& x) const {
    std::vector<double> flows(flowRows_.size());
    std::transform(flowRows_.begin(), flowRows_.end(), flows.begin(),
                   [&](const kernels::Difference& row) { return row.gain * (x[row.plus] - x[row.minus]); });
    return flows;
}

std::vector<double> Model::byBus(const std::vector<double>& x) const {
    std::vector<double> values(unknownOfBus_.size());
    std::transform(unknownOfBus_.begin(), unknownOfBus_.end(), values.begin(), [&](int unknown) { return x[unknown]; });
    return values;
}

std::vector<double> Model::flows(std::span<const double> injections) const {
    std::vector<double> flows = flowsOf(solvedFor(injections, true));
    for (const int branch : shifters_) {
        flows[branch] -= shiftGains_[branch] * shiftOf(network_.branches[branch]);
    }
    return flows;
}

std::vector<double> Model::flowChanges(std::span<const double> injections) const {
    return flowsOf(solvedFor(injections, false));
}

std::vector<double> Model::anglesDeg(std::span<const double> injections) const {
    std::vector<double> angles = byBus(solvedFor(injections, true));
    for (double& angle : angles) {
        angle /= kRadiansPerDegree;
    }
    return angles;
}

std::vector<double> Model::weightedPtdf(std::span<const double> branchWeights) const {
    std::vector<double> x(unknowns(), 0);
    for (int branch = 0; branch < count(flowRows_); ++branch) {
        if (branchWeights[branch] != 0) {
            const kernels::Difference& row = flowRows_[branch];
            x[row.plus] += row.gain * branchWeights[branch];
            x[row.minus] -= row.gain * branchWeights[branch];
        }
    }
    solve(x);
    return byBus(x);
}

Window Model::intactWindow(int branch) const {
    const Branch& line = network_.branches[branch];
    if (!network_.isLive(line)) {
        return {};
    }
    Window window{-line.normalRating(), line.normalRating()};
    if (isTie(line) || (line.angleMinDeg == 0 && line.angleMaxDeg == 0)) {
        return window;
    }
    const auto flowAt = [&](double angleDeg) {
        return shiftGains_[branch] * (angleDeg * kRadiansPerDegree - shiftOf(line));
    };
    const double one = flowAt(line.angleMinDeg <= -360 ? -kInfinity : line.angleMinDeg);
    const double other = flowAt(line.angleMaxDeg >= 360 ? kInfinity : line.angleMaxDeg);
    // Where the angles allow no flow within the rating, the nearest flow that the rating allows stands for both.
    return {std::clamp(std::min(one, other), window.lower, window.upper),
            std::clamp(std::max(one, other), window.lower, window.upper)};
}

}  // namespace gridsplit::dc
