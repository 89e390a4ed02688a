#include "core/store/inputs.h"

#include <fmt/core.h>
#include <zstd.h>

#include "core/formats/limits.h"
#include "core/formats/text.h"
#include "core/study/provenance.h"

namespace gridsplit {
namespace {

std::string compressed(const std::string& bytes) {
    std::string packed(ZSTD_compressBound(bytes.size()), '\0');
    const size_t size = ZSTD_compress(packed.data(), packed.size(), bytes.data(), bytes.size(), ZSTD_CLEVEL_DEFAULT);
    // With room for the bound, only memory can be short.
    if (ZSTD_isError(size) != 0) {
        throw std::bad_alloc();
    }
    packed.resize(size);
    return packed;
}

/// Whatever goes wrong here shows in the hash.
std::string expanded(const std::string& packed, std::int64_t size) {
    const bool plausible = size >= 0 && static_cast<size_t>(size) <= 4 * kMaxFileBytes;
    std::string bytes(plausible ? size : 0, '\0');
    ZSTD_decompress(bytes.data(), bytes.size(), packed.data(), packed.size());
    return bytes;
}

}  // namespace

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
        "SELECT role, area, name, sha256, bytes, zstd FROM inputs LEFT JOIN files USING (sha256) "
        "WHERE run_id = ? ORDER BY position",
        id);
    std::vector<Input> inputs;
    while (rows.next()) {
        Input& input = inputs.emplace_back(
            Input{roleNamed(rows.text(0)), {rows.text(2), expanded(rows.text(5), rows.integer(4))}});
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
