#pragma once

#include <cstdint>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "core/estimation/scan.h"
#include "core/grid/breaker.h"

namespace gridsplit {

/// What a feed has for one moment.
struct FeedScan {
    std::string time;
    Scan scan;  ///< Without readings where the scan is missing or unreadable; `faults` then says why.
    std::vector<BreakerStatus> breakers;  ///< Only those whose position is known and of good quality.
    std::vector<std::string> faults;      ///< Each becomes a feed alarm.
    std::optional<std::int64_t> seconds;  ///< The time as a number, where scans should come evenly by it.
};

/// A source of scans. A fault after it has opened is told in a scan, and the feed goes on.
class Feed {
public:
    Feed() = default;
    Feed(const Feed&) = delete;
    Feed& operator=(const Feed&) = delete;
    virtual ~Feed() = default;

    /// Waits for the next scan. Empty when the feed has ended, or promptly after a stop.
    virtual std::optional<FeedScan> next(std::stop_token stop) = 0;
    /// Its scans do not wait, so security may skip some.
    virtual bool isLive() const = 0;
};

}  // namespace gridsplit
