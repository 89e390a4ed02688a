#include "core/security/ac/contingency_solver.h"

#include <QTest>

#include "cases/bundled.h"
#include "core/formats/case.h"
#include "core/security/contingency_list.h"
#include "core/security/dc_states.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::security;
using namespace gridsplit::test;

namespace {

/// The slack has Mvar enough: a fresh power flow would let it pass its limits, and a contingency does not.
Network solvedCase(const char* name, bool qLimits) {
    Network network = readCase(openInput(name));
    for (Generator& unit : network.generators) {
        if (network.buses[unit.bus].type == BusType::Reference) {
            unit.qMax = -(unit.qMin = -1e4);
        }
    }
    return solvedNetwork(network, powerFlow(network, {.qLimits = qLimits, .spreadSlack = true}));
}

std::vector<double> flowsOf(const PowerFlowResult& state) {
    std::vector<double> figures;
    for (const BranchFlow& flow : state.branches) {
        figures.insert(figures.end(), {flow.fromMw, flow.fromMvar, flow.toMw, flow.toMvar});
    }
    for (const UnitOutput& unit : state.generators) {
        figures.insert(figures.end(), {unit.mw, unit.mvar});
    }
    return figures;
}

}  // namespace

class ContingencySolverTest : public QObject {
    Q_OBJECT

private slots:
    void equalsAFreshPowerFlow_data() {
        QTest::addColumn<QByteArray>("name");
        QTest::addColumn<bool>("qLimits");
        for (const char* name : {"example:demo", "example:ieee118"}) {
            QTest::addRow("%s", name) << QByteArray(name) << false;
            QTest::addRow("%s with limits", name) << QByteArray(name) << true;
        }
    }

    void equalsAFreshPowerFlow() {
        QFETCH(QByteArray, name);
        QFETCH(bool, qLimits);
        const Network network = solvedCase(name.data(), qLimits);
        std::vector<Contingency> all = listContingencies(network, {}, true).contingencies;
        for (int branch = 0; branch + 1 < count(network.branches); branch += 3) {
            all.push_back({"a pair", {branch, branch + 1}});
        }
        ContingencySolver solver(network, {.qLimits = qLimits});
        int compared = 0;
        for (const Contingency& contingency : all) {
            const ContingencySolver::Outcome outcome = solver.solve(contingency);
            const PowerFlowResult fresh = powerFlow(networkAfter(network, contingency, solver.aftermath()),
                                                    {.qLimits = qLimits, .spreadSlack = true});
            if (fresh.summary.status == Status::Solved && fresh.summary.warnings == network.warnings) {
                QVERIFY2(outcome == ContingencySolver::Outcome::PowerFlow, contingency.name.c_str());
                QVERIFY2(near(flowsOf(solver.state()), flowsOf(fresh), 0.01), contingency.name.c_str());
                ++compared;
            }
        }
        QVERIFY(compared > 0.95 * count(all));
    }

    void equalsAFreshDcFlow() {
        const Network given = readCase(openInput("example:ieee118"));
        const Network network = solvedNetwork(given, dcPowerFlow(given, true));
        std::vector<Contingency> all = listContingencies(network, {}, true).contingencies;
        for (int branch = 0; branch + 2 < count(network.branches); ++branch) {
            all.push_back({"three", {branch, branch + 1, branch + 2}});
        }
        const DcStates states(network);
        for (const Contingency& contingency : all) {
            const Aftermath aftermath = states.finder().after(contingency);
            std::vector<double> fresh;
            for (const BranchFlow& flow : dcPowerFlow(networkAfter(network, contingency, aftermath), false).branches) {
                fresh.push_back(flow.fromMw);
            }
            QVERIFY2(near(states.flowsAfter(contingency, aftermath), fresh, 1e-6), contingency.name.c_str());
        }
    }

    void noContingencyLeavesATrace() {
        const Network network = solvedCase("example:ieee118", true);
        const ContingencySolver intact(network, {});
        ContingencySolver used(intact);
        for (const Contingency& contingency : listContingencies(network, {}, true).contingencies) {
            ContingencySolver fresh(intact);
            QCOMPARE(used.solve(contingency), fresh.solve(contingency));
            QVERIFY(flowsOf(used.state()) == flowsOf(fresh.state()));
        }
    }

    void slopesMatchFiniteDifferences() {
        const Network network = solvedCase("example:demo", false);
        const Contingency lost{"first", {0}};
        constexpr int kWatched = 3;
        const auto mwAfter = [&](const Network& changed) {
            ContingencySolver solver(changed, {.qLimits = false});
            solver.solve(lost);
            return solver.endPower(kWatched, true).power.real();
        };
        ContingencySolver solver(network, {.qLimits = false});
        solver.solve(lost);
        const ac::EndPower end = solver.endPower(kWatched, true);
        const Branch& branch = network.branches[kWatched];
        const std::vector<StateSlope> quantity = {
            {branch.from, end.byNear.byAngle.real(), end.byNear.byLogMagnitude.real()},
            {branch.to, end.byFar.byAngle.real(), end.byFar.byLogMagnitude.real()}};
        const std::vector<ScheduleSlope> slopes = solver.scheduleSlopes(quantity);
        const auto difference = [&](double step, const auto& change) {
            Network up = network;
            Network down = network;
            change(up, step);
            change(down, -step);
            return (mwAfter(up) - mwAfter(down)) / (2 * step);
        };
        for (int bus = 0; bus < count(network.buses); bus += 4) {
            const auto giveMw = [&](Network& at, double step) { at.buses[bus].loadMw -= step * at.baseMva; };
            const auto giveMvar = [&](Network& at, double step) { at.buses[bus].loadMvar -= step * at.baseMva; };
            const auto raise = [&](Network& at, double step) {
                for (Generator& unit : at.generators) {
                    unit.vmSet += unit.bus == bus ? step : 0;
                }
                for (DcLine& line : at.dcLines) {
                    line.vmFrom += line.from == bus ? step : 0;
                    line.vmTo += line.to == bus ? step : 0;
                }
            };
            VERIFY_NEAR(slopes[bus].byMw, difference(0.02, giveMw), 2e-4);
            VERIFY_NEAR(slopes[bus].byMvar, difference(0.02, giveMvar), 2e-4);
            VERIFY_NEAR(slopes[bus].byHeldVoltage, difference(0.002, raise), 2e-3);
        }
    }
};

QTEST_APPLESS_MAIN(ContingencySolverTest)
#include "contingency_solver_test.moc"
