// The AC power equations in polar form and their first derivatives (Tinney and Hart, 1967). The power that leaves
// bus i, into the grid or into one branch, is Sᵢ = Σₖ Tᵢₖ with Tᵢₖ = Vᵢ·conj(Yᵢₖ Vₖ), so that
//     ∂Sᵢ/∂θₖ = j(δᵢₖSᵢ − Tᵢₖ)    and    ∂Sᵢ/∂ln|Vₖ| = δᵢₖSᵢ + Tᵢₖ.
#pragma once

#include <span>

#include "core/ac/admittance.h"

namespace gridsplit::ac {

/// The product without std::complex's rescue of infinities, which keeps loops from being vectorised.
inline Complex times(Complex a, Complex b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// The derivatives of P + jQ by one bus's angle and by the logarithm of its magnitude.
struct PowerSlopes {
    Complex byAngle;
    Complex byLogMagnitude;

    PowerSlopes operator+(const PowerSlopes& other) const {
        return {byAngle + other.byAngle, byLogMagnitude + other.byLogMagnitude};
    }
};

/// Tᵢₖ
inline Complex powerTerm(Complex own, Complex admittance, Complex other) {
    return times(own, std::conj(times(admittance, other)));
}

/// What a term Tᵢₖ adds to the derivatives by bus k, through the current. That holds for k = i too.
inline PowerSlopes slopesThroughCurrent(Complex term) {
    return {{term.imag(), -term.real()}, term};
}

/// What the whole power Sᵢ adds to the derivatives by bus i, through its own voltage.
inline PowerSlopes slopesThroughVoltage(Complex power) {
    return {{-power.imag(), power.real()}, power};
}

/// The power into one end of a branch.
struct EndPower {
    Complex power;
    PowerSlopes byNear;
    PowerSlopes byFar;
};

/// The current into that end is own·near + across·far.
inline EndPower endPower(Complex own, Complex across, Complex near, Complex far) {
    const Complex ownTerm = powerTerm(near, own, near);
    const Complex farTerm = powerTerm(near, across, far);
    return {ownTerm + farTerm, slopesThroughCurrent(ownTerm) + slopesThroughVoltage(ownTerm + farTerm),
            slopesThroughCurrent(farTerm)};
}

/// The power into a branch at its from end, and at its to end.
inline std::pair<Complex, Complex> powersInto(const PiModel& pi, Complex from, Complex to) {
    return {from * std::conj(pi.fromFrom * from + pi.fromTo * to), to * std::conj(pi.toFrom * from + pi.toTo * to)};
}

// These two take the matrix's pattern, and admittances that may differ from its own.

/// Each node's Sᵢ.
void findInjections(const AdmittanceMatrix& pattern, std::span<const Complex> admittances,
                    std::span<const Complex> voltages, std::span<Complex> injections);
/// Each node's Sᵢ, and its derivatives beside the matrix's entries.
void findJacobian(const AdmittanceMatrix& pattern, std::span<const Complex> admittances,
                  std::span<const Complex> voltages, std::span<Complex> injections, std::span<PowerSlopes> jacobian);

}  // namespace gridsplit::ac
