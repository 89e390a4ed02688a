// The normal equations square the ratio between the rows of the Jacobian (Gu, Clements, Krumpholz and Davis, 1983). A
// power or a current has rows of |y|/σ. Once their rounding outweighs the voltage readings, the level of the voltages
// stays wherever it started.
#include "core/estimation/fit/conditioning.h"

#include <algorithm>
#include <cmath>

#include "core/base/median.h"
#include "core/estimation/fit/equations.h"

namespace gridsplit::estimation {
namespace {

/// Of a row to that of a voltage reading. Its square, times the factor's 4e-15 of rounding, is a few percent.
constexpr double kLargestRowRatio = 3e6;

/// A voltage that is metered better than usual does nothing for the angles, so it earns no more room.
double voltageSigma(const std::vector<Meter>& meters) {
    std::vector<double> sigmas;
    for (const Meter& meter : meters) {
        if (meter.kind == ReadingKind::Vm) {
            sigmas.push_back(meter.sigma);
        }
    }
    return std::max(sigmas.empty() ? 0 : median(sigmas), defaultSigma(ReadingKind::Vm));
}

}  // namespace

int loosenStiffMeters(const Incidence& incidence, std::vector<Meter>& meters) {
    const Network& network = incidence.network();
    std::vector<double> admittances(network.branches.size());
    std::ranges::transform(network.branches, admittances.begin(), [](const Branch& branch) {
        return 1 / std::max(std::sqrt(branch.r * branch.r + branch.x * branch.x), kLeastImpedance);
    });
    const double leastPerAdmittance = voltageSigma(meters) / kLargestRowRatio;
    int readings = 0;
    for (Meter& meter : meters) {
        if (!isPower(meter.kind) && meter.kind != ReadingKind::Im) {
            continue;
        }
        double admittance = 0;
        incidence.forEachLink(meter, [&](const Incidence::Link& link) { admittance += admittances[link.branch]; });
        const bool isReading = meter.origin == Meter::Origin::Reading;
        const double least = leastPerAdmittance * admittance * (isPower(meter.kind) ? network.baseMva : 1) *
                             (isReading ? 1 : std::sqrt(kZeroInjectionWeight));
        readings += isReading && meter.sigma < least ? 1 : 0;
        meter.sigma = std::max(meter.sigma, least);
    }
    return readings;
}

}  // namespace gridsplit::estimation
