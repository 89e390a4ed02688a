#pragma once

#include <span>
#include <vector>

#include "core/dc/model.h"

namespace gridsplit::dc {

/// The loss of some live branches that splits no island.
///
/// Opening a branch is the same as giving it the phase shift that stops its flow. That holds for phase shifters and
/// for branches of zero impedance too, and needs one solve for each lost branch.
class Outage {
public:
    Outage(const Model& model, std::span<const int> lost) : Outage(model, lost, {}) {}
    /// `solutions` are those of solvedForBranch() for the first lost branches, where the caller has them.
    Outage(const Model& model, std::span<const int> lost, std::vector<std::vector<double>> solutions);

    /// What is left has no unique flow, and the other answers mean nothing.
    bool isSingular() const { return isSingular_; }
    /// Turns the intact grid's flows, or changes of them, into those after the loss.
    void apply(std::span<double> flows) const;
    /// The line outage distribution factors: the share of each lost branch's earlier flow that moves to this branch,
    /// which is not one of them.
    std::vector<double> lodfs(int branch) const;
    /// K⁻¹ times the row of G of each lost branch.
    const std::vector<std::vector<double>>& solutions() const { return solutions_; }

private:
    double response(int branch, int toShiftOn) const;

    const Model& model_;
    std::vector<int> lost_;
    bool isSingular_ = false;
    std::vector<std::vector<double>> solutions_;
    std::vector<double> shiftPerFlow_;  ///< Square and symmetric: minus the inverse of the responses among the lost.
};

}  // namespace gridsplit::dc
