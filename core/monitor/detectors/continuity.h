#pragma once

#include <cstdint>
#include <deque>
#include <optional>

#include "core/monitor/feed.h"

namespace gridsplit::monitoring {

/// Finds scans that are missing between two others, and scans that have lost much of their readings.
class ContinuityCheck {
public:
    /// Adds to the scan's faults.
    void look(FeedScan& scan);

private:
    std::optional<std::int64_t> lastSeconds_;
    std::deque<double> steps_;  ///< The latest few, in seconds.
    std::deque<double> sizes_;
};

}  // namespace gridsplit::monitoring
