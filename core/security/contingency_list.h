#pragma once

#include <optional>

#include "core/grid/contingency.h"
#include "core/grid/network.h"

namespace gridsplit::security {

/// The contingencies of a study, with live equipment only: those given, else each branch, with a three-winding
/// transformer as one. Those that split an island are among them. `generatorOutages` adds each unit that is not listed.
/// Throws InputError for equipment that the network does not have.
ContingencyList listContingencies(const Network& network, const std::optional<ContingencyList>& given,
                                  bool generatorOutages);

}  // namespace gridsplit::security
