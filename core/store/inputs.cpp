#include "core/store/inputs.h"

#include <fmt/core.h>

#include "core/formats/text.h"
#include "core/store/compression.h"
#include "core/study/provenance.h"

namespace gridsplit {

void saveInputs(const sql::Database& database, RunId id, const std::vector<Input>& inputs) {
    for (int position = 0; position < count(inputs); ++position) {
        const Input& input = inputs[position];
        const std::string& bytes = input.file.bytes;
        const std::string hash = sha256(bytes);
        if (database.number("SELECT count(*) FROM files WHERE sha256 = ?", hash) == 0) {
            database
                .query("INSERT INTO files VALUES (?, ?, ?)", hash, static_cast<std::int64_t>(bytes.size()),
                       sql::Blob{compressed(bytes)})
                .next();
        }
        database
            .query("INSERT INTO inputs VALUES (?, ?, ?, ?, ?, ?)", id, position, roleName(input.role), input.area,
                   asUtf8(input.file.name), hash)
            .next();
    }
}

std::vector<Input> loadInputs(const sql::Database& database, RunId id) {
    sql::Statement rows = database.query(
        "SELECT role, area, name, sha256, zstd FROM inputs LEFT JOIN files USING (sha256) "
        "WHERE run_id = ? ORDER BY position",
        id);
    std::vector<Input> inputs;
    while (rows.next()) {
        Input& input = inputs.emplace_back(Input{roleNamed(rows.text(0)), {rows.text(2), expanded(rows.textView(4))}});
        if (!rows.isNull(1)) {
            input.area = static_cast<int>(rows.integer(1));
        }
        if (sha256(input.file.bytes) != rows.text(3)) {
            database.fail(fmt::format("the copy of {} in run {} is damaged", input.file.name, id));
        }
    }
    return inputs;
}

void removeUnusedFiles(const sql::Database& database) {
    database.execute("DELETE FROM files WHERE sha256 NOT IN (SELECT sha256 FROM inputs)");
}

}  // namespace gridsplit
