#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "core/admm/problem.h"
#include "core/dc/model.h"

namespace gridsplit::scheduling {

/// An AC line as a device: θ_from − θ_to = reactance·flow + shift, with the penalty on a flow outside its window.
struct Line {
    double reactance = 0;                            ///< Radians per MW; may be 0 or negative.
    double shift = 0;                                ///< Radians.
    std::vector<std::optional<dc::Window>> windows;  ///< By period, or one for all. None while it is out of service.
    double penalty = 0;
    double powerGain = 1;  ///< The weights of its power and phase messages.
    double phaseGain = 1;

    const std::optional<dc::Window>& windowIn(size_t period) const { return windows[windows.size() > 1 ? period : 0]; }
};

/// Its image is four runs over the periods: the power into the from and the to bus, then the phase at each.
class LineBlock : public admm::Block {
public:
    explicit LineBlock(Line line) : line_(std::move(line)) {}

    void minimise(std::span<const double> target, double rho, std::span<double> image) override;

private:
    Line line_;
};

}  // namespace gridsplit::scheduling
