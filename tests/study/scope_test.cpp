#include <nlohmann/json.hpp>

#include "core/formats/interfaces.h"
#include "core/study/chain.h"
#include "tests/study/samples.h"
#include "tests/support/demo_runs.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::test;
using samples::errorOf;
using Level = Verdict::Level;

namespace {

Request withInterfaces(StudyKind study, const std::string& rows) {
    Request request = samples::of(study);
    request.schedule.ramp = 1;
    request.set(Role::Interfaces,
                {"limits.csv", "name,area,bus,to_bus,circuit,weight,min_mw,max_mw,emergency_max_mw\n" + rows});
    return request;
}

/// A unit at 10 $/MWh, two lines of 60 MW at 400 kV, two of 40 MW at 110 kV, and 100 MW of load with a unit at 30.
Request chainOfAreas(StudyKind study, const Scope& scope) {
    Network network = gridWithLoads({0, 0, 100});
    for (int bus = 0; bus < 3; ++bus) {
        network.buses[bus].area = bus + 1;
        network.buses[bus].baseKv = bus == 0 ? 400 : 110;
    }
    for (int circuit = 0; circuit < 2; ++circuit) {
        addLine(network, 0, 1, 0.01, 60);
        addLine(network, 1, 2, 0.01, 40);
    }
    addUnit(network, 0, 200, 10).pMw = 55;
    addUnit(network, 2, 200, 30).pMw = 45;
    network.buses[2].type = BusType::Voltage;
    for (Generator& unit : network.generators) {
        std::tie(unit.qMin, unit.qMax) = std::pair(-100, 100);
    }
    Request request = samples::of(study);
    setEditedCase(request, network);
    request.scope = scope;
    request.schedule = {.ramp = 1, .security = Security::Preventive};
    return request;
}

}  // namespace

class ScopeTest : public QObject {
    Q_OBJECT

private slots:
    /// The lines have no losses, so AC costs what DC does. `cheapMw` comes from the unit at 10 $/MWh.
    void anInterfaceBinds_data() {
        QTest::addColumn<Security>("security");
        QTest::addColumn<double>("cheapMw");
        QTest::newRow("Export,1,,,,,,50") << Security::None << 50.0;
        QTest::newRow("Import,2,,,,,-45") << Security::None << 45.0;
        QTest::newRow("Weighted,,1,2,1,3,,60\n,,1,2,2,1") << Security::None << 30.0;
        QTest::newRow("After,1,,,,,,90,40") << Security::Preventive << 40.0;
        // Once the other line is lost, this one carries all.
        QTest::newRow("One line,,1,2,1,,,35") << Security::Preventive << 35.0;
    }

    void anInterfaceBinds() {
        QFETCH(Security, security);
        QFETCH(double, cheapMw);
        const double cost = 10 * cheapMw + 30 * (100 - cheapMw);
        for (const GridModel model : {GridModel::Dc, GridModel::Ac}) {
            Request request = withInterfaces(StudyKind::Dispatch, QTest::currentDataTag());
            request.dispatch.security = security;
            request.dispatch.model = model;
            const Run run = runStudy(request);
            VERIFY_NEAR(run.objective(), cost, relative(1e-3));
            QVERIFY(verdictOf(run).level != Level::Alarm);
            VERIFY_MENTIONS(verdictOf(run).text.c_str(), "interface");
            QCOMPARE(verdictOf(restoreRun(run.request, toJson(run))).text, verdictOf(run).text);
        }
        Request day = withInterfaces(StudyKind::Schedule, QTest::currentDataTag());
        day.schedule.security = security;
        VERIFY_NEAR(runStudy(day).objective(), 2 * cost + 30 * 30, relative(1e-3));
    }

    /// The case sends 70 MW.
    void securityJudgesAnInterface() {
        for (const GridModel model : {GridModel::Dc, GridModel::Ac}) {
            const auto verdictAt = [model](const std::string& limits) {
                Request request = withInterfaces(StudyKind::Security, "Hill export,1,,,,,," + limits);
                request.set(Role::Changes,
                            {"ratings.csv", "change,bus,to_bus,circuit,mva\nrating,1,2,1,99\nrating,1,2,2,99"});
                request.security.model = model;
                return verdictOf(runStudy(request));
            };
            QCOMPARE(verdictAt("71").level, Level::Ok);
            for (const char* limits : {"69,80", "80,69"}) {
                QCOMPARE(verdictAt(limits).level, Level::Alarm);
                VERIFY_MENTIONS(verdictAt(limits).text.c_str(), "Hill export carries 70.0 MW");
            }
        }
    }

