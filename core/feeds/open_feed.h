#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/monitor/feed.h"

namespace gridsplit {

/// Opens a table on disk, a folder or "iec104://HOST:PORT". `points` may be null. `interval` is in seconds; without it
/// a table or folder plays at full speed, and a link gives a scan each second.
/// Throws InputError for a source that is unusable from the start. A server that does not answer is only a fault.
std::unique_ptr<Feed> openFeed(const std::string& source, const InputFile* points,
                               std::shared_ptr<const Network> network, std::optional<double> interval = {});

/// Gives the scans of a feed that can wait at most every `interval` seconds, and reads one ahead on a thread of its
/// own.
std::unique_ptr<Feed> paced(std::unique_ptr<Feed> feed, std::optional<double> interval);

}  // namespace gridsplit
