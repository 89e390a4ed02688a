#pragma once

#include "core/dispatch/ac/redispatch.h"
#include "core/dispatch/ac/sensitivity.h"

namespace gridsplit::acopf {

/// Where the sources that regulate a node reach or leave a Mvar limit after the contingency. Beyond it the quantity
/// gains `slope` for each further per unit of their intact Mvar; the slope's sign tells on which side that is.
struct Kink {
    int node = 0;
    double mvar = 0;
    double slope = 0;
};

/// A quantity after a contingency, in per unit, as a linear function of the intact state and the redispatch.
struct Tangent {
    double offset = 0;
    std::vector<Term> byState;
    std::vector<Term> byMove;  ///< A term's variable is a control.
    std::vector<Kink> kinks;   ///< All lie away from the point of the tangent, and make it steeper.

    /// Without the kinks.
    double at(const State& state, const Moves& moves) const;
    template <class Parcel>
    void carry(Parcel& parcel) {
        parcel(offset, byState, byMove, kinks);
    }
};

/// In which of the state's variables a tangent is written. On balanced points the two agree to first order.
enum class Basis {
    Voltages,  ///< The intact angles and magnitudes, in which it is nearly sparse.
    /// The same, as if a unit that is beyond a Mvar limit after the contingency were about to come back from it, where
    /// that would help. Such a tangent is false, but leads off the plateau on which the set-point does nothing.
    HopefulVoltages,
    Controls,  ///< MW, set-points and Mvar that do not regulate, in which it is dense.
};

/// Makes tangents at one operating point. Safe to share among threads.
class Lineariser {
public:
    /// The setup and the state must outlive it.
    Lineariser(const Setup& setup, const State& state, Basis basis);

    /// `solver` holds the state after the contingency with these moves.
    Tangent tangentOf(const Sensitivity& quantity, const security::ContingencySolver& solver, const Loss& loss,
                      const Moves& moves) const;
    /// The kinks that lie ahead of an excess.
    std::vector<Kink> kinksOf(const Sensitivity& excess, const security::ContingencySolver& solver) const;

private:
    void addThroughVoltages(std::span<const Complex> weights, std::vector<double>& row) const;
    std::vector<Term> sparse(std::vector<double>& row) const;

    const Setup& setup_;
    const State& state_;
    Basis basis_;
    ac::AdmittanceMatrix admittance_;
    std::vector<ac::PowerSlopes> jacobian_;
    std::vector<Complex> injections_;
};

/// By how much a deficit exceeds what the units can make up in a preventive dispatch, or a surplus what they can give
/// up. It is exactly linear.
Tangent imbalanceTangent(const Setup& setup, const Loss& loss, Limit limit);

}  // namespace gridsplit::acopf
