#pragma once

#include <vector>

#include "core/estimation/fit/meter.h"

namespace gridsplit::estimation {

/// Buses whose voltages the meters fix, but for an angle that is common to them all.
struct Group {
    int reference = 0;  ///< The island's reference bus if it is a member, else the first member.
    int buses = 0;
    bool holdsReference = false;
    bool hasPmu = false;  ///< Then the common angle is fixed too.
    bool leads = false;   ///< The largest of its island, which alone counts as observable.

    bool operator==(const Group&) const = default;
};

struct Observability {
    std::vector<int> groupOf;  ///< For each bus; -1 where the voltage is not fixed.
    std::vector<Group> groups;
    std::vector<Meter> meters;  ///< Those that depend on one group alone. The others are of no use.

    bool isObservable(int bus) const { return groupOf[bus] >= 0 && groups[groupOf[bus]].leads; }
};

/// Active powers fix angles, and reactive powers fix magnitudes. The weak coupling between the two is not relied on,
/// nor is a current without its PMU's angles, whose direction is unknown.
Observability observe(const Incidence& incidence, std::vector<Meter> meters);

}  // namespace gridsplit::estimation
