#pragma once

#include <memory>

#include "core/estimation/simulate.h"
#include "core/feeds/script.h"
#include "core/monitor/feed.h"

namespace gridsplit {

struct StreamOptions {
    SimulateOptions meters;  ///< The meters and their noise. Those that it makes false are so in every scan.
    int scans = 0;           ///< 0: as many as the script names.
    int stepSeconds = 300;
};

/// A grid whose loads wander, each on its own and with its area, while the units follow in proportion. Each scan is of
/// its AC power flow. A seed gives the same stream on every platform. Throws InputError for bad options.
std::unique_ptr<Feed> simulatedFeed(std::shared_ptr<const Network> network, Script script,
                                    const StreamOptions& options);

/// The rows that a table of scans has for this one, led by the header if it is the first.
std::string tableRowsOf(const FeedScan& scan, const Network& network, bool isFirst);

}  // namespace gridsplit
