#include "core/store/store.h"

#include <QDir>
#include <QFileInfo>
#include <QTemporaryDir>
#include <future>
#include <nlohmann/json.hpp>
#include <set>

#ifdef Q_OS_UNIX
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#endif

#include "core/store/sql.h"
#include "core/study/run_fields.h"
#include "core/study/study.h"
#include "tests/study/samples.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;

class StoreTest : public QObject {
    Q_OBJECT

    std::unique_ptr<QTemporaryDir> folder_;
    std::string path_;
    Run run_;

    sql::Database raw() const { return {path_, true}; }
    std::string bytes() const { return readFile(path_).bytes; }
    QString saveError() const {
        Store store(path_);
        store.setPatience(0.05);
        return samples::errorOf<StoreError>([&] { store.save(run_); });
    }
    QString loadError(RunId id) const {
        return samples::errorOf<StoreError>([&] { Store(path_).load(id); });
    }

private slots:
    void initTestCase() { run_ = runStudy(samples::of(StudyKind::Dispatch)); }

    void init() {
        folder_ = std::make_unique<QTemporaryDir>();
        path_ = folder_->filePath("réseau 'runs'.db").toStdString();
    }

    void keepsEveryStudyWhole() {
        Store store(path_ + "/made/on/demand.db");
        for (const Study& study : allStudies()) {
            Run run = runStudy(samples::of(study.kind));
            run.title = "Robert'); DROP TABLE runs;--";
            run.id = store.save(run);
            const Run loaded = store.load(run.id);
            QCOMPARE(toJsonText(loaded), toJsonText(run));
            QCOMPARE(store.resultJson(run.id), toJsonText(run, verdictOf(run), 0));
            QCOMPARE(std::tie(loaded.title, loaded.time, loaded.version), std::tie(run.title, run.time, run.version));
            QCOMPARE(loaded.summary().history.size(), run.summary().history.size());
            QCOMPARE(runStudy(store.request(run.id)).objective(), run.objective());
            QCOMPARE(store.list(1).at(0).study, study.kind);
            QCOMPARE(store.list(1).at(0).verdict, verdictOf(run));
        }
    }

    void keepsAStoppedRunAndItsHistory() {
        Run run = run_;
        run.summary().status = Status::Cancelled;
        run.summary().history = {{1, 0.5, 3, kInfinity, kUnknown, -kInfinity}};
        Store store(path_);
        const Progress record = store.load(store.save(run)).summary().history.at(0);
        QVERIFY(record.primalResidual == 3 && record.dualResidual == kInfinity && std::isnan(record.objective));
        QCOMPARE(store.entry(1).status, Status::Cancelled);
    }

    void holdsEachContentOnceAndCompressed() {
        Store store(path_);
        Run renamed = run_;
        renamed.request.inputs[0].file.name = "copy.m";
        store.save(run_);
        store.save(renamed);
        QCOMPARE(raw().number("SELECT count(*) FROM files WHERE length(zstd) < bytes"), 1);
        store.remove(1);
        QCOMPARE(store.request(2).inputs.at(0).file.name, "copy.m");
        store.remove(2);
        for (const std::string table : {"runs", "files", "inputs", "history", "results", "verdicts"}) {
            QCOMPARE(raw().number("SELECT count(*) FROM " + table), 0);
        }
        QCOMPARE(store.save(run_), 3);
        VERIFY_MENTIONS(loadError(2), "there is no run 2");
    }

    void annotates() {
        Store store(path_);
        store.annotate(store.save(run_), "Évening peak", "two\nlines");
        QCOMPARE(runLabel(store.load(1)), "Run 1: Évening peak");
        QCOMPARE(store.list().at(0).note, "two\nlines");
    }

    void readingMakesNoFile() {
        QVERIFY(Store(path_).list().empty());
        VERIFY_MENTIONS(loadError(1), "there is no run 1");
        QVERIFY(QDir(folder_->path()).isEmpty());
    }

    void writersShareANewStore() {
        std::vector<std::future<RunId>> writers(8);
        for (auto& writer : writers) {
            writer = std::async(std::launch::async, [&] { return Store(path_).save(run_); });
        }
        std::set<RunId> ids;
        for (auto& writer : writers) {
            ids.insert(writer.get());
        }
        QCOMPARE(ids.size(), 8);
        QCOMPARE(Store(path_).list().size(), 8);
    }

    void savesWholeOrNotAtAll() {
        Store(path_).save(run_);
        raw().execute("CREATE TRIGGER last_step BEFORE INSERT ON results BEGIN SELECT raise(FAIL, 'broken'); END");
        const std::string before = bytes();
        VERIFY_MENTIONS(saveError(), "broken");
        QVERIFY(bytes() == before);
    }

