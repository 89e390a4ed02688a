#pragma once

#include <optional>
#include <string>

namespace gridsplit {

struct MonitorOptions {
    std::string feed;                ///< A table, a folder, or "iec104://HOST:PORT".
    std::optional<double> interval;  ///< Seconds between scans. Unset: a table is played at full speed.
    std::optional<int> scans;        ///< Ends after this many.
    bool skipSecurity = false;
    std::optional<int> keepScans;  ///< The store keeps only the run's newest scans. Unset: the default limit.
};

}  // namespace gridsplit
