#pragma once

#include <span>
#include <vector>

#include "core/ac/admittance.h"

namespace gridsplit::ac {

// A step holds each node's change of (θ, ln|V|) as a complex number.

inline std::span<double> numbersOf(std::vector<Complex>& step) {
    return {reinterpret_cast<double*>(step.data()), 2 * step.size()};
}

inline double largestMagnitudeStep(std::span<const Complex> step) {
    double largest = 0;
    for (const Complex& change : step) {
        largest = std::max(largest, std::abs(change.imag()));
    }
    return largest;
}

/// Across any branch that is closed. What is left of an opened one is rounding.
inline double largestAngleStep(const AdmittanceMatrix& pattern, std::span<const Complex> admittances,
                               std::span<const Complex> step) {
    double largest = 0;
    for (int node = 0; node < pattern.size(); ++node) {
        for (int at = pattern.starts()[node]; at < pattern.starts()[node + 1]; ++at) {
            if (std::norm(admittances[at]) > 1e-12) {
                largest = std::max(largest, step[node].real() - step[pattern.columns()[at]].real());
            }
        }
    }
    return largest;
}

}  // namespace gridsplit::ac
