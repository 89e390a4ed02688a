#pragma once

#include <optional>

#include "core/schedule/bounds.h"

namespace gridsplit::scheduling {

/// Turns an iterate, which the devices can follow but which balances only roughly, into a schedule that balances.
/// Where it can, it also puts the flows that the duals price exactly on their limits. None if it finds no balance.
std::optional<Plan> repaired(const Day& day, Plan plan, const Duals& duals);

}  // namespace gridsplit::scheduling
