#pragma once

#include <complex>

#include "core/grid/network.h"

namespace gridsplit::ac {

using Complex = std::complex<double>;

/// The power flow gives a closed switch this reactance, across which 1 p.u. of power turns the angle by 0.00006°.
inline constexpr double kSwitchReactance = 1e-6;

/// A branch as a π circuit behind an ideal transformer at its from end, in per unit.
struct PiModel {
    Complex series;
    Complex fromFrom;  ///< The current into the from end is fromFrom·V_from + fromTo·V_to.
    Complex fromTo;
    Complex toFrom;
    Complex toTo;
};

/// A branch of less than `leastImpedance`, such as a closed switch, is given a reactance of that size.
PiModel piModelOf(const Branch& branch, double leastImpedance);

inline Complex shuntAdmittance(const Bus& bus, double baseMva) {
    return {bus.shuntMw / baseMva, bus.shuntMvar / baseMva};
}

/// Unlike std::polar, defined for any magnitude.
inline Complex phasor(double magnitude, double radians) {
    return {magnitude * std::cos(radians), magnitude * std::sin(radians)};
}

}  // namespace gridsplit::ac
