#pragma once

#include "core/dispatch/ac/setup.h"
#include "core/security/ac/contingency_solver.h"

namespace gridsplit::acopf {

/// Something that must hold after a contingency, at the penalty for each MVA, Mvar or MW by which it does not.
struct Limit {
    enum class Kind { Flow, LowVoltage, HighVoltage, Shedding, Surplus, HighInterface, LowInterface };
    Kind kind = Kind::Flow;
    int element = 0;  ///< The branch, the bus, the island or the interface.

    auto operator<=>(const Limit&) const = default;
    bool concernsBalance() const { return kind == Kind::Shedding || kind == Kind::Surplus; }
    bool concernsInterface() const { return kind == Kind::HighInterface || kind == Kind::LowInterface; }
};

/// A quantity after a contingency, in per unit, and how it follows what is scheduled at each bus.
struct Sensitivity {
    double value = 0;
    std::vector<security::ScheduleSlope> slopes;

    /// What one per unit of this complex power at a bus adds to it.
    double by(int bus, Complex power) const {
        return slopes[bus].byMw * power.real() + slopes[bus].byMvar * power.imag();
    }
};

// All are of the state that the solver found last.

/// The excess over a limit on a flow or a voltage, negative where there is room. A voltage's room is counted as the
/// Mvar that would use it up, so that it runs on smoothly into the support.
Sensitivity excessOver(const Setup& setup, security::ContingencySolver& solver, Limit limit);
/// Whether a branch carries more at its from end.
bool isHeavierAtFrom(const Setup& setup, const security::ContingencySolver& solver, int branch);
/// The excess over a branch's rating at one end.
Sensitivity excessAtEnd(const Setup& setup, security::ContingencySolver& solver, int branch, bool atFrom);
/// The part of a branch's flow at right angles to the present one in the P-Q plane, which is now 0.
Sensitivity sidewaysFlow(const Setup& setup, security::ContingencySolver& solver, int branch);

}  // namespace gridsplit::acopf
