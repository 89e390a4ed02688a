// The buses of a RAW file are taken as it gives them. Its substations place them, and show where open switches divide
// one.

#include <cmath>
#include <set>

#include "core/base/disjoint_sets.h"
#include "core/formats/raw/sections.h"

namespace gridsplit::raw {

void readSubstations(Context& context) {
    std::map<int, std::pair<double, double>> places;
    context.forEach("sub", [&](const Record& in) {
        const double latitude = in.number("lati", 0);
        const double longitude = in.number("long", 0);
        if ((latitude != 0 || longitude != 0) && std::abs(latitude) <= 90 && std::abs(longitude) <= 180) {
            places[in.integer("isub", 0)] = {latitude, longitude};
        }
    });

    std::map<std::pair<int, int>, int> nodes;
    std::vector<int> busOfNode;
    context.forEach("subnode", [&](const Record& in) {
        const std::optional<int> bus = context.builder.findBus(in.integer("ibus", 0));
        const auto place = places.find(in.integer("isub", 0));
        if (bus && place != places.end()) {
            context.network().buses[*bus].latitude = place->second.first;
            context.network().buses[*bus].longitude = place->second.second;
        }
        if (bus && nodes.try_emplace({in.integer("isub", 0), in.integer("inode", 0)}, count(busOfNode)).second) {
            busOfNode.push_back(*bus);
        }
    });
    const auto nodeOf = [&](const Record& in, std::string_view name) {
        const auto found = nodes.find({in.integer("isub", 0), in.integer(name, 0)});
        return found == nodes.end() ? -1 : found->second;
    };

    DisjointSets joined(count(busOfNode));
    context.forEach("subswd", [&](const Record& in) {
        if (in.integer("stat", 1) != 0 && nodeOf(in, "inode") >= 0 && nodeOf(in, "jnode") >= 0) {
            joined.join(nodeOf(in, "inode"), nodeOf(in, "jnode"));
        }
    });
    std::map<int, std::set<int>> partsOfBus;
    context.forEach("subterm", [&](const Record& in) {
        if (const int node = nodeOf(in, "inode"); node >= 0) {
            partsOfBus[busOfNode[node]].insert(joined.leaderOf(node));
        }
    });
    for (const auto& [bus, parts] : partsOfBus) {
        if (parts.size() > 1) {
            context.builder.omit("divisions of buses by open switches", Risk::CouldHideAlarm,
                                 "Buses that open switches in their substation divide are taken as whole");
        }
    }
    if (const auto stations = context.sections.byName.find("sub");
        stations != context.sections.byName.end() && stations->second.size() > 0) {
        context.builder.warn(
            "Substation data (nodes and breakers) is not modelled; the buses are taken as the file gives them.");
    }
}

}  // namespace gridsplit::raw
