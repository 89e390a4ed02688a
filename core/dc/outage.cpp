// Line outage distribution factors of one or several branches, by the compensation method (Alsaç, Stott and Tinney,
// 1983).

#include "core/dc/outage.h"

#include <Eigen/LU>

#include "core/dc/injectors.h"

namespace gridsplit::dc {

constexpr double kMostAmplification = 1e10;

Outage::Outage(const Model& model, std::span<const int> lost, std::vector<std::vector<double>> solutions)
    : model_(model), lost_(lost.begin(), lost.end()), solutions_(std::move(solutions)) {
    const int size = count(lost_);
    for (const int branch : lost.subspan(solutions_.size())) {
        solutions_.push_back(solvedForBranch(model, branch));
    }
    if (size == 0) {
        return;
    }
    Eigen::MatrixXd responses(size, size);
    for (int row = 0; row < size; ++row) {
        for (int column = 0; column < size; ++column) {
            responses(row, column) = response(lost_[row], column) - (row == column ? model.shiftGain(lost_[row]) : 0);
        }
    }
    const Eigen::MatrixXd inverse = -responses.inverse();
    shiftPerFlow_.assign(inverse.data(), inverse.data() + inverse.size());
    for (int slot = 0; slot < size; ++slot) {
        // 1 / (1 − PTDF) of a single branch: how much its loss amplifies a flow, and so the rounding.
        isSingular_ |= !(std::abs(inverse(slot, slot) * model.shiftGain(lost_[slot])) < kMostAmplification);
    }
}

double Outage::response(int branch, int toShiftOn) const {
    const kernels::Difference& row = model_.flowRows()[branch];
    return row.gain * (solutions_[toShiftOn][row.plus] - solutions_[toShiftOn][row.minus]);
}

void Outage::apply(std::span<double> flows) const {
    const int size = count(lost_);
    std::vector<double> shifts(size, 0);
    for (int row = 0; row < size; ++row) {
        for (int column = 0; column < size; ++column) {
            shifts[row] += shiftPerFlow_[row * size + column] * flows[lost_[column]];
        }
    }
    for (int slot = 0; slot < size; ++slot) {
        const std::vector<double>& x = solutions_[slot];
        const double shift = shifts[slot];
        auto flow = flows.begin();
        for (const kernels::Difference& row : model_.flowRows()) {
            *flow++ += shift * row.gain * (x[row.plus] - x[row.minus]);
        }
    }
    for (const int branch : lost_) {
        flows[branch] = 0;
    }
}

std::vector<double> Outage::lodfs(int branch) const {
    const int size = count(lost_);
    std::vector<double> factors(size, 0);
    for (int row = 0; row < size; ++row) {
        for (int column = 0; column < size; ++column) {
            factors[column] += response(branch, row) * shiftPerFlow_[row * size + column];
        }
    }
    return factors;
}

}  // namespace gridsplit::dc
