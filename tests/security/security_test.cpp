#include "core/security/security.h"

#include <QTest>

#include "core/base/parallel.h"
#include "core/security/fields.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"
#include "tests/support/thread_cluster.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

using Outcome = ContingencyOutcome;

Generator& addRegulatingUnit(Network& network, int bus, double mw, double pMax, double mvarRange = 1000) {
    if (network.buses[bus].type == BusType::Load) {
        network.buses[bus].type = BusType::Voltage;
    }
    Generator& unit = addUnit(network, bus, pMax, 10);
    unit.pMw = mw;
    unit.qMax = mvarRange;
    unit.qMin = -mvarRange;
    return unit;
}

/// Two lines of 0.5 p.u. from a unit at 1 p.u. One alone gives V = cos δ, with sin 2δ = P, and so carries 100 MW at
/// most.
Network doubleCircuit(double loadMw, double rating = 0) {
    Network network = gridWithLoads({0, loadMw});
    addLine(network, 0, 1, 0.5, rating);
    addLine(network, 0, 1, 0.5, rating).circuit = "2";
    addRegulatingUnit(network, 0, loadMw, 300);
    return network;
}

/// A ring of three buses with 60 MW of load at the second, and the fourth on a spur from the third.
Network ringWithSpur(double spurLoadMw) {
    Network network = gridWithLoads({0, 60, 0, spurLoadMw});
    for (const auto& [from, to] : {std::pair(0, 1), {1, 2}, {2, 0}, {2, 3}}) {
        addLine(network, from, to, 0.05, 500);
    }
    return network;
}

std::string textOf(SecurityResult result, const Network& network) {
    result.summary.seconds = 0;
    return writeJsonText(writerOf(result, network));
}

}  // namespace

class SecurityTest : public QObject {
    Q_OBJECT

private slots:
    void findsOverloadInMva() {
        const Network network = doubleCircuit(50, 51);
        const SecurityResult result = analyseSecurity(network);
        QCOMPARE(result.contingencies[0].outcome, Outcome::Violations);
        VERIFY_NEAR(result.contingencies[0].overloads.at(0).flowMva, 50 / std::cos(15 * kRadiansPerDegree), 1e-3);
        const Findings findings = findingsOf(result, network);
        QCOMPARE(findings.severity, Severity::Alarm);
        QVERIFY(findings.verdict.starts_with("Not secure in AC: 2 of 2 contingencies"));
        QCOMPARE(findings.tables[0].rows.at(0).cells[2], Cell("101.5% on 1 – 2 #2"));
        QCOMPARE(findings.tables[1].rows.at(0).subject.contingency, 0);

        const SecurityResult inDc = analyseSecurity(network, {.model = GridModel::Dc});
        QCOMPARE(findingsOf(inDc, network).verdict, "Secure in the DC model against 2 contingencies.");
    }

    // From 0.95 p.u., sin 2δ = 0.5/0.95². The line takes 52.2 MVA, which is a current of 55.0 at 1 p.u.
    void holdsCurrentRatingsAsCurrents() {
        Network network = doubleCircuit(50, 51.7);
        network.generators[0].vmSet = 0.95;
        network.branches[1].rateA = 53;
        QVERIFY(analyseSecurity(network).contingencies[0].overloads.empty());
        network.branches[1].ratedByCurrent = true;
        const double angle = std::asin(0.5 / (0.95 * 0.95)) / 2;
        VERIFY_NEAR(analyseSecurity(network).contingencies[0].overloads.at(0).flowMva, 50 / (0.95 * std::cos(angle)),
                    1e-3);
    }

    void listsLowVoltageThatStillHasAPowerFlow() {
        const ContingencyResult after = analyseSecurity(doubleCircuit(95)).contingencies[0];
        QCOMPARE(after.outcome, Outcome::Violations);
        VERIFY_NEAR(after.voltages.at(0).vm, std::cos(std::asin(0.95) / 2), 1e-5);
        QCOMPARE(after.voltages[0].limit, 0.9);
    }

    // At 0.9 p.u., 120 MW need sin δ = 1.2·0.5/0.9, and the load's end must give (0.81 − 0.9 cos δ)/0.5.
    void sizesACollapse() {
        const Network network = doubleCircuit(120);
        const SecurityResult result = analyseSecurity(network);
        QCOMPARE(result.summary.status, Status::Solved);
        QCOMPARE(result.contingencies[0].outcome, Outcome::Collapse);
        QCOMPARE(result.contingencies[0].support.at(0).bus, 1);
        VERIFY_NEAR(result.contingencies[0].support[0].mvar, 200 * (0.81 - 0.9 * std::sqrt(5.0 / 9)), 1e-3);
        QVERIFY(findingsOf(result, network).verdict.find("for lack of 27.8 Mvar at bus 2") != std::string::npos);
        VERIFY_NEAR(stateAfter(network, result, result.contingencies[0].contingency).buses[1].vm, 0.9, 1e-6);
    }

