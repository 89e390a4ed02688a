#pragma once

#include "core/store/sql.h"

namespace gridsplit {

/// The version of the file's schema, 0 for a file that is still empty.
/// Throws StoreError for a file that is no store, or that a newer program wrote.
int schemaVersionOf(const sql::Database& database);

/// Brings an empty or older store to this program's schema, in one transaction.
void migrate(const sql::Database& database);
/// The same, but an older store that cannot be changed is made ready for reading as it is.
void migrateIfWritable(const sql::Database& database);

}  // namespace gridsplit
