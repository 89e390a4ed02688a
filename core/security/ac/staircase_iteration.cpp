// Two ways to solve a StaircaseFlow. Broyden's method, in the form that stores only its steps (Kelley, "Iterative
// Methods for Linear and Nonlinear Equations", 1995), needs no new factors and settles most contingencies. Newton's
// method takes the rest, near a collapse with a pseudo-transient term on the Q–V diagonal that fades with the mismatch.

#include <algorithm>

#include "core/ac/steps.h"
#include "core/kernels/kernels.h"
#include "core/security/ac/staircase_flow.h"

namespace gridsplit::security {

using ac::Complex;

namespace {

constexpr double kTolerance = 1e-6;  // per unit, at each bus
constexpr int kBroydenSteps = 30;
constexpr int kBroydenMemory = 10;
constexpr double kLargestMagnitudeStep = 0.2;  // as a share of the voltage
constexpr double kLargestAngleStep = 1;        // radians across a branch
/// Beyond this many updates at once, new factors are the cheaper way.
constexpr int kMostUpdates = 40;
/// Angles that slip this often have no state to settle in.
constexpr int kMostSlips = 12;

/// The series is exact to 1e-7 where it is used, and the next mismatch sees what is left.
Complex exponential(Complex w) {
    if (std::norm(w) > 0.01) {
        return std::exp(w);
    }
    const Complex square = ac::times(w, w);
    return 1.0 + w + ac::times(square, 0.5 + w * (1.0 / 6) + square * (1.0 / 24));
}

}  // namespace

void StaircaseFlow::takeStep(double length) {
    for (int node = 0; node < count(step_); ++node) {
        const Complex logChange(length * step_[node].imag(), length * step_[node].real());
        point_.voltages[node] = ac::times(point_.voltages[node], exponential(logChange));
    }
    ++iterations_;
}

bool StaircaseFlow::solveByBroyden(const Bands& bands) {
    if (referencesMoved_) {
        findLossResponse();
    }
    pastSteps_.resize(kBroydenMemory);
    std::array<double, kBroydenMemory> squares{};
    int remembered = 0;
    for (int steps = 0; steps <= kBroydenSteps; ++steps) {
        findMismatch(bands);
        moved_.clear();
        if (steps > 0 || largestMismatch_ <= kTolerance) {
            changeStairs(bands);
        }
        if (std::isinf(largestMismatch_) || (largestMismatch_ <= kTolerance && moved_.empty())) {
            return largestMismatch_ <= kTolerance;
        }
        if (count(moved_) > kMostUpdates || remembered == kBroydenMemory) {
            factor(0);
        } else {
            for (const auto& [node, left] : moved_) {
                const int change = (holdsVoltage(point_.stairs[node]) ? 1 : 0) - (holdsVoltage(left) ? 1 : 0);
                factors_.addToDiagonal(node, {0, {0, change * stiffness(node)}});
            }
        }
        remembered = moved_.empty() ? remembered % kBroydenMemory : 0;

        findStep();
        const std::span<double> step = ac::numbersOf(step_);
        for (int past = 0; past + 1 < remembered; ++past) {
            kernels::addScaled(kernels::dot(pastSteps_[past], step) / squares[past], pastSteps_[past + 1], step);
        }
        const double along =
            remembered > 0 ? kernels::dot(pastSteps_[remembered - 1], step) / squares[remembered - 1] : 0;
        const double length = 1 / (1 - along);
        if (!(length > 0 && length * ac::largestMagnitudeStep(step_) <= kLargestMagnitudeStep)) {
            return false;
        }
        std::vector<double>& taken = pastSteps_[remembered];
        taken.assign(step.size(), 0);
        kernels::addScaled(length, step, taken);
        squares[remembered++] = kernels::dot(taken, taken);
        takeStep(length);
    }
    return false;
}

bool StaircaseFlow::solveByNewton(const Bands& bands, const Attempt& attempt) {
    int slips = 0;
    for (int steps = 0; steps <= attempt.steps && slips <= kMostSlips; ++steps) {
        findMismatch(bands);
        moved_.clear();
        if (steps > 0 || largestMismatch_ <= kTolerance) {
            changeStairs(bands);
        }
        if (std::isinf(largestMismatch_) || (attempt.givesUpOnSupport && hasSupport())) {
            return false;
        }
        if (largestMismatch_ <= kTolerance && moved_.empty()) {
            return true;
        }
        factor(attempt.inertia * std::min(1.0, 30 * largestMismatch_));
        findStep();
        const double slip = ac::largestAngleStep(grid_->admittance, admittances_, step_) / kLargestAngleStep;
        slips += slip > 1 ? 1 : 0;
        takeStep(1 / std::max({1.0, slip, ac::largestMagnitudeStep(step_) / kLargestMagnitudeStep}));
    }
    return false;
}

}  // namespace gridsplit::security
