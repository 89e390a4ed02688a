#pragma once

#include <string>

#include "core/grid/contingency.h"
#include "core/grid/network.h"

namespace gridsplit {

/// Cuts every rating by the margin, and lifts those of the branches that are not monitored.
/// Throws InputError for a margin or a region that cannot be, and for a region that holds no bus.
void applyScope(const Scope& scope, Network& network);

bool contains(const Region& region, const Bus& bus);
bool contains(const Region& region, const Branch& branch, const Network& network);
/// Whether any of its equipment lies in the region.
bool contains(const Region& region, const Contingency& contingency, const Network& network);

/// What a rating of the case comes to within the network's scope; 0 for no limit.
double scopedRating(double mva, const Branch& branch, const Network& network);

/// "limits in area 2 only; ratings cut by 5%". Empty for the whole grid at its own ratings.
std::string describeScope(const Network& network);

}  // namespace gridsplit