    void callsAStateBeyondAllSupportACollapse() {
        Network network = doubleCircuit(300);
        network.branches[1].x = 0.05;
        const ContingencyResult after = analyseSecurity(network).contingencies[1];
        QCOMPARE(after.outcome, Outcome::Collapse);
        QVERIFY(after.support.empty());
    }

    // Holding 1 p.u. behind one line takes (1 − cos δ)/0.5 = 40 Mvar at sin δ = 0.6.
    void unitsHoldTheirVoltageAsFarAsTheirMvarReach() {
        Network network = doubleCircuit(120);
        addRegulatingUnit(network, 1, 0, 0, 41);
        QCOMPARE(analyseSecurity(network).contingencies[0].outcome, Outcome::Secure);
        network.generators[1].qMax = 10;
        QCOMPARE(analyseSecurity(network).contingencies[0].outcome, Outcome::Collapse);
        QCOMPARE(analyseSecurity(network, {.ignoreQLimits = true}).contingencies[0].outcome, Outcome::Secure);
    }

    void aPartThatIsCutOffIsLostWithoutAlarm() {
        Network network = ringWithSpur(15);
        addRegulatingUnit(network, 0, 75, 200);
        for (const GridModel model : {GridModel::Ac, GridModel::Dc}) {
            const SecurityResult result = analyseSecurity(network, {.model = model});
            QCOMPARE(result.contingencies[3].loadLostMw, 15.0);
            const Findings findings = findingsOf(result, network);
            QCOMPARE(findings.severity, Severity::Normal);
            QVERIFY(findings.verdict.ends_with("1 of them cuts off load, 15.0 MW."));
            const PowerFlowResult state = stateAfter(network, result, result.contingencies[3].contingency);
            QVERIFY(std::isnan(state.buses[3].vm));
            VERIFY_NEAR(state.generators[0].mw, 60, 1e-3);
        }
    }

    // The 40 MW lost go 1 : 3 by Pmax, but the larger unit has room for only 20.
    void goesOnWithoutTheReferenceBus() {
        Network network = ringWithSpur(0);
        network.buses[0].type = BusType::Load;
        network.buses[3].type = BusType::Reference;
        network.buses[1].loadMw = 170;
        addRegulatingUnit(network, 3, 40, 100);
        addRegulatingUnit(network, 0, 0, 50);
        addRegulatingUnit(network, 2, 130, 150);
        for (const GridModel model : {GridModel::Ac, GridModel::Dc}) {
            const SecurityResult result = analyseSecurity(network, {.model = model});
            QCOMPARE(result.contingencies[3].outcome, Outcome::Secure);
            VERIFY_NEAR(result.contingencies[3].generationLostMw, 40, 1e-3);
            const PowerFlowResult state = stateAfter(network, result, result.contingencies[3].contingency);
            VERIFY_NEAR(state.generators[1].mw, 20, 1e-3);
            VERIFY_NEAR(state.generators[2].mw, 150, 1e-3);
        }
    }

    void shedsWhatTheOtherUnitsCannotCover() {
        Network network = ringWithSpur(0);
        addRegulatingUnit(network, 0, 55, 100);
        addRegulatingUnit(network, 2, 5, 20);
        const SecurityResult result = analyseSecurity(network, {.generatorOutages = true});
        QCOMPARE(result.contingencies.at(4).outcome, Outcome::Violations);
        VERIFY_NEAR(result.contingencies[4].loadShedMw, 40, 1e-3);
        QCOMPARE(result.contingencies.at(5).outcome, Outcome::Secure);

        network.generators.pop_back();
        VERIFY_NEAR(analyseSecurity(network, {.generatorOutages = true}).contingencies.at(4).loadShedMw, 60, 1e-9);
    }

    void aGridWithNothingToHoldItsVoltageIsNotSecure() {
        Network network = ringWithSpur(0);
        addRegulatingUnit(network, 0, 30, 100);
        addUnit(network, 2, 100, 10).pMw = 30;
        QCOMPARE(analyseSecurity(network, {.generatorOutages = true}).contingencies.at(4).outcome, Outcome::Collapse);
    }

    void aDcLineStopsWithEitherEnd() {
        Network network = ringWithSpur(0);
        network.buses.push_back({.number = 5, .type = BusType::Reference, .loadMw = 10});
        addRegulatingUnit(network, 0, 20, 100);
        addRegulatingUnit(network, 4, 50, 100);
        network.dcLines.push_back({.from = 4, .to = 3, .pMw = 40, .pMax = 50});
        const SecurityResult result = analyseSecurity(network);
        const PowerFlowResult state = stateAfter(network, result, result.contingencies[3].contingency);
        VERIFY_NEAR(state.generators[0].mw, 60, 1e-3);
        VERIFY_NEAR(state.generators[1].mw, 10, 1e-3);
        QCOMPARE(state.dcLineMw[0], 0.0);
    }

