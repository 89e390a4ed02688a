#pragma once

#include "core/grid/network.h"

namespace gridsplit {

// A position is an index into the device's `steps`.

/// Also sets the ratio, shift and impedance of its branch.
void moveTap(Network& network, int tapChanger, int position);
/// Also sets the shunt of its bus.
void switchShunt(Network& network, int shunt, int position);

std::string tapChangerLabel(const Network& network, int tapChanger);
std::string shuntLabel(const Network& network, int shunt);

}  // namespace gridsplit
