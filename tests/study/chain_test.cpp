#include "core/study/chain.h"

#include "core/formats/changes.h"
#include "core/study/provenance.h"
#include "tests/study/samples.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;
using samples::errorOf;
using Element = Subject::Kind;

namespace {

Request withChanges(StudyKind study, const std::string& rows) {
    Request request = samples::of(study);
    request.set(Role::Changes, {"what-if.csv", "change,kind,bus,to_bus,circuit,mw,mva,factor\n" + rows});
    return request;
}

Request onCase(StudyKind study, const std::string& path) {
    Request request{study};
    request.set(Role::Case, readFile(path));
    return request;
}

PowerFlowResult flowFrom(const Run& run, std::optional<int> period = {}) {
    return std::get<PowerFlowResult>(runStudy(requestFrom(run, StudyKind::PowerFlow, period)).result);
}

}  // namespace

class ChainTest : public QObject {
    Q_OBJECT

private slots:
    /// The cheap unit, at 10 $/MWh, gives what one line can carry; the rest costs 30 $/MWh.
    void eachChangeReachesTheStudy_data() {
        QTest::addColumn<double>("cost");
        QTest::newRow("load,,2,,,110") << 60 * 10 + 50 * 30.0;
        QTest::newRow("scale_loads,,,,,,,50%") << 50 * 10.0;
        QTest::newRow("rating,,2,1,2,,45") << 45 * 10 + 55 * 30.0;
        QTest::newRow("rating,,2.0,1.0,2.0,,45") << 45 * 10 + 55 * 30.0;
        QTest::newRow("take_out,generator,1") << 100 * 30.0;
        QTest::newRow("Take_Out,branch,1,2,1\nput_back,branch,1,2,1") << 60 * 10 + 40 * 30.0;
    }

    void eachChangeReachesTheStudy() {
        QFETCH(double, cost);
        const Run run = runStudy(withChanges(StudyKind::Dispatch, QTest::currentDataTag()));
        QVERIFY(near(run.objective(), cost, relative(1e-4)));
        Request again = samples::of(StudyKind::Dispatch);
        setChanges(again, changesOf(run), *run.network);
        QVERIFY(changesOf(runStudy(again)) == changesOf(run));
        QCOMPARE(again.require(Role::Case).bytes, run.request.require(Role::Case).bytes);
    }

    void aBadChangeIsRefusedAtItsLine_data() {
        QTest::addColumn<QString>("cause");
        QTest::newRow("explode,branch,1,2,1") << "must be one of take_out";
        QTest::newRow("take_out,branch,1,2,3") << "no circuit \"3\"";
        QTest::newRow("take_out,branch,1,2") << "2 elements fit";
        QTest::newRow("take_out,bus,1") << "needs a branch, a unit or a DC line";
        QTest::newRow("take_out,dc_line,1,2") << "no such DC line";
        QTest::newRow("take_out,generator,1,,,50") << "takes no mw";
        QTest::newRow("load,,9,,,50") << "no bus 9";
        QTest::newRow("rating,,1,2,1,,-5") << "0 or more";
        QTest::newRow("scale_loads,,2,,,,,1.1") << "takes no bus";
    }

    void aBadChangeIsRefusedAtItsLine() {
        QFETCH(QString, cause);
        const Request request =
            withChanges(StudyKind::PowerFlow, std::string("load,,2,,,7\n") + QTest::currentDataTag());
        Network network = *readNetwork(samples::of(StudyKind::PowerFlow));
        const QString error = errorOf([&] { applyChanges(request.require(Role::Changes), network); });
        VERIFY_MENTIONS(error, "what-if.csv, line 3");
        VERIFY_MENTIONS(error, cause);
        QCOMPARE(network.buses[1].loadMw, 100.0);
    }

    void twinsWithOneIdAreToldApart() {
        Network network = *readNetwork(samples::of(StudyKind::PowerFlow));
        network.branches[1].circuit = network.branches[0].circuit;
        const std::vector<Change> changes{{Change::Kind::TakeOut, {Element::Branch, 1}}};
        QVERIFY(applyChanges({"changes.csv", writeChanges(changes, network)}, network) == changes);
    }

    void consumersStayInStepWithTheirBus() {
        Network network = *readNetwork(samples::of(StudyKind::PowerFlow));
        network.loads = {
            {.bus = 1, .mw = 75, .mvar = 10}, {.bus = 1, .mw = 25}, {.bus = 1, .inService = false, .mw = 9}};
        applyChange({Change::Kind::Load, {Element::Bus, 1}, 120, 4}, network);
        applyChange({Change::Kind::Load, {Element::Bus, 0}, 6, 0}, network);
        applyChange({Change::Kind::ScaleLoads, {}, 0.5}, network);
        std::vector<double> mw;
        std::ranges::transform(network.loads, std::back_inserter(mw), &Load::mw);
        QCOMPARE(mw, (std::vector<double>{45, 15, 4.5, 3}));
        QCOMPARE(network.loads[0].mvar, 2.0);
        QCOMPARE(network.buses[1].loadMw, 60.0);
    }

