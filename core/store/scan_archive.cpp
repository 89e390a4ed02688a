#include "core/store/scan_archive.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/base/clock.h"
#include "core/formats/text.h"
#include "core/monitor/fields.h"
#include "core/monitor/metered_grid.h"
#include "core/store/scan_rows.h"
#include "core/store/snapshot_bytes.h"

namespace gridsplit {

class ScanArchive::Reader {
public:
    Reader(std::string store, RunId run, std::shared_ptr<const Network> network)
        : store_(std::move(store)), run_(run), network_(std::move(network)) {}

    RunId run() const { return run_; }

    const sql::Database& database() {
        if (!database_) {
            if (Store(store_).entry(run_).study != StudyKind::Monitor) {
                throw StoreError(store_, 0, fmt::format("run {} is not a monitor", run_));
            }
            constexpr double kPatienceSeconds = 10;
            database_.emplace(store_, false).setPatience(kPatienceSeconds);
        }
        return *database_;
    }

    template <class Record>
    Record parse(std::string_view json) {
        Record record;
        guarded([&] { readJsonText(json, [&](Fields& fields) { describe(fields, record, Network()); }); });
        return record;
    }

    std::string jsonOfScan(int number) {
        sql::Statement row = database().query("SELECT json FROM scans WHERE run_id = ? AND number = ?", run_, number);
        if (!row.next()) {
            sql::Statement kept = database().query("SELECT min(number), max(number) FROM scans WHERE run_id = ?", run_);
            kept.next();
            database().fail(kept.isNull(0) ? fmt::format("run {} keeps no scan", run_)
                                           : fmt::format("run {} keeps the scans from {} to {}; choose one of them",
                                                         run_, kept.integer(0), kept.integer(1)));
        }
        return row.text(0);
    }

    Snapshot snapshot(int number) {
        if (!network_) {
            guarded([&] { network_ = readNetwork(Store(store_).request(run_)); });
        }
        Snapshot snapshot{network_};
        std::string state;
        if (sql::Statement row =
                database().query("SELECT zstd FROM scan_states WHERE run_id = ? AND number = ?", run_, number);
            row.next()) {
            state = row.text(0);
        }
        if (!state.empty()) {
            guarded([&] { snapshot = unpackState(state, metersOf(number), network_); });
            network_ = snapshot.network;
        }
        return snapshot;
    }

private:
    template <class Work>
    void guarded(const Work& work) {
        try {
            work();
        } catch (const StoreError&) {
            throw;
        } catch (const InputError& error) {
            throw StoreError(store_, 0, fmt::format("run {} cannot be read: {}", run_, error.what()));
        }
    }

    const std::vector<Reading>& metersOf(int number) {
        const std::int64_t first = database().number(
            "SELECT max(first_scan) FROM scan_meters WHERE run_id = ? AND first_scan <= ?", run_, number);
        if (first != metersSince_) {
            sql::Statement row =
                database().query("SELECT zstd FROM scan_meters WHERE run_id = ? AND first_scan = ?", run_, first);
            meters_ = unpackMeters(row.next() ? row.textView(0) : "", *network_);
            metersSince_ = first;
        }
        return meters_;
    }

    std::string store_;
    RunId run_;
    std::shared_ptr<const Network> network_;  ///< With the topology of the last snapshot.
    std::optional<sql::Database> database_;
    std::vector<Reading> meters_;
    std::int64_t metersSince_ = -1;
};

ScanArchive::ScanArchive(std::string store, RunId run, std::shared_ptr<const Network> network)
    : reader_(std::make_unique<Reader>(std::move(store), run, std::move(network))) {}
ScanArchive::ScanArchive(ScanArchive&&) noexcept = default;
ScanArchive& ScanArchive::operator=(ScanArchive&&) noexcept = default;
ScanArchive::~ScanArchive() = default;

ScanResult ScanArchive::scan(int number) {
    return reader_->parse<ScanResult>(reader_->jsonOfScan(number));
}

Snapshot ScanArchive::snapshot(int number) {
    reader_->jsonOfScan(number);
    Snapshot snapshot = reader_->snapshot(number);
    if (snapshot.hasState()) {
        auto estimate = std::make_shared<EstimateResult>(*snapshot.estimate);
        const monitoring::MeteredGrid grid(snapshot.network);
        const monitoring::Phasors voltages = monitoring::phasorsOf(*estimate);
        for (ReadingEstimate& entry : estimate->readings) {
            entry.estimated = entry.used && !entry.flagged ? grid.valueOf(entry.reading, voltages) : entry.estimated;
        }
        snapshot.estimate = std::move(estimate);
    }
    return snapshot;
}

std::vector<TrendPoint> ScanArchive::trend(const TrendedValue& value, int mostPoints) {
    std::vector<int> numbers;
    for (sql::Statement rows =
             reader_->database().query("SELECT number FROM scans WHERE run_id = ? ORDER BY number", reader_->run());
         rows.next();) {
        numbers.push_back(static_cast<int>(rows.integer(0)));
    }
    const int stride = std::max(1, (count(numbers) + mostPoints - 1) / std::max(mostPoints, 1));
    std::vector<TrendPoint> points;
    for (int place = (count(numbers) - 1) % stride; place >= 0 && place < count(numbers); place += stride) {
        points.push_back({numbers[place], valueIn(reader_->snapshot(numbers[place]), value)});
    }
    return points;
}

std::vector<AlarmEpisode> ScanArchive::episodes() {
    std::vector<AlarmEpisode> all;
    for (sql::Statement rows = reader_->database().query(
             fmt::format("SELECT {} FROM alarms WHERE run_id = ? ORDER BY number", kEpisodeJson), reader_->run());
         rows.next();) {
        all.push_back(reader_->parse<AlarmEpisode>(rows.textView(0)));
    }
    return all;
}

std::string ScanArchive::acknowledge(std::span<const int> episodes, const std::string& note) {
    const sql::Database& database = reader_->database();
    const sql::Transaction transaction(database, sql::Transaction::Mode::Write);
    std::string now = localTimeNow();
    for (const int number : episodes) {
        if (database.number("SELECT count(*) FROM alarms WHERE run_id = ? AND number = ?", reader_->run(), number) ==
            0) {
            database.fail(fmt::format("run {} keeps no alarm {}", reader_->run(), number));
        }
        database
            .query("UPDATE alarms SET acknowledged = ?, note = ? WHERE run_id = ? AND number = ? AND acknowledged = ''",
                   now, asUtf8(note), reader_->run(), number)
            .next();
    }
    transaction.commit();
    return now;
}

}  // namespace gridsplit
