#include "core/store/schema.h"

#include <fmt/core.h>

#include <array>

#include "core/store/store.h"

namespace gridsplit {
namespace {

constexpr int kApplicationId = 0x4753504C;  // "GSPL"

constexpr const char* kVersion1 = R"sql(
CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    time TEXT NOT NULL,
    study TEXT NOT NULL,
    case_name TEXT NOT NULL,
    method TEXT NOT NULL,
    status TEXT NOT NULL,
    message TEXT NOT NULL,
    iterations INTEGER NOT NULL,
    seconds REAL NOT NULL,
    objective REAL,
    primal_residual REAL,
    dual_residual REAL,
    options TEXT NOT NULL,
    version TEXT NOT NULL,
    title TEXT NOT NULL,
    note TEXT NOT NULL
);
CREATE TABLE files (
    sha256 TEXT PRIMARY KEY,
    bytes INTEGER NOT NULL,
    zstd BLOB NOT NULL
);
CREATE TABLE inputs (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    position INTEGER NOT NULL,
    role TEXT NOT NULL,
    area INTEGER,
    name TEXT NOT NULL,
    sha256 TEXT NOT NULL REFERENCES files,
    PRIMARY KEY (run_id, position)
) WITHOUT ROWID;
CREATE INDEX inputs_by_file ON inputs (sha256);
CREATE TABLE history (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    position INTEGER NOT NULL,
    iteration INTEGER NOT NULL,
    seconds REAL NOT NULL,
    primal_residual REAL,
    dual_residual REAL,
    objective REAL,
    lower_bound REAL,
    PRIMARY KEY (run_id, position)
) WITHOUT ROWID;
CREATE TABLE results (
    run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    json TEXT NOT NULL
);
CREATE VIEW dispatch_generators AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.bus') AS bus,
        json_extract(item.value, '$.p_mw') AS p_mw
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.generators') AS item
    WHERE study = 'dispatch';
CREATE VIEW dispatch_branches AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.from_bus') AS from_bus,
        json_extract(item.value, '$.to_bus') AS to_bus, json_extract(item.value, '$.flow_mw') AS flow_mw
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.branches') AS item
    WHERE study = 'dispatch';
CREATE VIEW dispatch_buses AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.bus') AS bus,
        json_extract(item.value, '$.lmp') AS lmp, json_extract(item.value, '$.energy') AS energy,
        json_extract(item.value, '$.congestion') AS congestion
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.buses') AS item
    WHERE study = 'dispatch';
CREATE VIEW dispatch_overloads AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.contingency') AS contingency,
        json_extract(item.value, '$.branch') AS branch, json_extract(item.value, '$.branch_name') AS branch_name,
        json_extract(item.value, '$.flow_mw') AS flow_mw, json_extract(item.value, '$.rating_mw') AS rating_mw,
        json_extract(item.value, '$.overload_mw') AS overload_mw
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.violated') AS item
    WHERE study = 'dispatch';
CREATE VIEW estimate_buses AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.bus') AS bus,
        json_extract(item.value, '$.vm_pu') AS vm_pu, json_extract(item.value, '$.va_deg') AS va_deg,
        json_extract(item.value, '$.observable') AS observable, json_extract(item.value, '$.flagged') AS flagged
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.buses') AS item
    WHERE study = 'estimate';
CREATE VIEW estimate_measurements AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.id') AS id,
        json_extract(item.value, '$.kind') AS kind, json_extract(item.value, '$.bus') AS bus,
        json_extract(item.value, '$.value') AS value, json_extract(item.value, '$.estimated') AS estimated,
        json_extract(item.value, '$.flagged') AS flagged, json_extract(item.value, '$.false_data') AS false_data
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.measurements') AS item
    WHERE study = 'estimate';
CREATE VIEW schedule_generators AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.bus') AS bus, step.key + 1 AS period,
        step.value AS p_mw
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.generators') AS item,
        json_each(item.value, '$.p_mw') AS step
    WHERE study = 'schedule';
CREATE VIEW schedule_devices AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.name') AS name, step.key + 1 AS period,
        step.value AS p_mw, json_extract(item.value, '$.level_mwh[' || step.key || ']') AS level_mwh
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.devices') AS item,
        json_each(item.value, '$.p_mw') AS step
    WHERE study = 'schedule';
CREATE VIEW schedule_buses AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.bus') AS bus, step.key + 1 AS period,
        step.value AS lmp
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.buses') AS item,
        json_each(item.value, '$.lmp') AS step
    WHERE study = 'schedule';
CREATE VIEW powerflow_buses AS
    SELECT run_id, item.key + 1 AS position, json_extract(item.value, '$.bus') AS bus,
        json_extract(item.value, '$.vm_pu') AS vm_pu, json_extract(item.value, '$.va_deg') AS va_deg
    FROM runs JOIN results ON run_id = runs.id, json_each(results.json, '$.buses') AS item
    WHERE study = 'powerflow';
)sql";

