#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/study/run.h"

namespace gridsplit {

namespace sql {
class Database;
}

/// The store could not do what was asked, and is as it was. The text names the file and the cause.
class StoreError : public InputError {
public:
    using InputError::InputError;
};

/// A line of the history, read without touching the run's inputs or result. Only a run that was stored without a
/// verdict is opened, once, to give it one.
struct RunEntry {
    RunId id = 0;
    std::string time;  ///< As in Run.
    StudyKind study = StudyKind::Dispatch;
    std::string caseName;
    std::string method;
    Status status = Status::Solved;
    int iterations = 0;
    double seconds = 0;
    double objective = kUnknown;
    std::string title;
    std::string note;
    std::string version;
    Verdict verdict;
};

/// The runs in one SQLite file, which any number of programs may use at once. Each change is made whole or not at all.
/// An object is for one thread at a time, and cheap to make. Every failure is a StoreError.
class Store {
public:
    /// The file named by GRIDSPLIT_STORE if that is set, else gridsplit/runs.db in the user's data folder.
    static std::string defaultPath();

    /// Touches nothing yet. A file that does not exist lists as empty, and is made with its folder by the first save.
    explicit Store(std::string path = defaultPath());
    Store(Store&&) noexcept;
    Store& operator=(Store&&) noexcept;
    ~Store();

    const std::string& path() const { return path_; }
    /// How long to wait for another program's lock.
    void setPatience(double seconds) { patienceSeconds_ = seconds; }

    /// Adds the run, whatever its status and id, and returns its new id.
    RunId save(const Run& run);
    /// The same, for a caller that holds the text of toJson(run), without a `run_id`, already.
    RunId save(const Run& run, std::string_view json);
    /// The same, for one that holds verdictOf(run) too.
    RunId save(const Run& run, std::string_view json, const Verdict& verdict);

    /// Newest first; all of them unless `limit` is positive.
    std::vector<RunEntry> list(int limit = 0);
    RunEntry entry(RunId id);
    Run load(RunId id);
    /// What load(id).request would be, to run it again.
    Request request(RunId id);
    /// The JSON text as it was saved, with a `verdict` if it had none.
    std::string resultJson(RunId id);
    /// As much of that text as `request` needs to start from the run, which is far quicker to parse.
    std::string startJson(RunId id, const Request& request);

    void annotate(RunId id, const std::string& title, const std::string& note);
    /// Also removes the files that no other run has.
    void remove(RunId id);

private:
    /// Null for a store that does not exist yet, unless it is to be created.
    const sql::Database* open(bool create);
    /// Of a run that was stored without one. It is kept if the store can be written.
    Verdict lateVerdict(const RunEntry& entry);

    std::string path_;
    double patienceSeconds_ = 10;
    std::unique_ptr<sql::Database> database_;
};

}  // namespace gridsplit
