#include "core/formats/raw/stored_solution.h"

#include <cmath>
#include <complex>

namespace gridsplit::raw {
namespace {

using Complex = std::complex<double>;

/// What each bus needs from DC lines at the stored voltages and outputs, in MVA.
std::vector<Complex> storedMismatch(const Network& network) {
    std::vector<Complex> voltage;
    std::vector<Complex> mismatch;
    for (const Bus& bus : network.buses) {
        voltage.push_back(bus.vm * std::polar(1.0, bus.vaDeg * kRadiansPerDegree));
        mismatch.push_back(Complex(bus.loadMw, bus.loadMvar) + Complex(bus.shuntMw, -bus.shuntMvar) * bus.vm * bus.vm);
    }
    for (const Generator& unit : network.generators) {
        mismatch[unit.bus] -= unit.inService ? Complex(unit.pMw, unit.qMvar) : 0.0;
    }
    for (const Branch& branch : network.branches) {
        if (network.isLive(branch)) {
            const Complex from = voltage[branch.from];
            const Complex inner = from / std::polar(branch.ratio(), branch.shiftDeg * kRadiansPerDegree);
            const Complex to = voltage[branch.to];
            const Complex series = (inner - to) / Complex(branch.r, branch.x);
            const Complex halfCharging(0, branch.charging / 2);
            mismatch[branch.from] +=
                network.baseMva * (inner * std::conj(series + halfCharging * inner) +
                                   std::norm(from) * Complex(branch.fromConductance, -branch.fromSusceptance));
            mismatch[branch.to] +=
                network.baseMva * (to * std::conj(halfCharging * to - series) +
                                   std::norm(to) * Complex(branch.toConductance, -branch.toSusceptance));
        }
    }
    return mismatch;
}

}  // namespace

void adoptStoredConverterMvar(Network& network) {
    if (network.dcLines.empty()) {
        return;
    }
    const std::vector<Complex> needed = storedMismatch(network);
    std::vector<Complex> estimated(network.buses.size());
    std::vector<double> convertedMw(network.buses.size());
    for (const DcLine& line : network.dcLines) {
        if (network.isLive(line)) {
            estimated[line.from] += Complex(-line.pMw, line.qFromMvar);
            estimated[line.to] += Complex(line.deliveredMw(line.pMw), line.qToMvar);
            convertedMw[line.from] += line.pMw;
            convertedMw[line.to] += line.pMw;
        }
    }
    // Converters at one bus share its Mvar as their estimates do.
    const auto factorAt = [&](int bus) {
        const bool solved = std::abs(needed[bus].real() - estimated[bus].real()) < 0.01 * convertedMw[bus];
        const double factor = needed[bus].imag() / estimated[bus].imag();
        return solved && factor > 0.25 && factor < 4 ? factor : 1;
    };
    for (DcLine& line : network.dcLines) {
        line.qFromMin = line.qFromMax = line.qFromMvar *= factorAt(line.from);
        line.qToMin = line.qToMax = line.qToMvar *= factorAt(line.to);
    }
}

}  // namespace gridsplit::raw