    void changesComeAlongWithAStateAndAreMadeOnce() {
        const Run first = runStudy(withChanges(StudyKind::PowerFlow, "scale_loads,,,,,,,1.1\nrating,,1,2,1,,45"));
        Request request = requestFrom(first, StudyKind::Dispatch);
        setChanges(request, std::vector<Change>{{Change::Kind::ScaleLoads, {}, 0.5}}, *first.network);
        const Run second = runStudy(request);
        QVERIFY(near(second.objective(), 45 * 10 + 10 * 30, relative(1e-4)));
        QCOMPARE(provenanceOf(second).changes,
                 (std::vector<std::string>{"All loads at 110%", "Hill (1) – Zürich (2): rated 45.0 MVA",
                                           "All loads at 50%"}));
        QCOMPARE(caseName(second.request), "two-buses (edited)");
    }

    void theLossOfUnitsComesAlongFromEveryStudyThatHasIt() {
        for (const StudyKind study : {StudyKind::Security, StudyKind::Dispatch, StudyKind::Schedule}) {
            const auto period = study == StudyKind::Schedule ? std::optional(0) : std::nullopt;
            Request request = samples::of(study);
            QVERIFY(!requestFrom(runStudy(request), StudyKind::Security, period).security.generatorOutages);
            request.security.generatorOutages = study == StudyKind::Security;
            request.dispatch.generatorOutages = study == StudyKind::Dispatch;
            request.schedule.generatorOutages = study == StudyKind::Schedule;
            request.schedule.security = Security::Preventive;
            QVERIFY(requestFrom(runStudy(request), StudyKind::Security, period).security.generatorOutages);
        }
    }

    void aDcStateGainsItsLossesInProportionToPmax() {
        const Run dispatch = runStudy(onCase(StudyKind::Dispatch, "cases/demo.m"));
        const std::vector<double>& planned = std::get<DispatchResult>(dispatch.result).generatorMw;
        const PowerFlowResult flow = flowFrom(dispatch);
        QVERIFY(flow.lossesMw > 1);
        double capacity = 0;
        for (const Generator& unit : dispatch.network->generators) {
            capacity += unit.inService ? unit.pMax : 0;
        }
        for (int row = 0; row < count(planned); ++row) {
            const Generator& unit = dispatch.network->generators[row];
            const double share = unit.inService ? unit.pMax / capacity : 0;
            QVERIFY(near(flow.generators[row].mw, planned[row] + share * flow.lossesMw, 0.01));
        }
    }

    void aPeriodBringsItsLoadItsDevicesAndItsWind() {
        Request request = samples::of(StudyKind::Schedule);
        request.set(Role::Profiles, {"day.csv", "time,load_scale,gen:1\n00:00,1,200\n01:00,1.3,90\n"});
        request.set(Role::Devices, {"devices.csv", "name,kind,bus,p_max_mw,price\nMill,curtailable,2,5,1000\n"});
        const Run day = runStudy(request);
        const auto network = readNetwork(requestFrom(day, StudyKind::PowerFlow, 1));
        QVERIFY(near(network->buses[1].loadMw, 135, 0.02) && near(network->buses[1].loadMvar, 13, 1e-9));
        QCOMPARE(network->generators[0].pMax, 90.0);
        QVERIFY(near(flowFrom(day, 1).generators[1].mw, 45, 0.02));
        VERIFY_MENTIONS(errorOf([&] { stateOf(day); }), "choose one from 1 to 2");
        VERIFY_MENTIONS(errorOf([&] { stateOf(day, 2); }), "choose one from 1 to 2");
    }

    /// The scan is of a heavier hour than the case, and the power flow of the estimate must be that hour's.
    void anEstimateHandsOnWhatTheMetersSaw() {
        Request request = onCase(StudyKind::Estimate, "cases/demo.m");
        Network hour = *readNetwork(request);
        applyChange({Change::Kind::ScaleLoads, {}, 1.05}, hour);
        hour.generators[1].vmSet += 0.004;
        const Simulation simulation = simulate(hour, {.noise = false});
        request.set(Role::Measurements, {"scan.csv", writeScan(simulation.scan, hour)});
        const PowerFlowResult found = flowFrom(runStudy(request));
        const PowerFlowResult truth = powerFlow(hour);
        for (int branch = 0; branch < count(truth.branches); ++branch) {
            QVERIFY(near(found.branches[branch].fromMw, truth.branches[branch].fromMw, 0.05));
            QVERIFY(near(found.branches[branch].fromMvar, truth.branches[branch].fromMvar, 0.05));
        }
    }

