#pragma once

#include "core/admm/problem.h"
#include "core/dispatch/ac/contingency_rows.h"

namespace gridsplit::acopf {

/// What the states agree on: each control's MW, each set-point, and the Mvar that do not regulate. A block's image
/// holds weight·(variable − origin) for each.
struct Consensus {
    Consensus(const Setup& setup, State origin);

    std::vector<int> variables;
    std::vector<double> weights;
    State origin;

    int size() const { return count(variables); }
    double imageOf(int entry, const State& state) const {
        return weights[entry] * (state[variables[entry]] - origin[variables[entry]]);
    }
};

/// The intact grid, with one copy of its image for each contingency. Its step is the optimal power flow with a
/// proximal term. ρ is in $/h for each per unit squared.
class IntactBlock : public admm::Block {
public:
    /// The setup and the consensus must outlive it.
    IntactBlock(const Setup& setup, const Consensus& consensus, Optimum start);

    void minimise(std::span<const double> target, double rho, std::span<double> image) override;
    void projectOntoRange(std::span<double> v) const override;
    double work(int rows) const override { return 1e5 * rows; }

    const Optimum& optimum() const { return optimum_; }

private:
    const Setup& setup_;
    const Consensus& consensus_;
    Optimum optimum_;
    IntactProblem problem_;
    std::vector<int> pulls_;
    std::unique_ptr<interior_point::Solver> solver_;
    interior_point::Point last_;
};

/// One contingency's own copy of the controls, with the opposite image. Its step is a quadratic program on its limits.
class ContingencyBlock : public admm::Block {
public:
    /// All must outlive it. The limits' tangents are in the basis of the controls.
    ContingencyBlock(const Setup& setup, const Consensus& consensus, const Loss& loss,
                     std::span<const HeldLimit> limits, const ContingencyRows::Centre& centre);

    void minimise(std::span<const double> target, double rho, std::span<double> image) override;
    double work(int rows) const override { return 1e4 * rows; }

    Assessor::Plan plan() const { return rows_->planAt(last_.x); }
    void notePrices(std::span<HeldLimit> limits) const { rows_->notePrices(last_.y, limits); }

private:
    const Setup& setup_;
    const Consensus& consensus_;
    interior_point::QuadraticProgram program_;
    std::vector<int> columns_;
    std::vector<int> pulls_;
    std::unique_ptr<ContingencyRows> rows_;
    std::unique_ptr<interior_point::Solver> solver_;
    interior_point::Point last_;
};

}  // namespace gridsplit::acopf
