#include "core/feeds/simulated_feed.h"
#include "core/monitor/alarm_log.h"
#include "core/study/chain.h"
#include "tests/monitor/streams.h"
#include "tests/study/samples.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;
using Level = Verdict::Level;

namespace {

/// Passes on another feed's scans, after `change` has seen each with its number.
class TamperedFeed : public Feed {
public:
    TamperedFeed(std::unique_ptr<Feed> feed, std::function<void(int, FeedScan&)> change, bool isLive)
        : feed_(std::move(feed)), change_(std::move(change)), isLive_(isLive) {}

    std::optional<FeedScan> next(std::stop_token stop) override {
        std::optional<FeedScan> scan = feed_->next(stop);
        if (scan) {
            change_(++number_, *scan);
        }
        return scan;
    }
    bool isLive() const override { return isLive_; }

private:
    std::unique_ptr<Feed> feed_;
    std::function<void(int, FeedScan&)> change_;
    bool isLive_;
    int number_ = 0;
};

Run tampered(const Request& request, const std::function<void(int, FeedScan&)>& change, bool isLive = false) {
    Run run{request, readNetwork(request)};
    TamperedFeed feed(feedOf(run), change, isLive);
    followFeed(run, feed, {});
    return run;
}

/// The snapshot of the last scan goes to `last`.
Run watch(const Request& request, Snapshot& last) {
    return runMonitor(request, {.onScan = [&](const Run&, const WatchedScan& scan) { last = scan.snapshot; }});
}

}  // namespace

class DetectorsTest : public QObject {
    Q_OBJECT

private slots:
    void aQuietGridRaisesNoAlarm() {
        const Run run = runStudy(demoStream(200, ""));
        QVERIFY2(resultOf(run).episodes.empty(), verdictOf(run).text.c_str());
        VERIFY_MENTIONS(verdictOf(run).text.c_str(), "no contingency was checked");
    }

    void anAttackIsFoundWithItsBusAndSize_data() {
        QTest::addColumn<int>("latest");
        QTest::newRow("attack,20,27,228,,,30") << 20;
        QTest::newRow("voltage_attack,20,27,228,,,-30") << 20;
        QTest::newRow("creep,20,27,228,,,30") << 25;
    }

    void anAttackIsFoundWithItsBusAndSize() {
        QFETCH(int, latest);
        const Run run = runStudy(demoStream(40, QTest::currentDataTag()));
        QCOMPARE(resultOf(run).episodes.size(), 1);
        const AlarmEpisode episode = episodesOf(run, AlarmKind::StealthAttack).at(0);
        QVERIFY(episode.firstScan >= 20 && episode.firstScan <= latest && episode.lastScan == 27 && !episode.active);
        QCOMPARE(episode.alarm.buses, std::vector{busNumbered(run, 228)});
        VERIFY_NEAR(std::max(episode.alarm.sizeMw, episode.alarm.sizeMvar), 30, 6);
    }

    /// The attack makes bus 228 seem to draw 60 MW less over a line whose true flow is above its rating.
    void anAttackIsTakenOutAndWhatItHidIsNamed() {
        Snapshot honest;
        const Run quiet = watch(demoStream(20, ""), honest);
        const int bus = busNumbered(quiet, 228);
        const auto feeds = [&](const Branch& line) { return line.from == busNumbered(quiet, 227) && line.to == bus; };
        const auto branch =
            static_cast<int>(std::ranges::find_if(quiet.network->branches, feeds) - quiet.network->branches.begin());
        const double mw = valueIn(honest, {TrendedValue::Kind::FlowMw, branch});
        Request request = demoStream(20, mw > 0 ? "attack,20,20,228,,,60" : "attack,20,20,228,,,-60");
        const std::vector<Change> rating{{Change::Kind::Rating, {Subject::Kind::Branch, branch}, 0.85 * std::abs(mw)}};
        setChanges(request, rating, *quiet.network);
        Snapshot cleaned;
        const Run run = watch(request, cleaned);
        VERIFY_NEAR(valueIn(cleaned, {TrendedValue::Kind::FlowMw, branch}), mw, 2);
        QCOMPARE(episodesOf(run, AlarmKind::StealthAttack).at(0).alarm.branches, std::vector{branch});
    }

    /// Not even when it is undone, which brings the readings back to those of an earlier scan.
    void aRealEventIsNoAttack_data() {
        QTest::addColumn<int>("topologyAlarms");
        QTest::newRow("load_step,20,26,228,,,40") << 0;
        QTest::newRow("unit_trip,20,26,114") << 0;
        QTest::newRow("trip,20,26,103,201,1") << 1;
    }

    void aRealEventIsNoAttack() {
        QFETCH(int, topologyAlarms);
        const Run run = runStudy(demoStream(35, QTest::currentDataTag()));
        for (const AlarmKind kind : {AlarmKind::StealthAttack, AlarmKind::Replay, AlarmKind::FalseData}) {
            QVERIFY2(episodesOf(run, kind).empty(), verdictOf(run).text.c_str());
        }
        QCOMPARE(count(episodesOf(run, AlarmKind::Topology)), topologyAlarms);
    }

