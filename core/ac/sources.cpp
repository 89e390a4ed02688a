#include "core/ac/sources.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace gridsplit::ac {
namespace {

void addConverters(const DcLine& line, int index, std::vector<Source>& sources) {
    sources.push_back({line.from, -1, index, false, -line.pMw, line.qFromMvar, line.qFromMin, line.qFromMax,
                       line.vmFrom, 0, line.qFromMax > line.qFromMin});
    sources.push_back({line.to, -1, index, true, line.deliveredMw(line.pMw), line.qToMvar, line.qToMin, line.qToMax,
                       line.vmTo, 0, line.qToMax > line.qToMin});
}

/// Bisects for the level at which the sources, each within its limits, give `mvar` together or as much of it as they
/// can.
double commonLevel(double mvar, std::span<Source* const> sources) {
    double high = std::abs(mvar);
    for (const Source* source : sources) {
        for (const double limit : {source->qMin, source->qMax}) {
            high += std::isfinite(limit) ? std::abs(limit) : 0;
        }
    }
    double low = -high;
    for (int halving = 0; halving < 100; ++halving) {
        const double level = (low + high) / 2;
        double sum = 0;
        for (const Source* source : sources) {
            sum += std::max(source->qMin, std::min(level, source->qMax));
        }
        (sum < mvar ? low : high) = level;
    }
    return high;
}

}  // namespace

std::optional<double> fixedMvarPerMw(const Generator& unit) {
    // MATPOWER asks that one reactive limit be 0; the other gives the power factor.
    const double ratio = (unit.qMin + unit.qMax) / unit.pMin;
    const bool isFixed = unit.isDispatchableLoad() && (unit.qMin == 0 || unit.qMax == 0) && std::isfinite(ratio);
    return isFixed ? std::optional(ratio) : std::nullopt;
}

std::vector<Source> sourcesOf(const Network& network, const Energisation& energisation) {
    std::vector<Source> sources;
    for (int index = 0; index < count(network.dcLines); ++index) {
        if (energisation.dcLineRuns[index]) {
            addConverters(network.dcLines[index], index, sources);
        }
    }
    for (int index = 0; index < count(network.generators); ++index) {
        if (const Generator& unit = network.generators[index]; network.isLive(unit)) {
            const double capacity = std::max(0.0, std::isfinite(unit.pMax) ? unit.pMax : unit.pMw);
            const std::optional<double> ratio = fixedMvarPerMw(unit);
            sources.push_back({unit.bus, index, -1, false, unit.pMw, ratio ? *ratio * unit.pMw : unit.qMvar, unit.qMin,
                               unit.qMax, unit.vmSet, capacity,
                               !ratio && network.buses[unit.bus].type != BusType::Load});
        }
    }
    return sources;
}

int slackOf(const Network& network, const std::vector<Source>& sources, int feeder) {
    const auto merit = [&](const Source& source) {
        const bool atReference = network.buses[source.bus].type == BusType::Reference;
        return std::tuple(source.dcLine == feeder, atReference, source.regulates,
                          atReference ? -source.bus : source.capacity);
    };
    return static_cast<int>(std::ranges::max_element(sources, {}, merit) - sources.begin());
}

std::vector<double> imbalanceShares(const std::vector<Source>& sources, int slack, bool spread) {
    double capacity = 0;
    for (const Source& source : sources) {
        capacity += source.capacity;
    }
    std::vector<double> shares(sources.size(), 0);
    shares[slack] = 1;
    if (spread && capacity > 0) {
        std::ranges::transform(sources, shares.begin(),
                               [&](const Source& source) { return source.capacity / capacity; });
    }
    return shares;
}

double transferOf(const Source& converter, const Network& network) {
    const DcLine& line = network.dcLines[converter.dcLine];
    return converter.isToEnd ? (converter.mw + line.lossMw) / (1 - line.lossShare) : -converter.mw;
}

void shareMvar(double mvar, std::span<Source* const> sources) {
    double qMin = 0;
    double qMax = 0;
    for (const Source* source : sources) {
        qMin += source->qMin;
        qMax += source->qMax;
    }
    // Beside a range wider than this, the Mvar themselves would be lost in rounding.
    constexpr double kWidestRange = 1e9;
    if (const double range = qMax - qMin; range > 0 && range < kWidestRange) {
        for (Source* source : sources) {
            source->mvar = source->qMin + (mvar - qMin) * (source->qMax - source->qMin) / range;
        }
        return;
    }
    const double level = sources.size() > 1 ? commonLevel(mvar, sources) : mvar;
    double left = mvar;
    for (Source* source : sources) {
        source->mvar = std::max(source->qMin, std::min(level, source->qMax));
        left -= source->mvar;
    }
    for (Source* source : sources) {
        source->mvar += left / count(sources);
    }
}

}  // namespace gridsplit::ac
