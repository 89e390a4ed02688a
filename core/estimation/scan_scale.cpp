#include "core/estimation/scan_scale.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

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

/// Each current that has MW and Mvar readings on its branch, against |S| at about 1 p.u. of voltage. Only a current
/// that is large beside the sigmas and the line's charging tells anything.
void checkCurrents(const Scan& scan, const Network& network) {
    constexpr double kMargin = 1.2;
    constexpr double kLeastSigmas = 5;
    std::map<int, std::pair<const Reading*, const Reading*>> powers;
    std::vector<const Reading*> currents;
    for (const Reading& reading : scan.readings) {
        if (reading.kind == ReadingKind::Im && isUsable(reading, network)) {
            currents.push_back(&reading);
            powers[reading.branch];
        }
    }
    for (const Reading& reading : scan.readings) {
        if (const auto found = powers.find(reading.branch);
            found != powers.end() && isPower(reading.kind) && isUsable(reading, network)) {
            (reading.kind == ReadingKind::P ? found->second.first : found->second.second) = &reading;
        }
    }
    int telling = 0;
    int inKiloamperes = 0;
    int inAmperes = 0;
    for (const Reading* current : currents) {
        const auto [p, q] = powers[current->branch];
        const double mva = p != nullptr && q != nullptr ? std::hypot(p->value, q->value) : 0;
        if (mva == 0 || mva < kLeastSigmas * std::max({p->sigma, q->sigma,
                                                       network.branches[current->branch].charging * network.baseMva})) {
            continue;
        }
        const auto isAbout = [&](double factor) {
            const double expected = factor * mva / network.baseMva;
            return current->value < kMargin * expected && current->value > expected / kMargin;
        };
        const double base = baseKiloamperes(network, current->bus);
        ++telling;
        inKiloamperes += !isAbout(1) && isAbout(base) ? 1 : 0;
        inAmperes += !isAbout(1) && isAbout(1000 * base) ? 1 : 0;
    }
    if (const int most = std::max(inKiloamperes, inAmperes); most >= kLeastSample && 2 * most > telling) {
        throw InputError(
            scan.name, 0,
            fmt::format(
                R"(beside the MW and Mvar of their branches, {} of {} look like {}; say so in a column "unit", or give im in p.u.)",
                most, counted(telling, "current"), most == inAmperes ? "amperes" : "kA"));
    }
}

}  // namespace

double baseKiloamperes(const Network& network, int bus) {
    const double baseKv = network.buses[bus].baseKv;
    return baseKv > 0 ? network.baseMva / (std::numbers::sqrt3 * baseKv) : 0;
}

void checkScale(Scan& scan, const Network& network) {
    Sample sample = sampleOf(scan, network);
    const double voltage = typical(sample.voltages);
    const bool allHigh = !sample.voltages.empty() && std::ranges::min(sample.voltages) > 2;
    if (voltage > 2 || allHigh) {
        throw InputError(
            scan.name, 0,
            fmt::format(
                R"(the voltages are around {:.4g}, which looks like kV or percent; give vm in p.u., or its unit in a column "unit")",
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
                         "MW and q in Mvar, or their unit in a column \"unit\"");
    }
    checkCurrents(scan, network);
    if (std::abs(voltage * std::numbers::sqrt3 - 1) < 0.1) {
        scan.warnings.push_back(fmt::format(
            "{}: the voltages are around {:.3g} p.u. Are they from phase to ground? They are read as between phases.",
            scan.name, voltage));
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
