#include "core/store/store.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "core/formats/files.h"
#include "core/formats/text.h"
#include "core/store/inputs.h"
#include "core/store/scan_rows.h"
#include "core/store/schema.h"
#include "core/store/start_text.h"
#include "core/store/verdicts.h"
#include "core/study/run_fields.h"

namespace gridsplit {
namespace {

using sql::Database;
using sql::Statement;
using sql::Transaction;

/// A transaction on a store that holds the run.
class RunAccess {
public:
    RunAccess(const Database* store, const std::string& path, RunId id, Transaction::Mode mode) : database_(store) {
        if (store != nullptr) {
            transaction_ = std::make_unique<Transaction>(*store, mode);
        }
        if (store == nullptr || store->number("SELECT count(*) FROM runs WHERE id = ?", id) == 0) {
            throw StoreError(path, 0, fmt::format("there is no run {}", id));
        }
    }

    const Database& database() const { return *database_; }
    void commit() const { transaction_->commit(); }

private:
    const Database* database_;
    std::unique_ptr<Transaction> transaction_;
};

/// Whatever `read` cannot make sense of is a fault of the store.
template <class Read>
auto readingRun(const std::string& path, RunId id, const Read& read) {
    const auto failure = [&](const std::exception& error) {
        return StoreError(path, 0, fmt::format("run {} cannot be read: {}", id, error.what()));
    };
    try {
        return read();
    } catch (const StoreError&) {
        throw;
    } catch (const InputError& error) {
        throw failure(error);
    } catch (const Json::exception& error) {
        throw failure(error);
    }
}

const std::string kSelectEntries =
    "SELECT id, time, study, case_name, method, status, iterations, seconds, objective, title, note, version, "
    "level, text, not_checked FROM runs LEFT JOIN verdicts ON run_id = id ";

/// The verdict has no text where the store holds none.
RunEntry entryIn(const Statement& row, const std::string& path) {
    return readingRun(path, row.integer(0), [&] {
        return RunEntry{row.integer(0),
                        row.text(1),
                        studyNamed(row.text(2)),
                        row.text(3),
                        row.text(4),
                        statusNamed(row.text(5)),
                        static_cast<int>(row.integer(6)),
                        row.real(7),
                        row.real(8),
                        row.text(9),
                        row.text(10),
                        row.text(11),
                        verdictIn(row, 12).value_or(Verdict())};
    });
}

RunEntry loadEntry(const Database& database, const std::string& path, RunId id) {
    Statement row = database.query(kSelectEntries + "WHERE id = ?", id);
    row.next();
    return entryIn(row, path);
}

void saveHistory(const Database& database, RunId id, const std::vector<Progress>& history) {
    Statement insert(database, "INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?)");
    for (int position = 0; position < count(history); ++position) {
        const Progress& record = history[position];
        insert
            .with(id, position, record.iteration, record.seconds, record.primalResidual, record.dualResidual,
                  record.objective, record.lowerBound)
            .next();
    }
}

std::vector<Progress> loadHistory(const Database& database, RunId id) {
    Statement rows = database.query(
        "SELECT iteration, seconds, primal_residual, dual_residual, objective, lower_bound FROM history "
        "WHERE run_id = ? ORDER BY position",
        id);
    std::vector<Progress> history;
    while (rows.next()) {
        history.push_back(
            {static_cast<int>(rows.integer(0)), rows.real(1), rows.real(2), rows.real(3), rows.real(4), rows.real(5)});
    }
    return history;
}

Request loadRequest(const Database& database, RunId id) {
    Statement row = database.query("SELECT study, options FROM runs WHERE id = ?", id);
    row.next();
    Request request{studyNamed(row.text(0)), loadInputs(database, id)};
    applyOptions(Json::parse(row.text(1)), request);
    return request;
}

std::string loadResult(const Database& database, RunId id) {
    Statement row = database.query("SELECT json FROM results WHERE run_id = ? AND json_valid(json)", id);
    if (!row.next()) {
        database.fail(fmt::format("the result of run {} is damaged", id));
    }
    return withScans(database, id, row.text(0));
}

}  // namespace

Store::Store(std::string path) : path_(std::move(path)) {}
Store::Store(Store&&) noexcept = default;
Store& Store::operator=(Store&&) noexcept = default;
Store::~Store() = default;

const Database* Store::open(bool create) {
    if (!database_) {
        if (path_.empty()) {
            throw StoreError("the store's path is empty");
        }
        const std::filesystem::path file = pathFromUtf8(path_);
        std::error_code error;
        if (!create && !std::filesystem::exists(file, error) && !error) {
            return nullptr;
        }
        // SQLite takes a file of one byte for an empty database, and would overwrite it.
        if (std::filesystem::file_size(file, error) == 1) {
            throw StoreError(path_, 0, "this is not a Gridsplit store");
        }
        if (create && file.has_parent_path() && !std::filesystem::create_directories(file.parent_path(), error) &&
            error) {
            throw StoreError(path_, 0, "the store's folder cannot be made: " + error.message());
        }
        database_ = std::make_unique<Database>(path_, create);
    }
    database_->setPatience(patienceSeconds_);
    if (!create && schemaVersionOf(*database_) == 0) {
        return nullptr;
    }
    create ? migrate(*database_) : migrateIfWritable(*database_);
    return database_.get();
}

RunId Store::save(const Run& run) {
    const JudgedRun judged = judgeAndWrite(run);
    return save(run, judged.json, judged.verdict);
}

RunId Store::save(const Run& run, std::string_view json) {
    return save(run, json, verdictOf(run));
}

RunId Store::save(const Run& run, std::string_view json, const Verdict& verdict) {
    const std::optional<std::string> start = startText(run);
    const Database& database = *open(true);
    const Summary& summary = run.summary();
    const Transaction transaction(database, Transaction::Mode::Write);
    database
        .query(
            "INSERT INTO runs (time, study, case_name, method, status, message, iterations, seconds, objective, "
            "primal_residual, dual_residual, options, version, title, note) "
            "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            run.time, studyName(run.request.study), asUtf8(caseName(run.request)), summary.method,
            statusName(summary.status), asUtf8(summary.message), summary.iterations, summary.seconds, run.objective(),
            summary.primalResidual, summary.dualResidual, jsonText(optionsToJson(run.request)), run.version,
            asUtf8(run.title), asUtf8(run.note))
        .next();
    const RunId id = database.number("SELECT last_insert_rowid()");
    saveInputs(database, id, run.request.inputs);
    saveHistory(database, id, summary.history);
    saveVerdict(database, id, verdict);
    if (start) {
        database.query("INSERT INTO starts VALUES (?, ?)", id, *start).next();
    }
    database.query("INSERT INTO results VALUES (?, ?)", id, json).next();
    transaction.commit();
    return id;
}

std::vector<RunEntry> Store::list(int limit) {
    const Database* database = open(false);
    if (database == nullptr) {
        return {};
    }
    Statement rows = database->query(kSelectEntries + "ORDER BY id DESC LIMIT ?", limit > 0 ? limit : -1);
    std::vector<RunEntry> entries;
    while (rows.next()) {
        entries.push_back(entryIn(rows, path_));
    }
    for (RunEntry& entry : entries) {
        if (entry.verdict.text.empty()) {
            entry.verdict = lateVerdict(entry);
        }
    }
    return entries;
}

RunEntry Store::entry(RunId id) {
    const RunAccess access(open(false), path_, id, Transaction::Mode::Read);
    RunEntry entry = loadEntry(access.database(), path_, id);
    access.commit();
    if (entry.verdict.text.empty()) {
        entry.verdict = lateVerdict(entry);
    }
    return entry;
}

Verdict Store::lateVerdict(const RunEntry& entry) {
    std::optional<Verdict> verdict;
    try {
        verdict = verdictOf(load(entry.id));
        saveVerdict(*database_, entry.id, *verdict);
        return *verdict;
    } catch (const StoreError& error) {
        // Neither a store that is read-only nor one damaged run may hide the history.
        const auto level = entry.status == Status::Solved ? Verdict::Level::Incomplete : Verdict::Level::Alarm;
        return verdict.value_or(Verdict{level, "Not judged: " + error.cause(), {"the stored result"}});
    }
}

Run Store::load(RunId id) {
    return readingRun(path_, id, [&] {
        const RunAccess access(open(false), path_, id, Transaction::Mode::Read);
        const RunEntry entry = loadEntry(access.database(), path_, id);
        Request request = loadRequest(access.database(), id);
        std::vector<Progress> history = loadHistory(access.database(), id);
        const std::string result = loadResult(access.database(), id);
        // Parsing need hold up no writer.
        access.commit();
        Run run = restoreRun(std::move(request), Json::parse(result));
        run.id = id;
        run.title = entry.title;
        run.note = entry.note;
        run.version = entry.version;
        run.time = entry.time;
        run.summary().history = std::move(history);
        return run;
    });
}

Request Store::request(RunId id) {
    const RunAccess access(open(false), path_, id, Transaction::Mode::Read);
    return readingRun(path_, id, [&] { return loadRequest(access.database(), id); });
}

std::string Store::resultJson(RunId id) {
    const std::string verdict = toJsonText(entry(id).verdict);
    const RunAccess access(open(false), path_, id, Transaction::Mode::Read);
    Statement row = access.database().query("SELECT json_insert(?, '$.verdict', json(?))",
                                            loadResult(access.database(), id), verdict);
    row.next();
    return row.text(0);
}

std::string Store::startJson(RunId id, const Request& /*request*/) {
    const RunAccess access(open(false), path_, id, Transaction::Mode::Read);
    Statement row = access.database().query("SELECT json FROM starts WHERE run_id = ? AND json_valid(json)", id);
    return row.next() ? row.text(0) : loadResult(access.database(), id);
}

void Store::annotate(RunId id, const std::string& title, const std::string& note) {
    const RunAccess access(open(false), path_, id, Transaction::Mode::Write);
    access.database().query("UPDATE runs SET title = ?, note = ? WHERE id = ?", asUtf8(title), asUtf8(note), id).next();
    access.commit();
}

void Store::remove(RunId id) {
    const RunAccess access(open(false), path_, id, Transaction::Mode::Write);
    access.database().query("DELETE FROM runs WHERE id = ?", id).next();
    removeUnusedFiles(access.database());
    access.commit();
}

}  // namespace gridsplit
