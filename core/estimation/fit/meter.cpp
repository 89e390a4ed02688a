#include "core/estimation/fit/meter.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace gridsplit::estimation {
namespace {

void pairCurrents(std::vector<Meter>& meters, int buses) {
    std::vector<int> pmuAt(buses, -1);
    std::map<std::tuple<int, int, ReadingKind>, int> currents;
    for (const Meter& meter : meters) {
        if (meter.kind == ReadingKind::Va) {
            pmuAt[meter.bus] = meter.reading;
        } else if (isCurrent(meter.kind)) {
            currents[{meter.bus, meter.branch, meter.kind}] = meter.reading;
        }
    }
    for (Meter& meter : meters) {
        if (isCurrent(meter.kind) && pmuAt[meter.bus] >= 0) {
            const ReadingKind other = meter.kind == ReadingKind::Im ? ReadingKind::Ia : ReadingKind::Im;
            if (const auto found = currents.find({meter.bus, meter.branch, other}); found != currents.end()) {
                meter.partner = found->second;
                meter.pmu = pmuAt[meter.bus];
            }
        }
    }
}

std::vector<bool> injectingBuses(const Network& network) {
    std::vector<bool> injects;
    injects.reserve(network.buses.size());
    for (const Bus& bus : network.buses) {
        injects.push_back(bus.loadMw != 0 || bus.loadMvar != 0);
    }
    // Equipment out of service counts too: it may have come back since the case was saved.
    for (const Generator& unit : network.generators) {
        injects[unit.bus] = true;
    }
    for (const DcLine& line : network.dcLines) {
        injects[line.from] = injects[line.to] = true;
    }
    return injects;
}

// Multipliers make a zero injection exact. Its sigma sets only how fast, and suits the best power meter nearby.
void addZeroInjections(const Incidence& incidence, std::vector<Meter>& meters) {
    const Network& network = incidence.network();
    std::vector<double> bestAt(network.buses.size(), kInfinity);
    for (const Meter& meter : meters) {
        if (isPower(meter.kind) || meter.kind == ReadingKind::Im) {
            bestAt[meter.bus] = std::min(bestAt[meter.bus], meter.sigma * (isPower(meter.kind) ? 1 : network.baseMva));
        }
    }
    const std::vector<bool> injects = injectingBuses(network);
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (injects[bus] || incidence.at(bus).empty()) {
            continue;
        }
        double sigma = std::min(bestAt[bus], network.baseMva / 100);
        for (const Incidence::Link& link : incidence.at(bus)) {
            sigma = std::min(sigma, bestAt[link.farBus]);
        }
        for (const ReadingKind kind : {ReadingKind::P, ReadingKind::Q}) {
            meters.push_back({Meter::Origin::ZeroInjection, kind, bus, -1, sigma});
        }
    }
}

}  // namespace

Incidence::Incidence(const Network& network) : network_(network), links_(network.buses.size()) {
    for (int index = 0; index < count(network.branches); ++index) {
        if (const Branch& branch = network.branches[index]; network.isLive(branch)) {
            links_[branch.from].push_back({index, branch.to});
            links_[branch.to].push_back({index, branch.from});
        }
    }
}

std::vector<Meter> placeMeters(const Incidence& incidence, const std::vector<Reading>& readings,
                               const std::vector<bool>& inUse, bool zeroInjections) {
    const int buses = count(incidence.network().buses);
    std::vector<Meter> meters;
    meters.reserve(readings.size() + 2 * incidence.network().buses.size());
    for (int index = 0; index < count(readings); ++index) {
        if (const Reading& reading = readings[index]; inUse[index]) {
            meters.push_back({Meter::Origin::Reading, reading.kind, reading.bus, reading.branch, reading.sigma, index});
        }
    }
    pairCurrents(meters, buses);
    if (zeroInjections) {
        addZeroInjections(incidence, meters);
    }
    return meters;
}

}  // namespace gridsplit::estimation