    void leavesOtherFilesAlone() {
        raw().execute("CREATE TABLE runs (distance REAL)");
        for (const std::string& content : {bytes(), std::string("x"), std::string("mpc.baseMVA = 100;\n")}) {
            writeFile(path_, content);
            VERIFY_MENTIONS(saveError(), "not a Gridsplit store");
            VERIFY_MENTIONS(loadError(1), "not a Gridsplit store");
            QVERIFY(bytes() == content);
        }
        path_ = folder_->path().toStdString();
        VERIFY_MENTIONS(saveError(), "cannot be opened");
    }

    void leavesANewerStoreAlone() {
        Store(path_).save(run_);
        raw().execute("PRAGMA user_version = 1000");
        const std::string before = bytes();
        VERIFY_MENTIONS(saveError(), "newer Gridsplit");
        VERIFY_MENTIONS(loadError(1), "newer Gridsplit");
        QVERIFY(bytes() == before);
    }

    void waitsForALockAndThenSaysSo() {
        Store(path_).save(run_);
        const sql::Database other = raw();
        other.execute("BEGIN EXCLUSIVE");
        VERIFY_MENTIONS(saveError(), "locked by another program");
        other.execute("COMMIT");
        QCOMPARE(Store(path_).save(run_), 2);
    }

    void noticesDamage() {
        Store(path_).save(run_);
        raw().execute("UPDATE results SET json = '{}'");
        VERIFY_MENTIONS(loadError(1), "run 1 cannot be read");
        raw().execute("UPDATE results SET json = '{'");
        VERIFY_MENTIONS(loadError(1), "result of run 1 is damaged");
        raw().execute("UPDATE files SET zstd = substr(zstd, 1, 40)");
        VERIFY_MENTIONS(loadError(1), "two-buses.m in run 1 is damaged");
    }

    void theTextForAStartIsShortAndStartsAsTheWholeRunDoes() {
        Request request = samples::of(StudyKind::Schedule);
        const auto earlier = std::make_shared<Run>(runStudy(request));
        Store store(path_);
        store.save(*earlier);
        const Json start = Json::parse(store.startJson(1, request));
        QCOMPARE(std::ranges::count_if(start["buses"], [](const Json& bus) { return bus.contains("lmp"); }), 1);
        QVERIFY(!start["branches"][0].contains("flow_mw"));
        const auto resultFrom = [&](Result result) {
            request.start = std::make_shared<Run>(Run{.result = std::move(result)});
            Json json = toJson(runStudy(request));
            json.erase("seconds");
            json.erase("time");
            return json.dump();
        };
        const std::string fromWhole = resultFrom(earlier->result);
        QVERIFY(fromWhole.find("started_from") != std::string::npos);
        QCOMPARE(resultFrom(resultFromJson(start)), fromWhole);

        raw().execute("DELETE FROM starts");
        QCOMPARE(resultFrom(resultFromJson(Json::parse(store.startJson(1, request)))), fromWhole);
        raw().execute("UPDATE results SET json = substr(json, 1, instr(json, 'va_deg') + 10)");
        VERIFY_MENTIONS(samples::errorOf<StoreError>([&] { store.startJson(1, request); }), "run 1 is damaged");
    }

    void readsAReadOnlyStore_data() {
        QTest::addColumn<bool>("migrated");
        QTest::newRow("schema 1") << false;
        QTest::newRow("the present schema") << true;
    }

    void readsAReadOnlyStore() {
#ifdef Q_OS_UNIX
        QFETCH(bool, migrated);
        writeFile(path_, readFile("tests/store/version1.db").bytes);
        if (migrated) {
            Store(path_).save(run_);
        }
        const std::string before = bytes();
        QFile::setPermissions(folder_->path(), QFile::Permissions(0x7755));
        QFile::setPermissions(path_.c_str(), QFile::Permissions(0x4444));
        // Root may write anywhere.
        const uid_t user = geteuid();
        QVERIFY(user != 0 || seteuid(65534) == 0);
        const QString onSaving = saveError();
        const QString onLoading = loadError(1);
        Verdict listed;
        const QString onListing = samples::errorOf([&] { listed = Store(path_).list().back().verdict; });
        QVERIFY(seteuid(user) == 0);
        QCOMPARE(onListing, "");
        QVERIFY(bytes() == before);
        QCOMPARE(listed, verdictOf(Store(path_).load(1)));
        QVERIFY2(onSaving.contains("read-only"), qPrintable(onSaving));
        QCOMPARE(onLoading, "");
#else
        QSKIP("Needs Unix permissions");
#endif
    }

