#include "core/estimation/scan_scale.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/median.h"
#include "core/base/wording.h"

namespace gridsplit::estimation {
namespace {

/// Fewer readings than this may all be false, and say nothing about the scan.
constexpr int kLeastSample = 3;

/// Unknown for too small a sample, so that every comparison with it fails.
double typical(std::vector<double> values) {
    return count(values) < kLeastSample ? kUnknown : median(std::move(values));
}

struct Sample {
    std::vector<double> voltages;
    std::vector<double> currents;
    std::vector<double> flows;
    std::vector<double> injectionRatios;  ///< The reading over the case's own figure.
    double typicalLoadMw = 0;
};

Sample sampleOf(const Scan& scan, const Network& network) {
    Sample sample;
    std::vector<double> netMw;
    int loaded = 0;
    for (const Bus& bus : network.buses) {
        netMw.push_back(-bus.loadMw);
        sample.typicalLoadMw += std::abs(bus.loadMw);
        loaded += bus.loadMw != 0 ? 1 : 0;
    }
    sample.typicalLoadMw = loaded > 0 ? sample.typicalLoadMw / loaded : kUnknown;
    for (const Generator& unit : network.generators) {
        netMw[unit.bus] += network.isLive(unit) ? unit.pMw : 0;
    }
    for (const Reading& reading : scan.readings) {
        if (!isUsable(reading, network)) {
            continue;
        }
        if (reading.kind == ReadingKind::Vm) {
            sample.voltages.push_back(reading.value);
        } else if (reading.kind == ReadingKind::Im) {
            sample.currents.push_back(reading.value);
        } else if (reading.kind == ReadingKind::P && reading.branch >= 0) {
            sample.flows.push_back(std::abs(reading.value));
        } else if (reading.kind == ReadingKind::P && netMw[reading.bus] != 0 &&
                   std::max(std::abs(netMw[reading.bus]), std::abs(reading.value)) > 3 * reading.sigma) {
            sample.injectionRatios.push_back(reading.value / netMw[reading.bus]);
        }
    }
    return sample;
}

}  // namespace

void checkScale(Scan& scan, const Network& network) {
    Sample sample = sampleOf(scan, network);
    const double voltage = typical(sample.voltages);
    const bool allHigh = !sample.voltages.empty() && std::ranges::min(sample.voltages) > 2;
    if (voltage > 2 || allHigh) {
        throw InputError(scan.name, 0,
                         fmt::format("the voltages are around {:.4g}, which looks like kV or percent; give vm in p.u.",
                                     allHigh ? sample.voltages.front() : voltage));
    }
    const auto opposite = std::ranges::count_if(sample.injectionRatios, [](double ratio) { return ratio < 0; });
    for (double& ratio : sample.injectionRatios) {
        ratio = std::abs(ratio);
    }
    const int injections = count(sample.injectionRatios);
    const double ratio = typical(sample.injectionRatios);
    if (ratio > 200 || typical(sample.flows) > 200 * sample.typicalLoadMw) {
        throw InputError(scan.name, 0,
                         "the powers are hundreds of times those of the case, which looks like kW and kvar; give p in "
                         "MW and q in Mvar");
    }
    if (ratio < 0.03) {
        scan.warnings.push_back(
            fmt::format("{}: the injections are about {:.2g} times those of the case. Are they in p.u.? They are read "
                        "as MW and Mvar.",
                        scan.name, ratio));
    }
    if (injections >= kLeastSample && static_cast<double>(opposite) > 0.75 * injections) {
        scan.warnings.push_back(fmt::format(
            "{}: {} of {} have the opposite sign to the case. An injection is generation minus load, so a load is "
            "negative.",
            scan.name, formatNumber(static_cast<double>(opposite), 0), counted(injections, "MW injection")));
    }
    if (const double current = typical(sample.currents); current * network.baseMva > 100 * sample.typicalLoadMw) {
        scan.warnings.push_back(fmt::format(
            "{}: the currents are around {:.4g}. Are they in amperes? They are read as p.u.", scan.name, current));
    }
}

}  // namespace gridsplit::estimation