    void anInterfaceThatCannotBeKeptIsAnAlarm() {
        for (const StudyKind study : {StudyKind::Dispatch, StudyKind::Schedule}) {
            for (const GridModel model : {GridModel::Dc, GridModel::Ac}) {
                Request request = withInterfaces(study, "Hill import,1,,,,,,-10");
                request.dispatch.model = model;
                QCOMPARE(verdictOf(runStudy(request)).level, Level::Alarm);
            }
        }
    }

    /// With losses and Mvar, checked by a separate analysis.
    void anAcDispatchKeepsAnExportLimit() {
        Request request = demoRequest(StudyKind::Dispatch);
        request.dispatch.model = GridModel::Ac;
        request.set(Role::Interfaces, {"limits.csv", "name,area,max_mw\nNorth,1,1100\n"});
        const Run run = runStudy(request);
        const Run check = runStudy(requestFrom(run, StudyKind::Security));
        QVERIFY2(verdictOf(check).level == Level::Ok, verdictOf(check).text.c_str());
        double exported = 0;
        for (const Interface::Term& tie : tiesOf(*check.network, 1)) {
            const BranchFlow& flow = std::get<SecurityResult>(check.result).intact.branches[tie.branch];
            exported += tie.atFrom ? flow.fromMw : flow.toMw;
        }
        QVERIFY2(exported > 1000 && exported < 1100.01, qPrintable(QString::number(exported)));
    }

    void aScopeChangesTheAnswerAndIsNamed() {
        const std::vector<std::tuple<Scope, double, const char*>> trials{{{.ratingMargin = 0.1}, 36, "10%"},
                                                                         {{.monitored = {{1}}}, 60, "area 1"},
                                                                         {{.monitored = {.minKv = 220}}, 60, "220 kV"},
                                                                         {{.outages = {{1}}}, 60, "area 1"},
                                                                         {{.outages = {.minKv = 220}}, 60, "220 kV"}};
        for (const auto& [scope, cheapMw, words] : trials) {
            const double cost = 10 * cheapMw + 30 * (100 - cheapMw);
            for (const auto& [study, expected] :
                 {std::pair(StudyKind::Dispatch, cost), {StudyKind::Schedule, 2 * cost + 900}}) {
                const Run run = runStudy(chainOfAreas(study, scope));
                VERIFY_NEAR(run.objective(), expected, relative(1e-3));
                VERIFY_MENTIONS(verdictOf(run).text.c_str(), words);
            }
            Request inAc = chainOfAreas(StudyKind::Dispatch, scope);
            inAc.dispatch.model = GridModel::Ac;
            VERIFY_NEAR(runStudy(inAc).objective(), cost, relative(2e-3));
            const Verdict verdict = verdictOf(runStudy(chainOfAreas(StudyKind::Security, scope)));
            QCOMPARE(verdict.level == Level::Alarm, cheapMw < 55);
            VERIFY_MENTIONS(verdict.text.c_str(), words);
        }
    }

    void aScopeThatHoldsNothingIsRefused() {
        VERIFY_MENTIONS(errorOf([] { runStudy(chainOfAreas(StudyKind::Security, {.monitored = {{9}}})); }), "9");
        VERIFY_MENTIONS(errorOf([] { runStudy(chainOfAreas(StudyKind::Security, {.ratingMargin = 5})); }), "margin");
    }

    void aBadInterfaceIsRefusedAtItsLine_data() {
        QTest::addColumn<QString>("cause");
        QTest::newRow("B,,1,9,,,,50") << "no bus 9";
        QTest::newRow("B,7,,,,,,50") << "no branch joins area 7";
        QTest::newRow("B,1") << "has no limit";
        QTest::newRow("B,1,,,,,60,50") << "lower limit above";
        QTest::newRow("A,,1,2,1") << "already";
    }

    void aBadInterfaceIsRefusedAtItsLine() {
        QFETCH(QString, cause);
        const QString error = errorOf([] {
            runStudy(withInterfaces(StudyKind::Security, std::string("A,1,,,,,,50\n") + QTest::currentDataTag()));
        });
        VERIFY_MENTIONS(error, "limits.csv, line 3");
        VERIFY_MENTIONS(error, cause);
    }

    void interfacesComeBackFromTheirTable() {
        const auto given = readNetwork(withInterfaces(StudyKind::Security, "\"=A, B\",2,,,,0.5,-45,,7"));
        Network network = *readNetwork(samples::of(StudyKind::Security));
        applyInterfaces({"again.csv", writeInterfaces(*given)}, network);
        const Interface& found = network.interfaces.at(0);
        QCOMPARE(found.terms.size(), 2);
        QVERIFY(!found.terms[1].atFrom && found.terms[1].weight == 0.5);
        QVERIFY(found.minMw == -45 && found.maxMw == kInfinity && found.emergencyMaxMw == 7);
    }
};

QTEST_APPLESS_MAIN(ScopeTest)
#include "scope_test.moc"
