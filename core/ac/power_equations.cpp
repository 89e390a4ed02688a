#include "core/ac/power_equations.h"

namespace gridsplit::ac {

void findInjections(const AdmittanceMatrix& pattern, std::span<const Complex> admittances,
                    std::span<const Complex> voltages, std::span<Complex> injections) {
    const int* starts = pattern.starts().data();
    const int* columns = pattern.columns().data();
    for (int row = 0; row < pattern.size(); ++row) {
        Complex current = 0;
        for (int at = starts[row]; at < starts[row + 1]; ++at) {
            current += times(admittances[at], voltages[columns[at]]);
        }
        injections[row] = times(voltages[row], std::conj(current));
    }
}

void findJacobian(const AdmittanceMatrix& pattern, std::span<const Complex> admittances,
                  std::span<const Complex> voltages, std::span<Complex> injections, std::span<PowerSlopes> jacobian) {
    const int* starts = pattern.starts().data();
    const int* columns = pattern.columns().data();
    for (int row = 0; row < pattern.size(); ++row) {
        Complex power = 0;
        int diagonal = 0;
        for (int at = starts[row]; at < starts[row + 1]; ++at) {
            const Complex term = powerTerm(voltages[row], admittances[at], voltages[columns[at]]);
            power += term;
            jacobian[at] = slopesThroughCurrent(term);
            diagonal = columns[at] == row ? at : diagonal;
        }
        jacobian[diagonal] = jacobian[diagonal] + slopesThroughVoltage(power);
        injections[row] = power;
    }
}

}  // namespace gridsplit::ac
