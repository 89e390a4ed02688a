// The demonstration grid shows what it is there to show, and the scenes of its runs hold the runs' figures.

#include <QTest>
#include <algorithm>
#include <numeric>

#include "core/grid/topology.h"
#include "tests/support/demo_runs.h"
#include "ui/map/positions.h"
#include "ui/map/run_scene.h"

using namespace gridsplit;

namespace {

// The twin circuits from Ravensmoor to Kingsferry.
constexpr int kCorridor = 4;
constexpr int kTwin = 5;

MapScene sceneOf(const Run& run, const SceneChoice& choice = {}) {
    return sceneOfRun(run, readPositions(run.request.require(Role::Coordinates), *run.network), findingsOf(run).marks,
                      choice);
}

MapScene afterCorridorFault(const Run& run, Moment moment = Moment::AfterRedispatch) {
    return sceneOf(run, {Contingency{"the corridor", {kCorridor}}, moment});
}

bool isMarked(const MapScene& scene, const Subject& subject, Severity severity) {
    return std::ranges::any_of(scene.marks, [&](const Mark& mark) {
        return drawnSubject(scene, mark.subject) == subject && mark.severity == severity;
    });
}

}  // namespace

class DemoScenesTest : public QObject {
    Q_OBJECT

private slots:
    void storedStateIsASolvedPowerFlow() {
        const Run run = runStudy(demoRequest(StudyKind::PowerFlow));
        const MapScene scene = sceneOf(run);
        QCOMPARE(run.summary().status, Status::Solved);
        QVERIFY(std::ranges::all_of(scene.positions, &Position::isKnown));
        for (int bus = 0; bus < count(run.network->buses); ++bus) {
            QVERIFY(std::abs(scene.voltagePu[bus] - run.network->buses[bus].vm) < 1e-5);
        }
        QVERIFY(std::ranges::max(scene.loading) < 1);
        QCOMPARE(count(findBridges(*run.network, scene.generatorMw)), 1);
    }

    void securityCostsWhatALinearProgramSays() {
        // From HiGHS, with each cost curve cut into 40 segments, which is good to a few $/h.
        for (const auto& [security, cost] : {std::pair{Security::None, 58350}, std::pair{Security::Corrective, 59458},
                                             std::pair{Security::Preventive, 64710}}) {
            const auto result = std::get<DispatchResult>(demoDispatch(security).result);
            QCOMPARE(result.summary.status, Status::Solved);
            QVERIFY(result.violated.empty());
            QVERIFY2(std::abs(result.objective - cost) < 5, qPrintable(QString::number(result.objective)));
        }
    }

    void cheapestDispatchOverloadsTheTwinCircuit() {
        const MapScene scene = afterCorridorFault(demoDispatch(Security::None));
        QCOMPARE(scene.flowMw[kCorridor], 0.0);
        QVERIFY(std::abs(scene.loading[kTwin] - 1.26) < 0.01);
        QVERIFY(isMarked(scene, {Subject::Kind::Branch, kTwin}, Severity::Alarm));
        QVERIFY(scene.outages == std::vector({Subject{Subject::Kind::Branch, kCorridor}}));
    }

    void preventiveDispatchHoldsInDcAndAc() {
        Run run = demoDispatch(Security::Preventive);
        QVERIFY(std::abs(sceneOf(run).worstLoading[kTwin] - 1) < 1e-4);
        QVERIFY(afterCorridorFault(run).marks.empty());
        checkInAc(run);
        QVERIFY(run.acCheck && run.acCheck->secure());
    }

    void redispatchCuresTheOverload() {
        const Run run = demoDispatch(Security::Corrective);
        QVERIFY(afterCorridorFault(run, Moment::BeforeRedispatch).loading[kTwin] > 1.05);
        const MapScene after = afterCorridorFault(run);
        QVERIFY(std::ranges::max(after.loading) <= kFullLoading);
        QVERIFY(isMarked(after, {Subject::Kind::Generator, 7}, Severity::Normal));
    }

    void losingTheSpurCutsOffOrchardEnd() {
        const MapScene scene = sceneOf(demoDispatch(Security::Preventive), {Contingency{"the spur", {97}}});
        QVERIFY(isMarked(scene, {Subject::Kind::Bus, 59}, Severity::Notice));
        QCOMPARE(std::ranges::count(scene.marks, "Cut off", &Mark::meaning), 1);
    }

    void falseReadingsAreMarkedAtTheirBuses() {
        const Run run = runStudy(demoRequest(StudyKind::Estimate));
        const auto& result = std::get<EstimateResult>(run.result);
        const MapScene scene = sceneOf(run);
        QVERIFY(std::ranges::any_of(result.buses, &BusEstimate::flagged));
        for (int bus = 0; bus < count(result.buses); ++bus) {
            QCOMPARE(isMarked(scene, {Subject::Kind::Bus, bus}, Severity::Alarm), result.buses[bus].flagged);
        }
        // The scan is of the stored state, in which the corridor carries about 480 MW eastwards.
        QVERIFY(std::abs(scene.flowMw[kCorridor] - 480) < 25);
    }

    void eachPeriodHasItsOwnScene() {
        const Run run = runStudy(demoRequest(StudyKind::Schedule));
        const auto& result = std::get<ScheduleResult>(run.result);
        double peak = 0;
        for (int period = 0; period < result.periods(); ++period) {
            const MapScene scene = sceneOf(run, {.period = period});
            QVERIFY(std::abs(std::accumulate(scene.loadMw.begin(), scene.loadMw.end(), 0.0) - result.loadMw[period]) <
                    1e-6);
            QVERIFY(scene.storage.front().fullness > -1e-6 && scene.storage.front().fullness < 1 + 1e-6);
            peak = std::max(peak, scene.loading[kCorridor]);
        }
        QVERIFY(peak > 0.999);
        QCOMPARE(sceneOf(run).loading[kCorridor], peak);
        QVERIFY(sceneOf(run).storage.front().fullness > 0.5);
    }

    void anUnsolvedRunSaysSo() {
        Run run = demoDispatch(Security::None);
        run.summary().status = Status::TimeLimit;
        QVERIFY(sceneOf(run).caption.startsWith("Not solved"));
    }
};

QTEST_GUILESS_MAIN(DemoScenesTest)
#include "demo_scenes_test.moc"
