#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_stmt;

namespace gridsplit::sql {

class Database;

struct Blob {
    std::string_view bytes;
};

/// A prepared statement. Users' text enters a query only as a bound value.
class Statement {
public:
    Statement(const Database& database, std::string_view sql);

    /// Starts the statement anew with these values, which it copies.
    template <class... Values>
    Statement& with(const Values&... values) {
        reset();
        [[maybe_unused]] int place = 0;
        (bind(++place, values), ...);
        return *this;
    }
    /// Runs to the next row; false when there is none.
    bool next();

    bool isNull(int column) const;
    std::int64_t integer(int column) const;
    /// NaN for NULL, as NaN is stored.
    double real(int column) const;
    /// Of a text or a blob.
    std::string text(int column) const { return std::string(textView(column)); }
    /// Lasts until the next row.
    std::string_view textView(int column) const;

private:
    void reset();
    void bind(int place, std::int64_t value);
    void bind(int place, int value) { bind(place, std::int64_t{value}); }
    void bind(int place, std::optional<int> value);
    void bind(int place, double value);
    void bind(int place, std::string_view value);
    void bind(int place, Blob value);

    const Database* database_;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
};

/// A connection, whose failures are StoreErrors in words that a user can act on.
class Database {
public:
    Database(std::string path, bool create);

    void setPatience(double seconds);
    void execute(const std::string& sql) const;
    template <class... Values>
    Statement query(std::string_view sql, const Values&... values) const {
        Statement statement(*this, sql);
        statement.with(values...);
        return statement;
    }
    /// The first column of the first row, or 0 without one.
    template <class... Values>
    std::int64_t number(std::string_view sql, const Values&... values) const {
        Statement statement = query(sql, values...);
        return statement.next() ? statement.integer(0) : 0;
    }

    sqlite3* handle() const { return connection_.get(); }
    /// Throws unless `code` tells of success.
    void check(int code) const;
    [[noreturn]] void fail(const std::string& cause) const;

private:
    std::string path_;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

/// Rolls back unless committed.
class Transaction {
public:
    enum class Mode { Read, Write };
    Transaction(const Database& database, Mode mode);
    Transaction(const Transaction&) = delete;
    Transaction& operator=(const Transaction&) = delete;
    ~Transaction();

    void commit() const { database_.execute("COMMIT"); }

private:
    const Database& database_;
};

}  // namespace gridsplit::sql
