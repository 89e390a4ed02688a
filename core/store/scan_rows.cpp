#include "core/store/scan_rows.h"

#include <fmt/core.h>

namespace gridsplit {

std::string withScans(const sql::Database& database, RunId id, std::string result) {
    if (database.number("SELECT study = 'monitor' FROM runs WHERE id = ?", id) == 0 ||
        database.number("SELECT json_type(?, '$.scans') IS NULL", result) == 0) {
        return result;
    }
    result.erase(result.rfind('}'));
    const auto addList = [&](std::string_view key, std::string_view json, std::string_view table) {
        result += fmt::format(",\"{}\":[", key);
        sql::Statement rows =
            database.query(fmt::format("SELECT {} FROM {} WHERE run_id = ? ORDER BY number", json, table), id);
        for (const char* comma = ""; rows.next(); comma = ",") {
            result.append(comma).append(rows.textView(0));
        }
        result += ']';
    };
    addList("scans", "json", "scans");
    addList("episodes", kEpisodeJson, "alarms");
    return result + '}';
}

void applyRetention(const sql::Database& database, RunId id) {
    const std::int64_t kept = database.number(
        "SELECT coalesce(json_extract(options, '$.keep_scans'), ?) FROM runs WHERE id = ?", kDefaultKeptScans, id);
    const std::int64_t oldest = database.number("SELECT max(number) FROM scans WHERE run_id = ?", id) - kept + 1;
    if (oldest <= 1) {
        return;
    }
    for (const char* removal : {"DELETE FROM scans WHERE run_id = ?1 AND number < ?2",
                                "DELETE FROM scan_states WHERE run_id = ?1 AND number < ?2",
                                "DELETE FROM alarms WHERE run_id = ?1 AND last_scan < ?2 AND NOT active",
                                "DELETE FROM scan_meters WHERE run_id = ?1 AND first_scan < (SELECT max(first_scan) "
                                "FROM scan_meters WHERE run_id = ?1 AND first_scan <= ?2)"}) {
        database.query(removal, id, oldest).next();
    }
}

}  // namespace gridsplit