constexpr const char* kVersion2 = R"sql(
CREATE TABLE verdicts (
    run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    level TEXT NOT NULL,
    text TEXT NOT NULL,
    not_checked TEXT NOT NULL
);
CREATE TABLE starts (
    run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    json TEXT NOT NULL
);
)sql";

constexpr const char* kVersion3 = R"sql(
CREATE TABLE scans (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    number INTEGER NOT NULL,
    time TEXT NOT NULL,
    level TEXT NOT NULL,
    json TEXT NOT NULL,
    PRIMARY KEY (run_id, number)
);
CREATE TABLE scan_meters (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    first_scan INTEGER NOT NULL,
    zstd BLOB NOT NULL,
    PRIMARY KEY (run_id, first_scan)
);
CREATE TABLE scan_states (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    number INTEGER NOT NULL,
    zstd BLOB NOT NULL,
    PRIMARY KEY (run_id, number)
);
CREATE TABLE alarms (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    number INTEGER NOT NULL,
    kind TEXT NOT NULL,
    text TEXT NOT NULL,
    first_time TEXT NOT NULL,
    last_time TEXT NOT NULL,
    last_scan INTEGER NOT NULL,
    active INTEGER NOT NULL,
    acknowledged TEXT NOT NULL DEFAULT '',
    note TEXT NOT NULL DEFAULT '',
    json TEXT NOT NULL,
    PRIMARY KEY (run_id, number)
);
CREATE INDEX alarms_by_end ON alarms (run_id, last_scan);
)sql";

/// The tables that schema 1 lacks, for this connection alone.
constexpr const char* kStandIns = R"sql(
PRAGMA temp_store = MEMORY;
CREATE TEMP TABLE verdicts (run_id INTEGER PRIMARY KEY, level, text, not_checked);
CREATE TEMP TABLE starts (run_id INTEGER PRIMARY KEY, json);
)sql";

/// Entry i takes a store from version i to version i + 1. A released entry never changes.
constexpr std::array kMigrations = {kVersion1, kVersion2, kVersion3};
constexpr int kCurrentVersion = static_cast<int>(kMigrations.size());

}  // namespace

int schemaVersionOf(const sql::Database& database) {
    // One statement, so that the three agree while another program is making the store.
    sql::Statement header = database.query(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version");
    header.next();
    const std::int64_t application = header.integer(0);
    const std::int64_t version = header.integer(1);
    if (application == 0 && version == 0 && header.integer(2) == 0) {
        return 0;
    }
    if (application != kApplicationId || version < 1) {
        database.fail("this is not a Gridsplit store");
    }
    if (version > kCurrentVersion) {
        database.fail(
            fmt::format("the store is from a newer Gridsplit (schema {}; this one reads up to {}); "
                        "upgrade, or use another store",
                        version, kCurrentVersion));
    }
    return static_cast<int>(version);
}

void migrate(const sql::Database& database) {
    const int found = schemaVersionOf(database);
    database.execute("DROP TABLE IF EXISTS temp.verdicts; DROP TABLE IF EXISTS temp.starts");
    if (found == kCurrentVersion) {
        return;
    }
    if (found == 0) {
        // Deleting runs then gives their space back. It must be chosen before the first table.
        database.execute("PRAGMA auto_vacuum = FULL");
    }
    const sql::Transaction transaction(database, sql::Transaction::Mode::Write);
    // Another program may have got there first.
    for (int version = schemaVersionOf(database); version < kCurrentVersion; ++version) {
        database.execute(kMigrations.at(version));
    }
    database.execute(
        fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", kApplicationId, kCurrentVersion));
    transaction.commit();
}

void migrateIfWritable(const sql::Database& database) {
    try {
        migrate(database);
    } catch (const StoreError&) {
        // No older store has a monitor, so none needs its tables.
        const int version = schemaVersionOf(database);
        if (version == 0 || version == kCurrentVersion) {
            throw;
        }
        if (version == 1) {
            database.execute(kStandIns);
        }
    }
}

}  // namespace gridsplit
