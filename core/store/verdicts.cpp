#include "core/store/verdicts.h"

#include "core/study/run_fields.h"

namespace gridsplit {

void saveVerdict(const sql::Database& database, RunId id, const Verdict& verdict) {
    database
        .query(
            "INSERT OR REPLACE INTO verdicts SELECT id, json_extract(?2, '$.level'), json_extract(?2, '$.text'), "
            "json_extract(?2, '$.not_checked') FROM runs WHERE id = ?1",
            id, toJsonText(verdict))
        .next();
}

std::optional<Verdict> verdictIn(const sql::Statement& row, int first) {
    if (row.isNull(first)) {
        return std::nullopt;
    }
    Verdict verdict{verdictLevelNamed(row.text(first)), row.text(first + 1)};
    readJsonText("{\"not_checked\":" + row.text(first + 2) + "}",
                 [&](Fields& fields) { fields("not_checked", verdict.notChecked); });
    return verdict;
}

}  // namespace gridsplit
