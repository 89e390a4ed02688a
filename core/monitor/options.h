#pragma once

#include <optional>
#include <string>

namespace gridsplit {

inline constexpr int kDefaultKeptScans = 10'000;

struct MonitorOptions {
    std::string feed;                ///< A table, a folder, or "iec104://HOST:PORT".
    std::optional<double> interval;  ///< Seconds between scans. Unset: a table is played at full speed.
    std::optional<int> scans;        ///< Ends after this many.
    bool skipSecurity = false;
    std::optional<int> keepScans;  ///< The store keeps only the run's newest scans. Unset: kDefaultKeptScans.
};

}  // namespace gridsplit
