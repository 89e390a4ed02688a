// The power into one end of a branch, to second order in polar form. With δ = θ_near − θ_far it is
//     S = O + T,    O = conj(own)·v_near²,    T = conj(across)·v_near·v_far·e^(jδ),
// so each derivative is O or T again, over a magnitude or turned by j (Zimmerman, MATPOWER Technical Note 2).
#pragma once

#include <array>

#include "core/ac/power_equations.h"

namespace gridsplit::ac {

/// A symmetric matrix over a branch's three coordinates: δ, v_near and v_far.
using BranchHessian = std::array<std::array<double, 3>, 3>;

/// Re(conj(a)·b): the scalar product in the P-Q plane.
inline double along(Complex a, Complex b) {
    return a.real() * b.real() + a.imag() * b.imag();
}

class EndExpansion {
public:
    EndExpansion() = default;
    /// The current into that end is own·near + across·far. The magnitudes are those of the two voltages.
    EndExpansion(Complex own, Complex across, Complex near, Complex far, double vmNear, double vmFar)
        : own_(powerTerm(near, own, near)),
          across_(powerTerm(near, across, far)),
          perNear_(1 / vmNear),
          perFar_(1 / vmFar) {}

    Complex power() const { return own_ + across_; }

    /// By δ, v_near and v_far.
    std::array<Complex, 3> slopes() const { return {turned(), (2.0 * own_ + across_) * perNear_, across_ * perFar_}; }

    /// The second derivatives of weight.real()·P + weight.imag()·Q.
    BranchHessian hessian(Complex weight) const {
        const double straight = along(weight, across_);
        const double sideways = along(weight, turned());
        const double mixed = straight * perNear_ * perFar_;
        return {{{-straight, sideways * perNear_, sideways * perFar_},
                 {sideways * perNear_, 2 * along(weight, own_) * perNear_ * perNear_, mixed},
                 {sideways * perFar_, mixed, 0}}};
    }

private:
    Complex turned() const { return {-across_.imag(), across_.real()}; }

    Complex own_;
    Complex across_;
    double perNear_ = 1;
    double perFar_ = 1;
};

}  // namespace gridsplit::ac
