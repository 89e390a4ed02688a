#pragma once

#include "core/admm/problem.h"
#include "core/dc/model.h"

namespace gridsplit::scheduling {

/// An AC line as a device: θ_from − θ_to = reactance·flow + shift, with the penalty on a flow outside its window.
struct Line {
    double reactance = 0;  ///< Radians per MW; may be 0 or negative.
    double shift = 0;      ///< Radians.
    dc::Window window;
    double penalty = 0;
    double powerGain = 1;  ///< The weights of its power and phase messages.
    double phaseGain = 1;
};

/// Its image is four runs over the periods: the power into the from and the to bus, then the phase at each.
class LineBlock : public admm::Block {
public:
    explicit LineBlock(const Line& line) : line_(line) {}

    void minimise(std::span<const double> target, double rho, std::span<double> image) override;

private:
    Line line_;
};

}  // namespace gridsplit::scheduling
