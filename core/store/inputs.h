#pragma once

#include <string>
#include <vector>

#include "core/store/sql.h"
#include "core/study/run.h"

namespace gridsplit {

/// Keeps each content once, compressed, under its hash. Call inside a transaction.
void saveInputs(const sql::Database& database, RunId id, const std::vector<Input>& inputs);
/// Checks each content against its hash.
std::vector<Input> loadInputs(const sql::Database& database, RunId id);
void removeUnusedFiles(const sql::Database& database);

}  // namespace gridsplit