    void survivesAFullDisk() {
#ifdef Q_OS_UNIX
        Store(path_).save(run_);
        const std::string before = bytes();
        Run large = run_;
        large.note.assign(1'000'000, 'x');
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        const rlimit tight{before.size() + 20'000, usual.rlim_max};
        std::signal(SIGXFSZ, SIG_IGN);
        setrlimit(RLIMIT_FSIZE, &tight);
        const QString error = samples::errorOf<StoreError>([&] { Store(path_).save(large); });
        setrlimit(RLIMIT_FSIZE, &usual);
        QVERIFY2(error.contains("full"), qPrintable(error));
        QCOMPARE(Store(path_).list().size(), 1);
        QVERIFY(bytes() == before);
#else
        QSKIP("Needs a limit on the size of files");
#endif
    }

    void findsItsPlace() {
        qputenv("GRIDSPLIT_STORE", "chosen.db");
        QCOMPARE(Store::defaultPath(), "chosen.db");
        qunsetenv("GRIDSPLIT_STORE");
        const QFileInfo usual(Store::defaultPath().c_str());
        QCOMPARE(usual.dir().dirName() + "/" + usual.fileName(), "gridsplit/runs.db");
    }

    /// Version 0.1.0 wrote this file. It is never made again: later versions must go on reading it.
    void opensAStoreOfVersion1() {
        writeFile(path_, readFile("tests/store/version1.db").bytes);
        Store store(path_);
        QCOMPARE(store.list().size(), 6);
        for (const RunEntry& entry : store.list()) {
            const Run run = store.load(entry.id);
            QVERIFY(!findingsOf(run).verdict.empty());
            const Run again = runStudy(run.request);
            QCOMPARE(again.summary().status, entry.status);
            QVERIFY(entry.status != Status::Solved || near(again.objective(), run.objective(), relative(1e-4)));
        }
        QCOMPARE(store.load(1).title, "Evening peak");
        QVERIFY(near(store.load(1).objective(), 1400, relative(1e-4)) && store.load(1).acCheck);
        QCOMPARE(raw().number("SELECT round(p_mw) FROM dispatch_generators WHERE run_id = 1 AND position = 1"), 80);
        QCOMPARE(store.save(run_), 7);
    }

    void migrationGivesEachRunAVerdictAndLeavesItsResult() {
        writeFile(path_, readFile("tests/store/version1.db").bytes);
        const std::string lengths = "SELECT sum(length(json)) FROM results";
        const std::int64_t before = raw().number(lengths);
        Store store(path_);
        for (const RunEntry& entry : store.list()) {
            QCOMPARE(entry.verdict, verdictOf(store.load(entry.id)));
            QCOMPARE(Json::parse(store.resultJson(entry.id))["verdict"]["text"].get<std::string>(), entry.verdict.text);
        }
        // That version's AC check let a unit give any Mvar.
        VERIFY_MENTIONS(store.entry(1).verdict.notChecked.at(0).c_str(), "reactive limits");
        QVERIFY(store.entry(1).verdict.level != Verdict::Level::Ok);
        QCOMPARE(raw().number("PRAGMA user_version"), 3);
        QCOMPARE(raw().number("SELECT count(*) FROM verdicts"), 6);
        QCOMPARE(raw().number(lengths), before);
    }

    /// Like the file of version 1, this one is never made again. Its runs have changes, a state and each verdict.
    void opensAStoreOfVersion2() {
        writeFile(path_, readFile("tests/store/version2.db").bytes);
        Store store(path_);
        std::set<Verdict::Level> levels;
        for (const RunEntry& entry : store.list()) {
            const Run run = store.load(entry.id);
            levels.insert(entry.verdict.level);
            QCOMPARE(verdictOf(run).level, entry.verdict.level);
            QVERIFY(near(runStudy(run.request).objective(), entry.objective, relative(1e-4)));
        }
        QCOMPARE(levels.size(), 3);
    }

    void aDamagedRunOfVersion1DoesNotHideTheOthers() {
        writeFile(path_, readFile("tests/store/version1.db").bytes);
        raw().execute("UPDATE results SET json = '{' WHERE run_id = 1");
        const std::vector<RunEntry> entries = Store(path_).list();
        QCOMPARE(entries.size(), 6);
        QCOMPARE(entries.back().verdict.level, Verdict::Level::Incomplete);
        VERIFY_MENTIONS(entries.back().verdict.text.c_str(), "damaged");
    }
};

QTEST_APPLESS_MAIN(StoreTest)
#include "store_test.moc"
