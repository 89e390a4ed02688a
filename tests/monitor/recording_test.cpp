#include <QTemporaryDir>

#include "core/monitor/shift.h"
#include "core/store/recording.h"
#include "core/store/scan_archive.h"
#include "tests/monitor/streams.h"
#include "tests/study/samples.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;
using samples::errorOf;

class RecordingTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    std::string path() const { return folder_.filePath(QTest::currentTestFunction()).toStdString(); }

private slots:
    /// Another connection finds it there while the monitor runs, as it would after a kill.
    void eachScanIsStoredBeforeItIsTold() {
        const TrendedValue flow{TrendedValue::Kind::FlowMw, 4};
        std::vector<double> told;
        std::vector<double> stored;
        const Run run = recordMonitor(
            demoStream(6, "trip,3,4,103,201,1"), {path()}, {.onScan = [&](const Run& running, const WatchedScan& scan) {
                told.push_back(valueIn(scan.snapshot, flow));
                stored.push_back(valueIn(ScanArchive(path(), running.id).snapshot(scan.result.number), flow));
            }});
        QCOMPARE(told.size(), 6);
        QVERIFY(near(stored, told, 0.01));
        ScanArchive archive(path(), run.id);
        VERIFY_NEAR(archive.trend(flow).at(5).value, told[5], 0.01);
        const int tripped = episodesOf(run, AlarmKind::Topology).at(0).alarm.branches.at(0);
        QVERIFY(!archive.snapshot(3).network->branches[tripped].inService);
        QVERIFY(archive.snapshot(5).network->branches[tripped].inService);
        QCOMPARE(verdictOf(Store(path()).load(run.id)).text, verdictOf(run).text);
    }

    void onlyTheNewestScansAreKeptButAllAreCounted() {
        Request request = demoStream(12, "meter,2,2,227,,,30");
        request.monitor.keepScans = 4;
        const Run run = Store(path()).load(recordMonitor(request, {path()}, {}).id);
        QCOMPARE(resultOf(run).scans.size(), 4);
        QCOMPARE(resultOf(run).scans.front().number, 9);
        VERIFY_MENTIONS(verdictOf(run).text.c_str(), "1 of 12 scans");
        VERIFY_MENTIONS(errorOf<StoreError>([&] { ScanArchive(path(), run.id).snapshot(8); }), "from 9 to 12");
    }

    void anAcknowledgementOutlastsTheScansThatFollow() {
        const Run run = recordMonitor(
            demoStream(6, "meter,2,5,227,,,30"), {path()}, {.onScan = [&](const Run& running, const WatchedScan& scan) {
                if (scan.result.number == 3) {
                    ScanArchive(path(), running.id).acknowledge(std::vector{1}, "'; DROP TABLE alarms");
                }
            }});
        const AlarmEpisode episode = resultOf(Store(path()).load(run.id)).episodes.at(0);
        QCOMPARE(episode.lastScan, 5);
        QCOMPARE(episode.note, "'; DROP TABLE alarms");
        QVERIFY(!episode.acknowledged.empty());
    }

    /// Scans are five minutes apart, from midnight.
    void aShiftHasTheAlarmsOfItsSpan() {
        const MonitorResult day = resultOf(runStudy(demoStream(24, "meter,2,3,227,,,30\nmeter,14,15,330,,,30")));
        const MonitorResult shift = shiftOf(day, {"01:00", "01:30"});
        QCOMPARE(shift.scans.size(), 7);
        QCOMPARE(shift.episodes.size(), 1);
        QCOMPARE(shift.episodes[0].firstScan, 14);
        QVERIFY(shiftOf(day, {"00:20", "00:50"}).episodes.empty());
        VERIFY_MENTIONS(errorOf([&] { shiftOf(day, {"noon", ""}); }), "noon");
    }

    /// The file is never made again. Run 1 is a monitor with an acknowledged alarm, and run 2 a secure schedule with a
    /// planned outage, an interface and a margin.
    void opensAStoreOfVersion3() {
        writeFile(path(), readFile("tests/store/version3.db").bytes);
        Store store(path());
        const Run monitor = store.load(1);
        QCOMPARE(resultOf(monitor).scans.size(), 4);
        QCOMPARE(resultOf(monitor).episodes.at(0).note, "Crew called");
        ScanArchive archive(path(), 1);
        const Snapshot scan = archive.snapshot(4);
        VERIFY_NEAR(valueIn(scan, {TrendedValue::Kind::InjectionMw, 1}), -70, 3);
        QCOMPARE(scan.estimate->readings.size(), 14);
        const Run schedule = store.load(2);
        QCOMPARE(std::get<ScheduleResult>(schedule.result).plannedOutages.size(), 1);
        // 50 MW over the interface, then 30 MW from the derated unit, at 10 $/MWh; the rest at 30.
        VERIFY_NEAR(schedule.objective(), 80 * 10 + 150 * 30, relative(1e-3));
        VERIFY_NEAR(runStudy(schedule.request).objective(), schedule.objective(), relative(1e-3));
    }
};

QTEST_APPLESS_MAIN(RecordingTest)
#include "recording_test.moc"
