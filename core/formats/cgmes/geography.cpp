// The GL profile places substations, and draws lines as paths of points.

#include <algorithm>
#include <cmath>

#include "core/formats/cgmes/context.h"

namespace gridsplit::cgmes {
namespace {

bool isPlaced(const Bus& bus) {
    return !std::isnan(bus.latitude);
}

/// x is the longitude. Points of another system than degrees are passed over.
void place(Object point, Bus& bus) {
    const double longitude = point.number("xPosition", kUnknown);
    const double latitude = point.number("yPosition", kUnknown);
    if (!isPlaced(bus) && std::abs(longitude) <= 180 && std::abs(latitude) <= 90 && (longitude != 0 || latitude != 0)) {
        bus.longitude = longitude;
        bus.latitude = latitude;
    }
}

double distance(Object point, const Bus& bus) {
    return std::hypot(point.number("xPosition", 0) - bus.longitude, point.number("yPosition", 0) - bus.latitude);
}

}  // namespace

void placeBuses(Context& context, const std::vector<Object>& containerOfBus) {
    const Referrers locations(context.model.all({"Location"}), "PowerSystemResources");
    Referrers points(context.model.all({"PositionPoint"}), "Location");
    points.sortBy("sequenceNumber");
    const auto pathOf = [&](Object resource) {
        return points.of(locations.of(resource).empty() ? resource.at("Location") : locations.of(resource)[0]);
    };
    std::vector<Bus>& buses = context.network().buses;
    for (int bus = 0; bus < count(buses); ++bus) {
        for (const Object holder : {containerOfBus[bus], containerOfBus[bus].at("Substation")}) {
            if (!pathOf(holder).empty()) {
                place(pathOf(holder)[0], buses[bus]);
            }
        }
    }
    // A bus in no substation, such as a boundary point, lies at the far end of its line's path.
    for (const Object line : context.model.all({"ACLineSegment"})) {
        const std::span<const Object> path =
            pathOf(line).empty() ? pathOf(line.at("EquipmentContainer")) : pathOf(line);
        const std::span<const Object> ends = context.terminals.of(line);
        if (path.size() >= 2 && ends.size() == 2 && context.bus(ends[0]) >= 0 && context.bus(ends[1]) >= 0) {
            Bus& from = buses[context.bus(ends[0])];
            Bus& to = buses[context.bus(ends[1])];
            const bool reversed = distance(path.back(), from) < distance(path.front(), from) ||
                                  distance(path.front(), to) < distance(path.back(), to);
            place(reversed ? path.back() : path.front(), from);
            place(reversed ? path.front() : path.back(), to);
        }
    }
}

}  // namespace gridsplit::cgmes
