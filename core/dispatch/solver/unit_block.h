#pragma once

#include "core/admm/problem.h"
#include "core/dispatch/solver/setup.h"

namespace gridsplit::scopf {

/// The devices' side: some controls, each with its MW in every state, in the scaled variable x = MW / scale.
/// The rows are the first control's in every state, then the second's, and A = I.
class UnitBlock : public admm::Block {
public:
    struct Unit {
        const Control* control;
        double scale;
        std::vector<std::pair<int, const dc::CostCurve*>> detachedIn;  ///< By state.
        double mw;                                                     ///< In the first state; the search starts here.
    };

    UnitBlock(std::vector<Unit> units, int states) : units_(std::move(units)), targetsMw_(states) {}

    void minimise(std::span<const double> target, double rho, std::span<double> image) override;

private:
    void minimiseUnit(Unit& unit, std::span<const double> target, double rho, std::span<double> image);

    std::vector<Unit> units_;
    std::vector<double> targetsMw_;
};

/// The p that minimises  cost(p) + stiffness/2·[(p − own)² + Σ (distance of later[s] from the window around p)²],
/// searched from `guess`.
double bestBaseOutput(const Control& control, double stiffness, double own, std::span<const double> later,
                      double guess);

}  // namespace gridsplit::scopf
