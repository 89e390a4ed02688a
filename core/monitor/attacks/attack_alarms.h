#pragma once

#include <span>
#include <vector>

#include "core/monitor/attacks/attack_search.h"
#include "core/monitor/result.h"

namespace gridsplit::monitoring {

/// Moves the estimate to the `cleaned` voltages, flags the readings that the attacks had falsified, and says for each
/// attack which overloads it hid.
std::vector<Alarm> takeOutAttacks(std::span<const Attack> attacks, const MeteredGrid& grid, const Phasors& cleaned,
                                  EstimateResult& estimate);

}  // namespace gridsplit::monitoring