    void aConverterHoldsTheVoltageOfAnIslandThatItFeeds() {
        Network network = doubleCircuit(50);
        network.buses.push_back({.number = 3});
        network.generators[0].bus = 2;
        network.dcLines.push_back({.from = 2, .to = 0, .pMw = 50, .pMax = 100});
        const SecurityResult result = analyseSecurity(network);
        const PowerFlowResult state = stateAfter(network, result, result.contingencies[0].contingency);
        VERIFY_NEAR(state.buses[1].vm, std::cos(15 * kRadiansPerDegree), 1e-5);
        VERIFY_NEAR(analyseSecurity(network, {.generatorOutages = true}).contingencies.at(2).loadShedMw, 50, 1e-9);
    }

    void aThreeWindingTransformerFailsWhole() {
        Network network = gridWithLoads({0, 30, 30, 0});
        for (const auto& [from, to] : {std::pair(0, 1), {0, 2}, {0, 3}, {1, 3}, {2, 3}}) {
            addLine(network, from, to, 0.1, 100);
        }
        network.threeWindingTransformers.push_back({.name = "T1", .windings = {2, 3, 4}, .starBus = 3});
        addRegulatingUnit(network, 0, 60, 100);
        const SecurityResult result = analyseSecurity(network);
        QCOMPARE(count(result.contingencies), 3);
        QCOMPARE(result.contingencies[2].contingency, (Contingency{"T1", {2, 3, 4}}));
        QCOMPARE(result.contingencies[2].outcome, Outcome::Secure);
    }

    void listsAViolationOfTheIntactGridOnce() {
        Network network = ringWithSpur(15);
        network.branches[3].rateA = 10;
        addRegulatingUnit(network, 0, 75, 200);
        const SecurityResult result = analyseSecurity(network);
        QCOMPARE(count(result.overloads), 1);
        QVERIFY(std::ranges::all_of(result.contingencies, [](const auto& each) { return each.overloads.empty(); }));
        QCOMPARE(findingsOf(result, network).severity, Severity::Alarm);
    }

    void aStoppedRunIsNeverSecure() {
        std::stop_source stop;
        stop.request_stop();
        const Network network = doubleCircuit(10);
        const SecurityResult result = analyseSecurity(network, {}, {}, {.stop = stop.get_token()});
        QCOMPARE(result.summary.status, Status::Cancelled);
        QCOMPARE(findingsOf(result, network).severity, Severity::Alarm);
    }

    void saysWhatAListLeftOut() {
        const ContingencyList list{.notChecked = {"contingency 'TOWER'"}};
        const SecurityResult result = analyseSecurity(doubleCircuit(10), {}, {list});
        QCOMPARE(count(result.summary.notChecked), 2);
    }

    void isTheSameOnAnyThreadsAndRanksAndAfterStorage() {
        Network network = randomGrid(120, 5);
        for (Generator& unit : network.generators) {
            network.buses[unit.bus].type = unit.bus == 0 ? BusType::Reference : BusType::Voltage;
            unit.qMax = -(unit.qMin = -60);
        }
        const SecurityOptions options{.generatorOutages = true, .spreadSlack = true};
        const SecurityResult result = analyseSecurity(network, options);
        QCOMPARE(count(result.contingencies), 220);
        const std::string text = textOf(result, network);
        std::vector<std::string> others(5);
        withThreads(1, [&] { others[3] = textOf(analyseSecurity(network, options), network); });
        ThreadCluster::run(3, [&](Cluster& cluster) {
            others[cluster.rank()] = textOf(analyseSecurity(network, options, {}, {.cluster = &cluster}), network);
        });
        SecurityResult stored;
        readJsonText(text, [&](Fields& fields) { describe(fields, stored, network); });
        others[4] = textOf(stored, network);
        QVERIFY(others == std::vector<std::string>(5, text));
    }

    // One line alone leaves the load at 0.9659 p.u.: under its normal limit, and within its emergency limit.
    void anAcCheckKeepsTheNormalLimitsOutOfItsVerdict() {
        Network network = doubleCircuit(50);
        network.buses[1].vmMin = 0.97;
        const AcCheckResult result = checkAc(network, SecurityOptions(), SecurityInputs());
        QCOMPARE(result.voltages.at(0).contingencies, 2);
        QVERIFY(!result.secure());
        Findings findings;
        addAcCheck(findings, result, network);
        QCOMPARE(findings.verdict, "Secure in AC against 2 contingencies.");

        network.buses[1].loadMw = 120;
        network.buses[1].vmMin = 0.9;
        const AcCheckResult collapsing = checkAc(network, SecurityOptions(), SecurityInputs());
        QCOMPARE(count(collapsing.notConverged), 2);
        addAcCheck(findings, collapsing, network);
        QVERIFY(findings.verdict.starts_with("Not secure in AC"));
        QVERIFY(findings.marks.at(0).subject.ofAcCheck);
    }
};

QTEST_APPLESS_MAIN(SecurityTest)
#include "security_test.moc"
