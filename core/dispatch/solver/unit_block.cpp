// The proximal step of a unit whose output after each contingency stays within reach of its intact output: an exact
// search over the pieces of a convex function of one variable.

#include "core/dispatch/solver/unit_block.h"

namespace gridsplit::scopf {

// A later state pulls on p only while its target, cut to the unit's limits, is out of reach. Between two points where a
// state starts or stops pulling, the pulls add up to one spring. Each turn solves for that spring, and either lands
// within its stretch or rules the stretch out.
double bestBaseOutput(const Control& control, double stiffness, double own, std::span<const double> later,
                      double guess) {
    const dc::CostCurve& cost = control.cost;
    dc::Window bracket{cost.lower(), cost.upper()};
    double mw = std::clamp(guess, bracket.lower, bracket.upper);
    while (bracket.lower < bracket.upper) {
        const bool fromBelow = mw >= bracket.upper;  // which stretch to take when `mw` lies on an end
        dc::Window stretch = bracket;
        double springs = 1;
        double centres = own;
        for (const double target : later) {
            const double possible = std::clamp(target, cost.lower(), cost.upper());
            const double low = possible - control.reach;
            const double high = possible + control.reach;
            const bool pullsUp = fromBelow ? mw <= low : mw < low;
            const bool pullsDown = fromBelow ? mw > high : mw >= high;
            stretch.lower = std::max(stretch.lower, pullsUp ? -kInfinity : pullsDown ? high : low);
            stretch.upper = std::min(stretch.upper, pullsUp ? low : pullsDown ? kInfinity : high);
            springs += pullsUp || pullsDown ? 1 : 0;
            centres += pullsUp ? target - control.reach : pullsDown ? target + control.reach : 0;
        }
        const double best = cost.bestOutput(stiffness * centres, stiffness * springs);
        if (best > stretch.upper) {
            bracket.lower = stretch.upper;
        } else if (best < stretch.lower) {
            bracket.upper = stretch.lower;
        } else {
            return best;
        }
        mw = std::clamp(best, bracket.lower, bracket.upper);
    }
    return mw;
}

void UnitBlock::minimise(std::span<const double> target, double rho, std::span<double> image) {
    const size_t states = targetsMw_.size();
    for (size_t slot = 0; slot < units_.size(); ++slot) {
        Unit& unit = units_[slot];
        if (states == 1) {
            const double perMw = rho / unit.scale;
            image[slot] = unit.control->cost.bestOutput(perMw * target[slot], perMw / unit.scale) / unit.scale;
        } else {
            minimiseUnit(unit, target.subspan(slot * states, states), rho, image.subspan(slot * states, states));
        }
    }
}

void UnitBlock::minimiseUnit(Unit& unit, std::span<const double> target, double rho, std::span<double> image) {
    const double inverseScale = 1 / unit.scale;
    const double stiffness = rho * inverseScale * inverseScale;
    std::transform(target.begin(), target.end(), targetsMw_.begin(), [&](double x) { return x * unit.scale; });
    size_t tied = targetsMw_.size();
    for (auto freed = unit.detachedIn.rbegin(); freed != unit.detachedIn.rend(); ++freed) {
        targetsMw_[freed->first] = targetsMw_[--tied];
    }
    unit.mw =
        bestBaseOutput(*unit.control, stiffness, targetsMw_[0], std::span(targetsMw_).subspan(1, tied - 1), unit.mw);

    const dc::Window window = unit.control->windowAround(unit.mw);
    std::transform(target.begin(), target.end(), image.begin(), [&](double x) {
        return std::min(std::max(x, window.lower * inverseScale), window.upper * inverseScale);
    });
    image[0] = unit.mw * inverseScale;
    for (const auto& [state, cost] : unit.detachedIn) {
        image[state] = cost->bestOutput(stiffness * target[state] * unit.scale, stiffness) * inverseScale;
    }
}

}  // namespace gridsplit::scopf
