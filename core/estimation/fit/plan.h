#pragma once

#include <vector>

#include "core/estimation/fit/observability.h"

namespace gridsplit::estimation {

/// The areas of an estimate, counted from 0 in the order of their numbers.
struct Partition {
    std::vector<int> numbers;
    std::vector<int> ofBus;  ///< -1 for a bus out of service.

    Partition(const Network& network, const std::vector<int>& numberOfBus);
    int size() const { return count(numbers); }
};

struct AreaPlan {
    std::vector<Meter> meters;  ///< Those at its own buses.
    std::vector<int> inner;     ///< Its own buses that no other area's meters depend on.
    std::vector<int> shared;    ///< The boundary buses that it owns or depends on, by their place in Plan::boundary.
};

/// Who fits what. It follows from where the meters stand, and is the same on every rank.
struct Plan {
    std::vector<AreaPlan> areas;
    std::vector<int> boundary;  ///< The buses that several areas share.
    std::vector<int> holders;   ///< The area that each of those lies in.

    Plan(const Incidence& incidence, const Partition& partition, const Observability& observability);
};

}  // namespace gridsplit::estimation
