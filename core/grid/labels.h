#pragma once

#include <string>

#include "core/grid/network.h"

namespace gridsplit {

// How messages and tables call an element: by the numbers and names of the user's file.

/// "Northgate (12)", or "12" for a bus without a name.
std::string busLabel(const Network& network, int bus);
/// The branch's name, else its two buses, with the circuit unless that is "1".
std::string branchLabel(const Network& network, int branch);
/// The unit's name, else "Unit 3 at Northgate (12)", counting units from 1 in file order.
std::string generatorLabel(const Network& network, int generator);
std::string dcLineLabel(const Network& network, int line);
std::string interfaceLabel(const Network& network, int index);

}  // namespace gridsplit
