#include "core/ac/power_flow.h"

#include <QTest>
#include <complex>
#include <nlohmann/json.hpp>

#include "cases/bundled.h"
#include "core/ac/ac_check.h"
#include "core/base/parallel.h"
#include "core/formats/case.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"
#include "tests/support/thread_cluster.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

/// A unit at 1 p.u. feeds a load at unity power factor over a reactance of 0.5 p.u., which carries at most 100 MW.
Network twoBuses(double loadMw) {
    Network network = gridWithLoads({0, loadMw});
    addLine(network, 0, 1, 0.5);
    addUnit(network, 0, 300, 10);
    return network;
}

/// The largest breach of Kirchhoff's current law in MVA, with flows worked out across the ideal transformer.
double worstImbalance(const Network& network, const PowerFlowResult& result) {
    using Complex = std::complex<double>;
    std::vector<Complex> voltages;
    std::vector<Complex> sums;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        const Bus& data = network.buses[bus];
        voltages.push_back(std::polar(result.buses[bus].vm, result.buses[bus].vaDeg * kRadiansPerDegree));
        sums.push_back(Complex(data.loadMw, data.loadMvar) +
                       std::norm(voltages[bus]) * Complex(data.shuntMw, -data.shuntMvar));
    }
    for (int unit = 0; unit < count(network.generators); ++unit) {
        sums[network.generators[unit].bus] -= Complex(result.generators[unit].mw, result.generators[unit].mvar);
    }
    for (const Branch& branch : network.branches) {
        const Complex inner = voltages[branch.from] / std::polar(branch.ratio(), branch.shiftDeg * kRadiansPerDegree);
        const Complex series = (inner - voltages[branch.to]) / Complex(branch.r, branch.x);
        const Complex charging(0, branch.charging / 2);
        sums[branch.from] += network.baseMva * inner * std::conj(series + charging * inner);
        sums[branch.to] += network.baseMva * voltages[branch.to] * std::conj(charging * voltages[branch.to] - series);
    }
    double worst = 0;
    for (const Complex& sum : sums) {
        worst = std::abs(sum) <= worst ? worst : std::abs(sum);
    }
    return worst;
}

Network withoutBranch(Network network, int branch) {
    network.branches[branch].inService = false;
    return network;
}

AcCheckResult checkEachBranch(const Network& network, const RunControl& control = {}) {
    std::vector<std::string> names(network.branches.size());
    for (int branch = 0; branch < count(names); ++branch) {
        names[branch] = std::to_string(branch);
    }
    AcCheckResult result = checkAc(
        network, names, [&](int branch) { return withoutBranch(network, branch); }, {}, control);
    result.seconds = 0;
    return result;
}

}  // namespace

class PowerFlowTest : public QObject {
    Q_OBJECT

private slots:
    // With no reactive load V = cos δ and P = sin 2δ / 2x, so 50 MW needs δ = 15°.
    void matchesTheTwoBusFormula() {
        const PowerFlowResult result = powerFlow(twoBuses(50));
        QCOMPARE(result.summary.status, Status::Solved);
        QVERIFY(near(result.buses[1].vaDeg, -15));
        QVERIFY(near(result.buses[1].vm, std::cos(15 * kRadiansPerDegree)));
        QVERIFY(near(result.generators[0].mvar, 50 * std::tan(15 * kRadiansPerDegree), 1e-5));
        QVERIFY(near(result.lossesMw, 0));
    }

    void turnsWithAWidePhaseShift() {
        Network network = twoBuses(50);
        network.branches[0].shiftDeg = 150;
        QVERIFY(near(powerFlow(network).buses[1].vaDeg, -165));
    }

    // The two-bus flow is also met at 75°, with a voltage of 0.26 p.u.
    void leavesACollapsedSolution() {
        Network network = twoBuses(50);
        network.buses[1].vm = 0.3;
        network.buses[1].vaDeg = -70;
        QVERIFY(near(powerFlow(network).buses[1].vaDeg, -15));
    }

    void showsNoVoltagesBeyondTheNose() {
        const Network network = twoBuses(101);
        const PowerFlowResult result = powerFlow(network);
        QCOMPARE(result.summary.status, Status::Diverged);
        QVERIFY(std::isnan(result.buses[1].vm) && std::isnan(result.lossesMw) && std::isnan(result.generators[0].mw));
        QVERIFY(findingsOf(result, network).verdict.starts_with("Not solved"));
    }

    void balancesEveryBus() {
        for (const char* name : {"example:ieee14", "example:ieee118", "example:pegase1354"}) {
            const Network network = readCase(openInput(name));
            for (const bool spread : {false, true}) {
                const PowerFlowResult result = powerFlow(network, {.spreadSlack = spread});
                QCOMPARE(result.summary.status, Status::Solved);
                QVERIFY2(worstImbalance(network, result) < 1e-5, name);
            }
        }
    }

    void keepsUnitsWithinReactiveLimits() {
        const Network network = readCase(openInput("example:ieee118"));
        const PowerFlowResult result = powerFlow(network, {.qLimits = true, .spreadSlack = true});
        QVERIFY(worstImbalance(network, result) < 1e-5);
        int limited = 0;
        for (int index = 0; index < count(network.generators); ++index) {
            const Generator& unit = network.generators[index];
            const UnitOutput& output = result.generators[index];
            const double rise = result.buses[unit.bus].vm - unit.vmSet;
            if (output.atReactiveLimit) {
                ++limited;
                QVERIFY(near(output.mvar, rise < 0 ? unit.qMax : unit.qMin));
            } else if (network.buses[unit.bus].type == BusType::Voltage) {
                QVERIFY(near(rise, 0) && output.mvar < unit.qMax + 1e-3 && output.mvar > unit.qMin - 1e-3);
            }
        }
        QVERIFY(limited > 5);
    }