    /// The scan has unit 1 at 70 MW, with a sigma of 1 MW.
    void onlyAnExcessBeyondTheNoiseIsAnAlarm() {
        for (const auto& [limit, level] : {std::pair{"68", Verdict::Level::Ok}, {"66", Verdict::Level::Alarm}}) {
            Request request = samples::of(StudyKind::Estimate);
            const auto network = readNetwork(request);
            Scan scan = simulate(*network, {.noise = false}).scan;
            for (Reading& reading : scan.readings) {
                reading.sigma = isPower(reading.kind) ? 1 : reading.sigma;
            }
            request.set(Role::Measurements, {"scan.csv", writeScan(scan, *network)});
            InputFile grid = request.require(Role::Case);
            grid.bytes.replace(grid.bytes.find("200\t0;"), 3, limit);
            request.set(Role::Case, grid);
            const Run next = runStudy(requestFrom(runStudy(request), StudyKind::PowerFlow));
            QCOMPARE(verdictOf(next).level, level);
            QCOMPARE(next.summary().warnings.size(), level == Verdict::Level::Ok ? 1 : 0);
        }
    }

    void aDispatchInAcIsItsOwnPowerFlow() {
        Run run = runStudy(samples::of(StudyKind::Dispatch));
        // 60 MW over two lines of x = 0.1, between 1.05 and 0.98 p.u.
        const double angle = std::asin(0.6 * 0.05 / (1.05 * 0.98)) / kRadiansPerDegree;
        auto& result = std::get<DispatchResult>(run.result);
        result.model = GridModel::Ac;
        result.ac.state.buses = {{1.05, 0}, {0.98, -angle}};
        result.ac.state.generators.resize(2);
        QVERIFY(!stateOf(run).lossless);
        const PowerFlowResult flow = flowFrom(run);
        QVERIFY(near(flow.buses[0].vm, 1.05) && near(flow.buses[1].vm, 0.98) &&
                near(flow.buses[1].vaDeg, -angle, 1e-4));
    }

    void tapsAndShuntsStayWhereTheyWere() {
        Network network = *readNetwork(samples::of(StudyKind::PowerFlow));
        network.branches[0].tap = 1;
        network.tapChangers = {{.branch = 0, .steps = {{1}, {1.05}}}};
        network.shunts = {{.bus = 1, .steps = {{0, 0}, {0, 20}}}};
        State state = stateOf(network);
        state.tapPositions = state.shuntPositions = {1};
        applyState(readState({"state", writeState(state)}), network);
        QVERIFY(near(network.branches[0].tap, 1.05) && near(network.buses[1].shuntMvar, 20));
    }

    void whatAnEstimateDidNotSeeIsNotChecked() {
        Request request = samples::of(StudyKind::Estimate);
        request.set(Role::Measurements, {"scan.csv", "kind,bus,value\nvm,1,1.0\n"});
        const Verdict verdict = verdictOf(runStudy(requestFrom(runStudy(request), StudyKind::PowerFlow)));
        QCOMPARE(verdict.level, Verdict::Level::Incomplete);
        VERIFY_MENTIONS(verdict.text.c_str(), "2 buses");
    }

    void anEstimateThatCannotBeTrustedTaintsItsState() {
        Request request = onCase(StudyKind::Estimate, "tests/reported/five.m");
        request.set(Role::Measurements, readFile("tests/reported/five_nonsense.csv"));
        VERIFY_MENTIONS(stateOf(runStudy(request)).notChecked.back().c_str(), "does not fit");
    }

    void aStateNeedsASolvedRunOfTheSameGrid() {
        Run run = runStudy(samples::of(StudyKind::Dispatch));
        Request other = onCase(StudyKind::PowerFlow, "cases/demo.m");
        other.set(Role::State, stateFileOf(run));
        VERIFY_MENTIONS(errorOf([&] { runStudy(other); }), "it has 2 buses, and the case has 60");
        VERIFY_MENTIONS(errorOf([&] { stateOf(run, 0); }), "has no periods");
        run.summary().status = Status::TimeLimit;
        VERIFY_MENTIONS(errorOf([&] { stateOf(run); }), "not solved");
        VERIFY_MENTIONS(errorOf([&] { stateOf(runStudy(samples::of(StudyKind::Solve))); }), "not a study of a grid");
    }
};

QTEST_APPLESS_MAIN(ChainTest)
#include "chain_test.moc"
