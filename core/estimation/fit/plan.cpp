#include "core/estimation/fit/plan.h"

#include <algorithm>
#include <set>

namespace gridsplit::estimation {
namespace {

/// Nothing else bears on the angle that a datum fixes, so it is met exactly at any sigma.
constexpr double kDatumSigmaDeg = 1e-3;

}  // namespace

Partition::Partition(const Network& network, const std::vector<int>& numberOfBus) : ofBus(numberOfBus.size(), -1) {
    std::set<int> distinct;
    for (int bus = 0; bus < count(ofBus); ++bus) {
        if (network.buses[bus].inService()) {
            distinct.insert(numberOfBus[bus]);
        }
    }
    numbers.assign(distinct.begin(), distinct.end());
    for (int bus = 0; bus < count(ofBus); ++bus) {
        if (network.buses[bus].inService()) {
            ofBus[bus] = static_cast<int>(std::ranges::lower_bound(numbers, numberOfBus[bus]) - numbers.begin());
        }
    }
}

Plan::Plan(const Incidence& incidence, const Partition& partition, const Observability& observability)
    : areas(partition.size()) {
    std::set<std::pair<int, int>> guests;  // a bus, and another area that depends on it
    for (const Meter& meter : observability.meters) {
        const int area = partition.ofBus[meter.bus];
        areas[area].meters.push_back(meter);
        incidence.forEachLink(meter, [&](const Incidence::Link& link) {
            if (partition.ofBus[link.farBus] != area) {
                guests.emplace(link.farBus, area);
            }
        });
    }
    for (const Group& group : observability.groups) {
        if (!group.hasPmu) {
            areas[partition.ofBus[group.reference]].meters.push_back(
                {Meter::Origin::Datum, ReadingKind::Va, group.reference, -1, kDatumSigmaDeg});
        }
    }
    auto guest = guests.begin();
    for (int bus = 0; bus < count(partition.ofBus); ++bus) {
        const int holder = partition.ofBus[bus];
        if (guest != guests.end() && guest->first == bus) {
            for (; guest != guests.end() && guest->first == bus; ++guest) {
                areas[guest->second].shared.push_back(count(boundary));
            }
            areas[holder].shared.push_back(count(boundary));
            boundary.push_back(bus);
            holders.push_back(holder);
        } else if (observability.groupOf[bus] >= 0) {
            areas[holder].inner.push_back(bus);
        }
    }
}

}  // namespace gridsplit::estimation