    void spreadsTheImbalanceByCapacity() {
        Network network = twoBuses(40);
        addUnit(network, 1, 100, 10);
        const PowerFlowResult result = powerFlow(network, {.spreadSlack = true});
        QVERIFY(near(result.generators[0].mw, 30) && near(result.generators[1].mw, 10));
    }

    void copesWithRegulatingBusesThatHaveNoUnit() {
        Network network = gridWithLoads({50, 0, 0});
        network.buses[0].vaDeg = 10;
        network.buses[1].type = network.buses[2].type = BusType::Voltage;
        addLine(network, 0, 1, 0.25);
        addLine(network, 1, 2, 0.25);
        addUnit(network, 0, 100, 10).inService = false;
        addUnit(network, 2, 100, 10);
        const PowerFlowResult result = powerFlow(network);
        QVERIFY(near(result.buses[0].vaDeg, 10) && near(result.buses[2].vaDeg, 25));
        QVERIFY(near(result.generators[1].mw, 50));
        QCOMPARE(count(result.summary.warnings), 1);
    }

    void solvesIslandsApartAndAcrossDcLines() {
        Network network = gridWithLoads({0, 0, 0, 50, 7});
        network.buses[2].type = BusType::Reference;
        addLine(network, 0, 1, 0.1);
        addLine(network, 2, 3, 0.5);
        addUnit(network, 0, 100, 10);
        addUnit(network, 2, 100, 10);
        network.dcLines.push_back({.from = 1, .to = 2, .pMw = 20, .lossMw = 1, .lossShare = 0.05});
        const PowerFlowResult result = powerFlow(network);
        QCOMPARE(result.summary.status, Status::Solved);
        QVERIFY(near(result.generators[0].mw, 20) && near(result.generators[1].mw, 32));
        QVERIFY(near(result.buses[3].vaDeg, -15));
        QVERIFY(std::isnan(result.buses[4].vm));
        QCOMPARE(result.unservedMw, 7.0);
        const std::string text = toJson(result, network).dump();
        QCOMPARE(toJson(powerFlowResultFromJson(Json::parse(text)), network).dump(), text);
    }

    void joinsBusesAcrossZeroImpedance() {
        Network network = gridWithLoads({0, 0, 50});
        network.buses[1].type = BusType::Voltage;
        addLine(network, 0, 1, 0);
        addLine(network, 1, 2, 0.5);
        addUnit(network, 0, 100, 10);
        addUnit(network, 1, 100, 10).vmSet = 1.05;
        const PowerFlowResult result = powerFlow(network);
        QVERIFY(near(result.buses[2].vaDeg, -15, 1e-4));
        QVERIFY(near(result.branches[0].mva(), 50, 1e-3));
    }

    // Either of two lines alone carries 50 MW at 15°: 51.76 MVA, and 0.9659 p.u. at the load.
    void acCheckFindsWhatDcCannot() {
        Network network = twoBuses(50);
        network.buses[1].vmMin = 0.97;
        addLine(network, 0, 1, 0.5, 51);
        const AcCheckResult result = checkEachBranch(network);
        QCOMPARE(count(result.overloads), 1);
        QCOMPARE(result.overloads[0].contingency, "0");
        QVERIFY(near(result.overloads[0].value, 50 / std::cos(15 * kRadiansPerDegree), 1e-5));
        QCOMPARE(count(result.voltages), 1);
        QCOMPARE(result.voltages[0].contingencies, 2);
        QCOMPARE(result.insecure, 2);

        Findings findings{.verdict = "Secure" + std::string(kCheckedInDcOnly) + "."};
        addAcCheck(findings, result, network);
        QCOMPARE(findings.verdict, "Not secure in AC: after losing 0, 1 – 2 carries 101.5% of its rating.");
        QCOMPARE(findings.severity, Severity::Alarm);
        const std::string text = toJson(result, network).dump();
        QCOMPARE(toJson(acCheckResultFromJson(Json::parse(text)), network).dump(), text);

        network.branches[1].rateC = 52;
        network.buses[1].vmMin = 0.95;
        QVERIFY(checkEachBranch(network).secure());
        network.buses[1].loadMw = 120;
        QCOMPARE(checkEachBranch(network).notConverged, (std::vector<std::string>{"0", "1"}));
        network.buses[1].loadMw = 250;
        QVERIFY(!checkEachBranch(network).intactConverged);
    }

    void acCheckEqualsFreshFlowsOnAnyThreadsAndRanks() {
        const Network network = readCase(openInput("example:ieee118"));
        const AcCheckResult result = checkEachBranch(network);
        QVERIFY(count(result.overloads) > 3);
        for (const AcViolation& overload : result.overloads) {
            const Network after =
                overload.contingencies == 0 ? network : withoutBranch(network, std::stoi(overload.contingency));
            QVERIFY(
                near(powerFlow(after, {.spreadSlack = true}).branches[overload.element].mva(), overload.value, 1e-4));
        }
        std::vector<std::string> others(4);
        withThreads(1, [&] { others[3] = toJson(checkEachBranch(network), network).dump(); });
        ThreadCluster::run(3, [&](Cluster& cluster) {
            others[cluster.rank()] = toJson(checkEachBranch(network, {.cluster = &cluster}), network).dump();
        });
        QCOMPARE(others, std::vector<std::string>(4, toJson(result, network).dump()));
    }

    void stoppedAcCheckIsNeverSecure() {
        std::stop_source stop;
        stop.request_stop();
        const AcCheckResult result = checkEachBranch(twoBuses(10), {.stop = stop.get_token()});
        QVERIFY(result.cancelled && !result.secure());
    }
};

QTEST_APPLESS_MAIN(PowerFlowTest)
#include "power_flow_test.moc"
