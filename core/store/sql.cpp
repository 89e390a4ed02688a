#include "core/store/sql.h"

#include <sqlite3.h>

#include <system_error>

#include "core/base/system_fault.h"
#include "core/formats/files.h"
#include "core/store/store.h"

namespace gridsplit::sql {
namespace {

std::string causeOf(int code, sqlite3* connection) {
    const int systemError = sqlite3_system_errno(connection);
    const std::string detail = systemError != 0 ? ": " + std::generic_category().message(systemError) : "";
    switch (code) {
        case SQLITE_BUSY:
        case SQLITE_LOCKED:
            return "the store is locked by another program; try again when that has finished with it";
        case SQLITE_FULL:
            return "the disk that holds the store is full";
        case SQLITE_READONLY:
        case SQLITE_PERM:
            return "the store or its folder is read-only";
        case SQLITE_NOTADB:
            return "this is not a Gridsplit store";
        case SQLITE_CORRUPT:
            return "the store is damaged";
        case SQLITE_CANTOPEN:
            return "the store cannot be opened; check that it is a file in a folder that you may write to";
        case SQLITE_IOERR:
            return "the store cannot be read or written; its disk may be full or failing" + detail;
        case SQLITE_TOOBIG:
            return "the run is too large for the store";
        default:
            return std::string("the store failed: ") + sqlite3_errmsg(connection);
    }
}

}  // namespace

Statement::Statement(const Database& database, std::string_view sql)
    : database_(&database), statement_(nullptr, sqlite3_finalize) {
    sqlite3_stmt* prepared = nullptr;
    database.check(sqlite3_prepare_v2(database.handle(), sql.data(), static_cast<int>(sql.size()), &prepared, nullptr));
    statement_.reset(prepared);
}

void Statement::reset() {
    sqlite3_reset(statement_.get());
}

bool Statement::next() {
    const int code = sqlite3_step(statement_.get());
    database_->check(code);
    return code == SQLITE_ROW;
}

void Statement::bind(int place, std::int64_t value) {
    database_->check(sqlite3_bind_int64(statement_.get(), place, value));
}

void Statement::bind(int place, std::optional<int> value) {
    if (value) {
        bind(place, *value);
    } else {
        database_->check(sqlite3_bind_null(statement_.get(), place));
    }
}

void Statement::bind(int place, double value) {
    database_->check(sqlite3_bind_double(statement_.get(), place, value));
}

// NOLINTBEGIN(performance-no-int-to-ptr): SQLITE_TRANSIENT is a cast of -1.
void Statement::bind(int place, std::string_view value) {
    const char* text = value.empty() ? "" : value.data();
    database_->check(sqlite3_bind_text64(statement_.get(), place, text, value.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Statement::bind(int place, Blob value) {
    database_->check(
        sqlite3_bind_blob64(statement_.get(), place, value.bytes.data(), value.bytes.size(), SQLITE_TRANSIENT));
}
// NOLINTEND(performance-no-int-to-ptr)

bool Statement::isNull(int column) const {
    return sqlite3_column_type(statement_.get(), column) == SQLITE_NULL;
}

std::int64_t Statement::integer(int column) const {
    return sqlite3_column_int64(statement_.get(), column);
}

double Statement::real(int column) const {
    return isNull(column) ? kUnknown : sqlite3_column_double(statement_.get(), column);
}

std::string_view Statement::textView(int column) const {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_.get(), column));
    return bytes == nullptr ? "" : std::string_view(bytes, sqlite3_column_bytes(statement_.get(), column));
}

Database::Database(std::string path, bool create) : path_(std::move(path)), connection_(nullptr, sqlite3_close_v2) {
    // SQLite gives other meanings to names such as ":memory:" and "file:...".
    const std::string file = utf8FromPath(std::filesystem::path(".") / pathFromUtf8(path_));
    sqlite3* opened = nullptr;
    const int code =
        sqlite3_open_v2(file.c_str(), &opened, SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0), nullptr);
    connection_.reset(opened);
    check(code);
    execute("PRAGMA foreign_keys = ON");
}

void Database::setPatience(double seconds) {
    sqlite3_busy_timeout(handle(), static_cast<int>(1000 * seconds));
}

void Database::execute(const std::string& sql) const {
    check(sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr));
}

void Database::check(int code) const {
    if (code == SQLITE_FULL || code == SQLITE_IOERR || code == SQLITE_NOMEM || code == SQLITE_BUSY) {
        throw SystemFaultAs<StoreError>(path_, 0, causeOf(code, handle()));
    }
    if (code != SQLITE_OK && code != SQLITE_ROW && code != SQLITE_DONE) {
        fail(causeOf(code, handle()));
    }
}

void Database::fail(const std::string& cause) const {
    throw StoreError(path_, 0, cause);
}

// A writer takes its lock at once: two readers that both went on to write would block each other for good.
Transaction::Transaction(const Database& database, Mode mode) : database_(database) {
    database.execute(mode == Mode::Write ? "BEGIN IMMEDIATE" : "BEGIN");
}

Transaction::~Transaction() {
    if (sqlite3_get_autocommit(database_.handle()) == 0) {
        sqlite3_exec(database_.handle(), "ROLLBACK", nullptr, nullptr, nullptr);
    }
}

}  // namespace gridsplit::sql
