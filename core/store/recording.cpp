#include "core/store/recording.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "core/base/wording.h"
#include "core/formats/text.h"
#include "core/monitor/fields.h"
#include "core/store/scan_rows.h"
#include "core/store/snapshot_bytes.h"
#include "core/store/store.h"
#include "core/store/verdicts.h"
#include "core/study/run_fields.h"

namespace gridsplit {
namespace {

constexpr size_t kMostWaiting = 100;
/// Short, since the next scan is waiting too.
constexpr double kPatienceSeconds = 1;

class Recorder {
public:
    explicit Recorder(const Recording& recording) : recording_(recording) {}

    void start(Run& run) {
        run_ = &run;
        run.title = recording_.title;
        run.note = recording_.note;
        flush(run);
    }

    void add(const WatchedScan& scan) {
        waiting_.push_back({scan.result, scan.snapshot});
        for (const AlarmEpisode& episode : scan.episodes) {
            episodes_[episode.number] = episode;
        }
        if (waiting_.size() > kMostWaiting) {
            waiting_.pop_front();
            ++lost_;
        }
        while (episodes_.size() > kMostWaiting * kMostWaiting) {
            episodes_.erase(episodes_.begin());
        }
        flush(*run_);
    }

    void finish(Run& run) {
        flush(run);
        if (lost_ > 0 || !fault_.empty()) {
            run.summary().warnings.push_back(
                fmt::format("{} not saved: {}", counted(lost_ + count(waiting_), "scan is", "scans are"), lastFault_));
            flush(run);
        }
    }

private:
    struct Waiting {
        ScanResult result;
        Snapshot snapshot;
    };

    void flush(Run& run) {
        std::string fault;
        try {
            write(run);
        } catch (const StoreError& error) {
            lastFault_ = fault = error.what();
            database_.reset();
            meters_.clear();
        }
        if (std::exchange(fault_, fault).empty() != fault.empty() && recording_.onFault) {
            recording_.onFault(fault);
        }
    }

    static std::string resultOf(const Run& run, const Verdict& verdict) {
        return writeJsonText([&](Fields& fields) {
            fields.show("study", studyName(run.request.study));
            describeWithoutLists(fields, forWriting(std::get<MonitorResult>(run.result)));
            fields.object("verdict", [&](Fields& item) { describe(item, forWriting(verdict)); });
        });
    }

    void write(Run& run) {
        const Verdict verdict = verdictOf(run);
        const std::string result = resultOf(run, verdict);
        if (run.id == 0) {
            Store store(recording_.store);
            store.setPatience(kPatienceSeconds);
            run.id = store.save(run, result, verdict);
        }
        if (!database_) {
            database_.emplace(recording_.store, false);
            database_->setPatience(kPatienceSeconds);
        }
        const sql::Database& database = *database_;
        const sql::Transaction transaction(database, sql::Transaction::Mode::Write);
        if (database.number("SELECT count(*) FROM runs WHERE id = ?", run.id) == 0) {
            database.fail(fmt::format("run {} has been deleted", run.id));
        }
        for (const Waiting& scan : waiting_) {
            writeScan(database, run, scan);
        }
        for (auto& [number, episode] : episodes_) {
            writeEpisode(database, run, episode);
        }
        const Summary& summary = run.summary();
        database
            .query("UPDATE runs SET status = ?, message = ?, iterations = ?, seconds = ?, objective = ? WHERE id = ?",
                   statusName(summary.status), asUtf8(summary.message), summary.iterations, summary.seconds,
                   run.objective(), run.id)
            .next();
        database.query("UPDATE results SET json = ? WHERE run_id = ?", result, run.id).next();
        saveVerdict(database, run.id, verdict);
        applyRetention(database, run.id);
        transaction.commit();
        waiting_.clear();
        episodes_.clear();
    }

    void writeScan(const sql::Database& database, const Run& run, const Waiting& scan) {
        const ScanResult& result = scan.result;
        database
            .query("INSERT INTO scans VALUES (?, ?, ?, ?, ?)", run.id, result.number, asUtf8(result.time),
                   verdictLevelName(result.verdict.level),
                   writeJsonText([&](Fields& fields) { describe(fields, forWriting(result), *run.network); }))
            .next();
        if (!scan.snapshot.estimate) {
            return;
        }
        if (const EstimateResult& estimate = *scan.snapshot.estimate; !hasMeters(estimate, meters_)) {
            meters_.resize(estimate.readings.size());
            std::ranges::transform(estimate.readings, meters_.begin(), &ReadingEstimate::reading);
            database
                .query("INSERT INTO scan_meters VALUES (?, ?, ?)", run.id, result.number,
                       sql::Blob{packMeters(estimate)})
                .next();
        }
        database
            .query("INSERT INTO scan_states VALUES (?, ?, ?)", run.id, result.number,
                   sql::Blob{packState(scan.snapshot)})
            .next();
    }

    static void writeEpisode(const sql::Database& database, const Run& run, AlarmEpisode& episode) {
        database
            .query(
                "INSERT INTO alarms (run_id, number, kind, text, first_time, last_time, last_scan, active, json) "
                "VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9) "
                "ON CONFLICT DO UPDATE SET text = ?4, last_time = ?6, last_scan = ?7, active = ?8, json = ?9",
                run.id, episode.number, alarmKindName(episode.alarm.kind), asUtf8(episode.alarm.text),
                asUtf8(episode.firstTime), asUtf8(episode.lastTime), episode.lastScan, episode.active ? 1 : 0,
                writeJsonText([&](Fields& fields) { describe(fields, episode, *run.network); }))
            .next();
    }

    const Recording& recording_;
    Run* run_ = nullptr;
    std::optional<sql::Database> database_;
    std::deque<Waiting> waiting_;
    std::map<int, AlarmEpisode> episodes_;  ///< Those that the store has not yet seen as they are now.
    std::vector<Reading> meters_;           ///< The last that were stored.
    int lost_ = 0;
    std::string fault_;
    std::string lastFault_;
};

}  // namespace

Run recordMonitor(Request request, const Recording& recording, const MonitorObserver& observer,
                  const RunControl& control, std::shared_ptr<const Network> network) {
    Recorder recorder(recording);
    MonitorObserver both = observer;
    both.onStart = [&](Run& run) {
        recorder.start(run);
        if (observer.onStart) {
            observer.onStart(run);
        }
    };
    both.onScan = [&](const Run& run, const WatchedScan& scan) {
        recorder.add(scan);
        if (observer.onScan) {
            observer.onScan(run, scan);
        }
    };
    Run run = runMonitor(std::move(request), both, control, std::move(network));
    recorder.finish(run);
    return run;
}

}  // namespace gridsplit
