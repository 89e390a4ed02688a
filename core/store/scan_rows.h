#pragma once

#include <string>

#include "core/store/sql.h"
#include "core/study/run.h"

namespace gridsplit {

/// An episode's JSON from its row of `alarms`, with what was acknowledged since.
inline constexpr std::string_view kEpisodeJson = "json_set(json, '$.acknowledged', acknowledged, '$.note', note)";

/// A recorded monitor's result lacks its scans and episodes, which have rows of their own. This puts them in. Any other
/// result stays as it is.
std::string withScans(const sql::Database& database, RunId id, std::string result);

/// Drops the scans beyond the run's retention limit, and the alarms that ended before those that are left.
void applyRetention(const sql::Database& database, RunId id);

}  // namespace gridsplit
