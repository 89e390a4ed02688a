#include <QTest>

#include "core/ac/flow_solver.h"
#include "core/ac/violations.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

constexpr PowerFlowOptions kControls{.controls = true};

/// A chain of reactances of 0.1 p.u. from a unit at 1 p.u.
Network chain(const std::vector<double>& loadsMw) {
    Network network = gridWithLoads(loadsMw);
    for (int bus = 1; bus < count(loadsMw); ++bus) {
        addLine(network, bus - 1, bus, 0.1);
    }
    Generator& unit = addUnit(network, 0, 300, 10);
    unit.qMax = -(unit.qMin = -300);
    return network;
}

Generator& addRegulator(Network& network, int bus, double qMax) {
    network.buses[bus].type = BusType::Voltage;
    Generator& unit = addUnit(network, bus, 100, 10);
    unit.qMax = -(unit.qMin = -qMax);
    return unit;
}

/// Ratios from 0.9 to 1.1 in steps of 0.01, or shifts from −10° to 10°, standing in the middle.
void addChanger(Network& network, int branch, TapChanger::Kind kind, const Regulation& regulation) {
    TapChanger changer{.branch = branch, .kind = kind, .position = 10, .firstNumber = -10, .regulation = regulation};
    for (int step = -10; step <= 10; ++step) {
        changer.steps.push_back(kind == TapChanger::Kind::Ratio ? TapChanger::Step{1 + 0.01 * step}
                                                                : TapChanger::Step{1, 1.0 * step});
    }
    network.branches[branch].tap = 1;
    network.tapChangers.push_back(changer);
}

bool warns(const PowerFlowResult& result, std::string_view words) {
    return std::ranges::any_of(result.summary.warnings,
                               [&](const std::string& text) { return text.find(words) != text.npos; });
}

}  // namespace

class ControlsTest : public QObject {
    Q_OBJECT

private slots:
    // With no load the far bus is at 1/ratio.
    void aTapChangerThatLeavesItsBandGoesToTheMiddle() {
        Network network = chain({0, 0});
        addChanger(network, 0, TapChanger::Kind::Ratio, {.bus = 1, .low = 1.05, .high = 1.08});
        VERIFY_NEAR(powerFlow(network).buses[1].vm, 1, 1e-8);
        const PowerFlowResult result = powerFlow(network, kControls);
        VERIFY_NEAR(result.buses[1].vm, 1 / 0.94, 1e-8);
        QCOMPARE(result.controlMoves.at(0).after, 4.0);
        VERIFY_NEAR(solvedNetwork(network, result).branches[0].tap, 0.94, 1e-12);
        QCOMPARE(findingsOf(result, network).tables.back().rows.at(0).cells[3], Cell(std::int64_t{-6}));

        network.tapChangers[0].regulation->low = 0.99;
        QVERIFY(powerFlow(network, kControls).controlMoves.empty());
    }

    void aTapChangerHoldsTheTerminalsOfAUnitThatHoldsARemoteBus() {
        Network network = chain({0, 0, 0});
        addRegulator(network, 2, 300).remote = RemoteVoltage{1, 1};
        addChanger(network, 1, TapChanger::Kind::Ratio, {.bus = 2, .low = 1.05, .high = 1.06});
        VERIFY_NEAR(powerFlow(network, kControls).buses[2].vm, 1 / 0.95, 1e-6);
    }

    void aBandBetweenTwoStepsStartsNoHunt() {
        Network network = chain({0, 0});
        addChanger(network, 0, TapChanger::Kind::Ratio, {.bus = 1, .low = 1.034, .high = 1.035});
        const PowerFlowResult result = powerFlow(network, kControls);
        VERIFY_NEAR(result.buses[1].vm, 1 / 0.97, 1e-8);
        QVERIFY(warns(result, "no step reaches the band"));
    }

    // Together they overshoot a band that each alone would come nearer to.
    void parallelTapChangersComeToRest() {
        Network network = chain({0, 0});
        addLine(network, 0, 1, 0.1);
        for (const int branch : {0, 1}) {
            addChanger(network, branch, TapChanger::Kind::Ratio, {.bus = 1, .low = 1.0049, .high = 1.0051});
        }
        const PowerFlowResult result = powerFlow(network, kControls);
        QCOMPARE(result.summary.status, Status::Solved);
        QVERIFY(warns(result, "hunting"));
    }

    // Between two buses at 1 p.u., the shifter carries sin(δ − φ)/0.1 and the line sin δ/0.1: about 50 − 8.7 φ MW.
    void aPhaseShifterHoldsItsFlowUnlessItIsRadial() {
        Network network = chain({0, 100});
        addRegulator(network, 1, 300);
        addChanger(network, 0, TapChanger::Kind::Phase, {Regulation::Quantity::ActivePower, 0, 0, 20, 25});
        QVERIFY(powerFlow(network, kControls).controlMoves.empty());
        addLine(network, 0, 1, 0.1);
        const PowerFlowResult result = powerFlow(network, kControls);
        QCOMPARE(result.controlMoves.at(0).after, 13.0);
        VERIFY_NEAR(result.branches[0].fromMw, 50 - 500 * std::sin(3 * kRadiansPerDegree), 0.1);
    }

