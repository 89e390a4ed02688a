// A terminal's permanent limit (PATL) gives the normal rating, and its lowest temporary one (TATL), which is the one
// that may last longest, the emergency rating. Where ends or sets differ, the lowest holds. Amperes are turned into
// MVA at the base voltage of their own terminal's bus.

#include <algorithm>
#include <cmath>

#include "core/formats/cgmes/context.h"
#include "core/formats/text.h"

namespace gridsplit::cgmes {
namespace {

enum class Duration { Permanent, Temporary, Unused };

std::string_view kindOf(Object type) {
    return type.has("limitType") ? type.choice("limitType") : type.choice("kind");
}

Duration durationOf(Object type) {
    const std::string_view kind = kindOf(type);
    if (type.choice("direction") == "low") {
        return Duration::Unused;
    }
    if (!kind.empty()) {
        // The others are the thresholds at which a warning is given or a relay trips.
        return kind == "patl" ? Duration::Permanent : kind == "tatl" ? Duration::Temporary : Duration::Unused;
    }
    const bool lasts = type.flag("isInfiniteDuration", !(type.number("acceptableDuration", 0) > 0));
    return lasts && !lowerCase(type.text("name")).starts_with("tatl") ? Duration::Permanent : Duration::Temporary;
}

/// The SSH profile of 3.0 may replace the EQ profile's normal value.
double valueOf(Object limit) {
    return limit.number("value", limit.number("normalValue", 0));
}

struct Rating {
    double normalMva = kInfinity;
    double emergencyMva = kInfinity;
    bool isCurrent = false;

    void tighten(const Rating& other) {
        isCurrent = other.normalMva < normalMva ? other.isCurrent : isCurrent;
        normalMva = std::min(normalMva, other.normalMva);
        emergencyMva = std::min(emergencyMva, other.emergencyMva);
    }
};

/// What the limits of one class in one set allow.
Rating ratingOf(Context& context, std::span<const Object> limits, std::string_view type, double baseKv) {
    Rating rating{.isCurrent = type == "CurrentLimit"};
    const auto lowest = [&](Duration duration, double floor) {
        double least = kInfinity;
        for (const Object limit : limits) {
            if (limit.type() == type && durationOf(limit.at("OperationalLimitType")) == duration) {
                const double mva = rating.isCurrent ? mvaOfCurrent(valueOf(limit), baseKv) : valueOf(limit);
                least = mva > 0 && mva >= floor ? std::min(least, mva) : least;
            }
        }
        return least;
    };
    rating.normalMva = lowest(Duration::Permanent, 0);
    if (rating.normalMva == kInfinity) {
        rating.normalMva = lowest(Duration::Temporary, 0);
        if (rating.normalMva < kInfinity) {
            context.builder.note("Where a set of limits has no permanent one, its lowest temporary one stands in");
        }
    }
    const double temporary = lowest(Duration::Temporary, rating.normalMva);
    rating.emergencyMva = temporary < kInfinity ? temporary : rating.normalMva;
    return rating;
}

/// The tightest limits that the sets put on a bus; 0 and infinity where they put none.
struct Band {
    double low = 0;
    double high = kInfinity;
};

void readVoltageLimit(Object limit, double baseKv, Band& band) {
    const Object type = limit.at("OperationalLimitType");
    const double vm = valueOf(limit) / baseKv;
    if (vm > 0 && (kindOf(type) == "highVoltage" || type.choice("direction") == "high")) {
        band.high = std::min(band.high, vm);
    } else if (vm > 0 && (kindOf(type) == "lowVoltage" || type.choice("direction") == "low")) {
        band.low = std::max(band.low, vm);
    }
}

/// A set on a whole piece of equipment holds at its first terminal, where a transformer's current is measured.
Object terminalOf(const Context& context, Object set) {
    const std::span<const Object> terminals = context.terminals.of(set.at("Equipment"));
    return set.at("Terminal") || terminals.empty() ? set.at("Terminal") : terminals[0];
}

/// The branch at each bus that has only one; else a negative number.
std::vector<int> onlyBranches(const Network& network) {
    std::vector<int> only(network.buses.size(), -1);
    for (int row = 0; row < count(network.branches); ++row) {
        for (const int bus : {network.branches[row].from, network.branches[row].to}) {
            only[bus] = only[bus] == -1 ? row : -2;
        }
    }
    return only;
}

}  // namespace

void readLimits(Context& context) {
    Network& network = context.network();
    const Referrers limits(
        context.model.all({"CurrentLimit", "ApparentPowerLimit", "ActivePowerLimit", "VoltageLimit"}),
        "OperationalLimitSet");
    const std::vector<int> onlyBranch = onlyBranches(network);
    std::vector<Rating> ratings(network.branches.size());
    std::vector<Band> bands(network.buses.size());
    for (const Object set : context.model.all({"OperationalLimitSet"})) {
        const Object terminal = terminalOf(context, set);
        const int bus = context.bus(terminal);
        if (bus < 0) {
            continue;
        }
        Rating rating;
        for (const std::string_view type : {"CurrentLimit", "ApparentPowerLimit", "ActivePowerLimit"}) {
            rating.tighten(ratingOf(context, limits.of(set), type, context.baseKv(bus)));
        }
        // All that enters at a boundary point passes its tie line.
        const int own = context.branchOf[terminal.index()];
        const int row = own < 0 && context.isBorder[bus] ? onlyBranch[bus] : own;
        if (row >= 0) {
            ratings[row].tighten(rating);
        } else if (rating.normalMva < kInfinity) {
            context.builder.omit("flow limits on equipment within a bus", Risk::CouldHideAlarm);
        }
        for (const Object limit : limits.of(set)) {
            if (limit.type() == "VoltageLimit") {
                readVoltageLimit(limit, context.baseKv(bus), bands[bus]);
            }
        }
    }
    for (int row = 0; row < count(ratings); ++row) {
        if (const Rating& rating = ratings[row]; rating.normalMva < kInfinity) {
            network.branches[row].rateA = rating.normalMva;
            network.branches[row].rateB = rating.emergencyMva;
            network.branches[row].ratedByCurrent = rating.isCurrent;
        }
    }
    for (int position = 0; position < count(bands); ++position) {
        if (const Band& band = bands[position]; band.low < band.high) {
            Bus& bus = network.buses[position];
            bus.vmMin = band.low > 0 ? band.low : bus.vmMin;
            bus.vmMax = band.high < kInfinity ? band.high : bus.vmMax;
        }
    }
}

}  // namespace gridsplit::cgmes
