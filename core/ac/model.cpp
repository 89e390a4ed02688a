#include "core/ac/model.h"

namespace gridsplit::ac {

PiModel piModelOf(const Branch& branch, double leastImpedance) {
    Complex impedance(branch.r, branch.x);
    if (std::norm(impedance) < leastImpedance * leastImpedance) {
        impedance = {0, leastImpedance};
    }
    const Complex series = std::conj(impedance) / std::norm(impedance);
    const Complex own = series + Complex(0, branch.charging / 2);
    const double ratio = branch.ratio();
    const Complex turn = phasor(1 / ratio, branch.shiftDeg * kRadiansPerDegree);
    return {series, own / (ratio * ratio) + Complex(branch.fromConductance, branch.fromSusceptance), -series * turn,
            -series * std::conj(turn), own + Complex(branch.toConductance, branch.toSusceptance)};
}

}  // namespace gridsplit::ac
