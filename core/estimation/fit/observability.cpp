// Numerical observability analysis on the decoupled model (Monticelli and Wu, 1985), in exact arithmetic.
#include "core/estimation/fit/observability.h"

#include <map>

#include "core/base/disjoint_sets.h"
#include "core/base/parallel.h"
#include "core/estimation/fit/null_space.h"
#include "core/grid/topology.h"

namespace gridsplit::estimation {
namespace {

/// The kinds of reading that bear on one half of the state.
struct Half {
    ReadingKind voltage;
    ReadingKind power;
    ReadingKind current;
};

constexpr Half kAngles{ReadingKind::Va, ReadingKind::P, ReadingKind::Ia};
constexpr Half kMagnitudes{ReadingKind::Vm, ReadingKind::Q, ReadingKind::Im};

// A label for each bus and, last, for the ground. Equal labels mean that the meters fix the difference.
// A flow ties two buses, and a voltage ties one to the ground. Injections are equations among the sets so tied, with
// random susceptances.
std::vector<std::uint64_t> labelsOf(const Incidence& incidence, const std::vector<Meter>& meters, const Half& half) {
    const int ground = count(incidence.network().buses);
    DisjointSets sets(ground + 1);
    const auto setOf = [&sets](int bus) { return sets.leaderOf(bus); };
    const auto tie = [&sets](int bus, int other) { sets.join(other, bus); };
    std::vector<bool> injectionKnown(ground, false);
    for (const Meter& meter : meters) {
        if (meter.kind == half.voltage) {
            tie(meter.bus, ground);
        } else if (meter.kind == half.power && meter.branch < 0) {
            injectionKnown[meter.bus] = true;
        } else if (meter.kind == half.power || (meter.kind == half.current && meter.partner >= 0)) {
            incidence.forEachLink(meter, [&](const Incidence::Link& link) { tie(meter.bus, link.farBus); });
        }
    }
    std::vector<ModularRow> rows;
    for (int bus = 0; bus < ground; ++bus) {
        ModularRow row;
        for (const Incidence::Link& link : incidence.at(bus)) {
            if (injectionKnown[bus] && setOf(bus) != setOf(link.farBus)) {
                const std::uint64_t susceptance = 1 + scramble(link.branch) % (kPrime - 1);
                row.emplace_back(setOf(bus), susceptance);
                row.emplace_back(setOf(link.farBus), kPrime - susceptance);
            }
        }
        if (!row.empty()) {
            rows.push_back(std::move(row));
        }
    }
    std::vector<std::uint64_t> labels = nullSpaceLabels(ground + 1, std::move(rows));
    for (int bus = 0; bus <= ground; ++bus) {
        labels[bus] = labels[setOf(bus)];
    }
    return labels;
}

void findGroups(const Incidence& incidence, const Islands& islands, Observability& found) {
    std::vector<std::uint64_t> angles;
    std::vector<std::uint64_t> magnitudes;
    parallelFor(2, [&](int half) {
        (half == 0 ? angles : magnitudes) = labelsOf(incidence, found.meters, half == 0 ? kAngles : kMagnitudes);
    });
    found.groups.clear();
    found.groupOf.assign(islands.ofBus.size(), -1);
    std::map<std::pair<int, std::uint64_t>, int> numbers;
    for (int bus = 0; bus < count(found.groupOf); ++bus) {
        if (const int island = islands.ofBus[bus]; island >= 0 && magnitudes[bus] == magnitudes.back()) {
            const auto [entry, isNew] = numbers.try_emplace({island, angles[bus]}, count(found.groups));
            if (isNew) {
                found.groups.push_back({.reference = bus, .hasPmu = angles[bus] == angles.back()});
            }
            Group& group = found.groups[found.groupOf[bus] = entry->second];
            ++group.buses;
            if (bus == islands.reference[island]) {
                group.reference = bus;
                group.holdsReference = true;
            }
        }
    }
}

void chooseLeaders(const Islands& islands, std::vector<Group>& groups) {
    std::vector<Group*> leaders(islands.size(), nullptr);
    const auto merit = [](const Group& group) { return std::tuple(group.buses, group.hasPmu, group.holdsReference); };
    for (Group& group : groups) {
        Group*& leader = leaders[islands.ofBus[group.reference]];
        const bool hasAnyAngle = group.buses > 1 || group.hasPmu || group.holdsReference;
        if (hasAnyAngle && (leader == nullptr || merit(group) > merit(*leader))) {
            leader = &group;
        }
    }
    for (Group* leader : leaders) {
        if (leader != nullptr) {
            leader->leads = true;
        }
    }
}

}  // namespace

Observability observe(const Incidence& incidence, std::vector<Meter> meters) {
    const Islands islands = findIslands(incidence.network());
    Observability found{{}, {}, std::move(meters)};
    const auto isOfNoUse = [&](const Meter& meter) {
        const int group = found.groupOf[meter.bus];
        bool strays = group < 0 || (meter.kind == ReadingKind::Ia && !found.groups[group].hasPmu);
        incidence.forEachLink(meter,
                              [&](const Incidence::Link& link) { strays |= found.groupOf[link.farBus] != group; });
        return strays;
    };
    // A meter that is dropped for one half of the state may have been needed in the other.
    do {
        findGroups(incidence, islands, found);
    } while (std::erase_if(found.meters, isOfNoUse) > 0);
    chooseLeaders(islands, found.groups);
    return found;
}

}  // namespace gridsplit::estimation
