#pragma once

#include <optional>

#include "core/store/sql.h"
#include "core/study/run.h"

namespace gridsplit {

void saveVerdict(const sql::Database& database, RunId id, const Verdict& verdict);
/// Of the columns level, text and not_checked, from `first` on. None for a run of schema 1 that has not been opened
/// yet.
std::optional<Verdict> verdictIn(const sql::Statement& row, int first);

}  // namespace gridsplit
