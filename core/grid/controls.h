#pragma once

#include "core/grid/network.h"

namespace gridsplit {

// A position is an index into the device's `steps`.

/// Also sets the ratio, shift and impedance of its branch.
void moveTap(Network& network, int tapChanger, int position);
/// Also sets the shunt of its bus.
void switchShunt(Network& network, int shunt, int position);

/// Into the network's list; -1 where the branch has none of that kind.
int tapChangerOf(const Network& network, int branch, TapChanger::Kind kind);
/// The banks at a bus, into the network's list.
std::vector<int> shuntsAt(const Network& network, int bus);

std::string tapChangerLabel(const Network& network, int tapChanger);
std::string shuntLabel(const Network& network, int shunt);

}  // namespace gridsplit