    // A susceptance B behind a reactance X lifts the voltage to 1/(1 − XB).
    void aShuntSwitchesIn() {
        Network network = chain({0, 0});
        network.shunts.push_back({.bus = 1,
                                  .steps = {{0, 0}, {0, 20}, {0, 40}, {0, 60}},
                                  .regulation = Regulation{.bus = 1, .low = 1.03, .high = 1.05}});
        VERIFY_NEAR(powerFlow(network, kControls).buses[1].vm, 1 / 0.96, 1e-8);
    }

    // 20 Mvar at 1 p.u. drop 0.02 across 0.1. The unit gives 40.8 Mvar for it, half of them towards the slack.
    void aUnitHoldsARemoteBusWithinItsMvar() {
        Network network = chain({0, 0, 0});
        network.buses[2].loadMvar = 20;
        addRegulator(network, 1, 50).remote = RemoteVoltage{2, 1};
        PowerFlowResult result = powerFlow(network, {.qLimits = true, .controls = true});
        VERIFY_NEAR(result.buses[1].vm, 1.02, 1e-6);
        VERIFY_NEAR(result.generators[1].mvar, 40.8, 1e-3);

        network.generators[1].qMax = 30;
        result = powerFlow(network, {.qLimits = true, .controls = true});
        VERIFY_NEAR(result.generators[1].mvar, 30, 1e-6);
        QVERIFY(warns(result, "cannot be held"));

        network.branches[1].inService = false;
        VERIFY_NEAR(powerFlow(network, kControls).buses[1].vm, 1, 1e-9);
    }

    void everySwingBusHoldsItsAngle() {
        Network network = chain({0, 0});
        addRegulator(network, 1, 300);
        network.buses[1].type = BusType::Reference;
        network.buses[1].vaDeg = 3;
        VERIFY_NEAR(powerFlow(network).generators[1].mw, 0, 1e-6);
        network.everySwingHoldsAngle = true;
        VERIFY_NEAR(powerFlow(network).generators[1].mw, 1000 * std::sin(3 * kRadiansPerDegree), 1e-5);
    }

    void aCouplerHoldsOneSetPoint() {
        Network network = chain({0, 0});
        network.branches[0].x = 1e-4;
        addRegulator(network, 1, 300).vmSet = 1.01;
        const PowerFlowResult result = powerFlow(network);
        VERIFY_NEAR(result.branches[0].mva(), 0, 1e-3);
        QVERIFY(warns(result, "set-points are 1.0000 and 1.0100"));
    }

    void aUnitBesideABoundlessOneKeepsItsLimits() {
        Network network = chain({0, 0});
        network.buses[1].loadMvar = 70;
        addRegulator(network, 1, 10);
        addRegulator(network, 1, kInfinity);
        const PowerFlowResult result = powerFlow(network, {.qLimits = true});
        VERIFY_NEAR(result.generators[1].mvar, 10, 1e-6);
        VERIFY_NEAR(result.generators[2].mvar, 60, 1e-6);
    }

    void aDispatchableLoadKeepsItsPowerFactor() {
        Network network = chain({0, 0});
        network.generators.push_back({.bus = 1, .pMw = -40, .pMin = -80, .qMin = -60});
        VERIFY_NEAR(powerFlow(network).generators[1].mvar, -30, 1e-9);
    }

    // The line loses 2 MW and a tenth, so 70 MW delivered take 80.
    void theRectifierDrawsWhatAnIslandTakes() {
        Network network = chain({0, 0});
        network.buses.push_back({.number = 3, .loadMw = 70});
        network.dcLines.push_back({.from = 1, .to = 2, .pMw = 10, .pMax = 75, .lossMw = 2, .lossShare = 0.1});
        const PowerFlowResult result = powerFlow(network);
        VERIFY_NEAR(result.generators[0].mw, 80, 1e-6);
        QCOMPARE(violationsOf(result, network).outputs.at(0).limit, 75.0);

        network.branches[0].inService = false;
        QCOMPARE(powerFlow(network).unservedMw, 70.0);
    }

    void aUnitOverPmaxIsAnAlarmButForItsShareOfTheLosses() {
        Network network = chain({0, 100});
        network.branches[0].r = 0.02;
        network.generators[0].pMax = 100;
        QCOMPARE(findingsOf(powerFlow(network), network).severity, Severity::Alarm);
        QCOMPARE(findingsOf(powerFlow(network, {.spreadSlack = true}), network).severity, Severity::Normal);
        network.generators[0].pMax = 99;
        QCOMPARE(findingsOf(powerFlow(network, {.spreadSlack = true}), network).severity, Severity::Alarm);
    }

    void aSolverCanBeAskedAgain() {
        Network network = chain({0, 20, 30});
        ac::FlowSolver solver;
        solver.solve(network, {});
        network.branches[0].x = 0.5;
        network.buses[1].loadMw = 50;
        network.buses[2].loadMw = 0;
        VERIFY_NEAR(solver.solve(network, {}).buses[2].vaDeg, -15, 1e-6);
    }
};

QTEST_APPLESS_MAIN(ControlsTest)
#include "controls_test.moc"