    /// The units around one that trips answer in Mvar, which looks much like a false voltage at its bus.
    void noTripOfAUnitIsAnAttack() {
        Request request{StudyKind::Dispatch};
        request.set(Role::Case, openInput("example:ieee118"));
        request.dispatch = {.security = Security::None, .model = GridModel::Ac};
        const auto network = readNetwork(requestFrom(runStudy(request), StudyKind::PowerFlow));
        for (int unit = 0; unit < count(network->generators); ++unit) {
            const Generator& tripped = network->generators[unit];
            if (tripped.pMw > 20 && tripped.pMw < 300 && network->buses[tripped.bus].type != BusType::Reference) {
                Run run{{.study = StudyKind::Monitor, .monitor = {.skipSecurity = true}}, network};
                followFeed(
                    run,
                    *simulatedFeed(network, {{{Script::Event::Kind::UnitTrip, 14, 16, tripped.bus, unit}}, 16}, {}),
                    {});
                QVERIFY2(episodesOf(run, AlarmKind::StealthAttack).empty(), qPrintable(QString::number(unit)));
            }
        }
    }

    /// Every unit's bus has its limit at its set-point.
    void voltagesOnTheirLimitsDoNotFloodTheList() {
        Request request = demoStream(60, "");
        Network network = *readNetwork(request);
        for (const Generator& unit : network.generators) {
            network.buses[unit.bus].vmMax = unit.vmSet;
        }
        setEditedCase(request, network);
        const Run run = runStudy(request);
        QVERIFY(resultOf(run).tally.inAlarm > 30);
        QVERIFY2(resultOf(run).episodes.size() <= 3, verdictOf(run).text.c_str());
    }

    void anEpisodeFollowsItsContingencyAndAWorseReturnIsNew() {
        monitoring::AlarmLog log;
        const auto episodeIn = [&](int number, std::vector<Alarm> alarms) {
            ScanResult scan{.number = number, .alarms = std::move(alarms), .insecureContingencies = 0};
            log.note(scan);
            return scan.alarms.empty() ? 0 : scan.alarms[0].episode;
        };
        QCOMPARE(episodeIn(1, {{.kind = AlarmKind::Insecure, .buses = {1}, .contingencies = {"T2"}}}), 1);
        QCOMPARE(episodeIn(2, {{.kind = AlarmKind::Insecure, .buses = {2}, .contingencies = {"T2"}}}), 1);
        for (const auto& [number, excess, episode] : {std::tuple(3, 0.004, 2), {20, 0.005, 2}, {40, 0.2, 3}}) {
            QCOMPARE(episodeIn(number, {{.kind = AlarmKind::Overload, .branches = {7}, .excess = excess}}), episode);
            episodeIn(number + 1, {});
        }
    }

    void aFalseMeterIsLeftOut() {
        const Run run = runStudy(demoStream(20, "meter,12,15,227,,,30"));
        QCOMPARE(resultOf(run).episodes.size(), 1);
        const AlarmEpisode episode = episodesOf(run, AlarmKind::FalseData).at(0);
        QVERIFY(episode.firstScan == 12 && episode.lastScan == 15 && episode.alarm.measurements.size() == 1);
    }

    void aReplayAndAFrozenFeedAreFound() {
        const AlarmEpisode replay = episodesOf(runStudy(demoStream(30, "replay,20,25,,,,12")), AlarmKind::Replay).at(0);
        QVERIFY(replay.firstScan == 20 && replay.lastScan == 25);
        Scan frozen;
        const Run run = tampered(demoStream(25, ""), [&](int number, FeedScan& scan) {
            frozen = number <= 5 ? scan.scan : frozen;
            scan.scan = frozen;
        });
        VERIFY_MENTIONS(episodesOf(run, AlarmKind::Feed).at(0).alarm.text.c_str(), "frozen");
    }

    void aScanWithoutReadingsIsAnAlarmAndTheMonitorGoesOn() {
        const Run run = tampered(demoStream(5, ""), [](int number, FeedScan& scan) {
            if (number == 3) {
                scan = {.time = scan.time, .faults = {"The link is down."}};
            }
        });
        QCOMPARE(resultOf(run).scans.at(2).verdict.level, Level::Alarm);
        QVERIFY(resultOf(run).scans.at(4).alarms.empty() && resultOf(run).scans[4].status == Status::Solved);
    }

    void aTripMakesTheGridInsecureAndADispatchMendsIt() {
        Request request = demoStream(4, "trip,3,4,103,201,1");
        request.monitor.skipSecurity = false;
        Snapshot last;
        const Run run = watch(request, last);
        QCOMPARE(resultOf(run).scans[1].insecureContingencies, 0);
        QCOMPARE(episodesOf(run, AlarmKind::Insecure).at(0).firstScan, 3);
        Request next = requestFrom(run, last, 4, StudyKind::Dispatch);
        next.dispatch.model = GridModel::Ac;
        const Run dispatch = runStudy(next);
        QVERIFY(!dispatch.network->branches[episodesOf(run, AlarmKind::Topology).at(0).alarm.branches.at(0)].inService);
        const Verdict verdict = verdictOf(runStudy(requestFrom(dispatch, StudyKind::Security)));
        QVERIFY2(verdict.level != Level::Alarm, verdict.text.c_str());
    }

    void aLiveFeedIsNeverCalledSecureWithoutAnAnswer() {
        Request request = demoStream(40, "");
        request.monitor.skipSecurity = false;
        const Run run = tampered(
            request, [](int, FeedScan&) {}, true);
        QCOMPARE(resultOf(run).scansDone, 40);
        for (const ScanResult& scan : resultOf(run).scans) {
            QVERIFY(scan.insecureContingencies || scan.verdict.level != Level::Ok);
        }
    }
};

QTEST_APPLESS_MAIN(DetectorsTest)
#include "detectors_test.moc"
