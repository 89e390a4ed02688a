#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/monitor/snapshot.h"

namespace gridsplit {

// A scan's meters are stored once for as long as they stay the same, and its state with each scan. The layouts are part
// of the store's format: see docs/store.md.

/// Whether the estimate has these meters.
bool hasMeters(const EstimateResult& estimate, std::span<const Reading> meters);
std::string packMeters(const EstimateResult& estimate);
/// The snapshot must have an estimate.
std::string packState(const Snapshot& snapshot);

// Both throw InputError for bytes that are damaged, or of another network.

std::vector<Reading> unpackMeters(std::string_view bytes, const Network& network);
/// `network` is the snapshot's if that has its topology, and else is copied.
Snapshot unpackState(std::string_view bytes, std::span<const Reading> meters, std::shared_ptr<const Network> network);

}  // namespace gridsplit
