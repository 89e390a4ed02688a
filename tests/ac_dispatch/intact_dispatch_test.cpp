// AC dispatches of the intact grid, against published optima and values worked out by hand.

#include <QTest>
#include <nlohmann/json.hpp>

#include "core/base/input.h"
#include "core/dispatch/aftermath.h"
#include "tests/ac_dispatch/ac_grids.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

DispatchResult cheapest(const Network& network) {
    return dispatch(network, inAc(Security::None));
}

/// A cheap unit, and a dear one at 100 MW of load, with both voltages fixed.
Network pair(double x, double rating, double vm = 1) {
    Network network = gridWithLoads({0, 100});
    for (Bus& bus : network.buses) {
        bus.vmMin = bus.vmMax = vm;
    }
    addLine(network, 0, 1, x, rating);
    addRegulatingUnit(network, 0, 200, 10);
    addRegulatingUnit(network, 1, 200, 30);
    return network;
}

bool says(const std::string& text, const char* part) {
    return text.find(part) != std::string::npos;
}

}  // namespace

class IntactDispatchTest : public QObject {
    Q_OBJECT

private slots:
    // The AC column of BASELINE.md in PGLib-OPF v23.07.
    void reachesThePublishedOptima() {
        for (const auto& [name, cost] : {std::pair("ieee14", 2.1781e3), std::pair("ieee30", 8.2085e3),
                                         std::pair("ieee118", 9.7214e4), std::pair("ieee300", 5.6522e5)}) {
            const DispatchResult result = cheapest(networkAt(std::string("example:") + name));
            QCOMPARE(result.summary.status, Status::Solved);
            VERIFY_NEAR(result.objective, cost, relative(5e-5));
            QVERIFY(std::isnan(result.lowerBound));
        }
    }

    void thePowerFlowOfADispatchIsThatDispatch() {
        for (unsigned seed = 1; seed <= 5; ++seed) {
            const Network network = variedGrid(seed);
            const DispatchResult result = cheapest(network);
            QCOMPARE(result.summary.status, Status::Solved);
            const PowerFlowResult flow = powerFlow(dispatchedNetwork(network, result));
            VERIFY_NEAR(flow.lossesMw, result.ac.state.lossesMw, 1e-3);
            for (int unit = 0; unit < count(network.generators); ++unit) {
                VERIFY_NEAR(flow.generators[unit].mw, result.generatorMw[unit], 1e-3);
                VERIFY_NEAR(flow.generators[unit].mvar, result.ac.state.generators[unit].mvar, 1e-3);
            }
        }
    }

    // Between equal voltages v a lossless line carries |S| = 2v²·sin(δ/2)/x, of which cos(δ/2) is MW.
    void holdsARatingInMvaOrAsACurrent() {
        const auto megawatts = [](double mva) {
            return mva * std::sqrt(1 - std::pow(mva / 100 * 0.4 / 2 / 0.9025, 2));
        };
        Network network = pair(0.4, 60, 0.95);
        const DispatchResult byPower = cheapest(network);
        VERIFY_NEAR(byPower.generatorMw[0], megawatts(60), 1e-3);
        QCOMPARE(count(byPower.binding), 1);
        network.branches[0].ratedByCurrent = true;
        VERIFY_NEAR(cheapest(network).generatorMw[0], megawatts(60 * 0.95), 1e-3);
    }

    void holdsAnAngleLimit() {
        Network network = pair(0.4, 0);
        network.branches[0].angleMaxDeg = 10;
        VERIFY_NEAR(cheapest(network).generatorMw[0], 100 * std::sin(10 * kRadiansPerDegree) / 0.4, 1e-3);
    }

    void pricesAnOverloadThatNothingCures() {
        Network network = pair(0, 60);
        network.generators[1].pMax = 10;
        const DispatchResult result = cheapest(network);
        VERIFY_NEAR(result.objective, 900 + 300 + 30 * 2000, 1);
        QCOMPARE(findingsOf(result, network).severity, Severity::Alarm);
    }

    void followsAPiecewiseCostToItsKnee() {
        Network network = pair(0.1, 0);
        network.generators[0].cost = {.points = {{0, 0}, {70, 700}, {200, 7200}}};
        VERIFY_NEAR(cheapest(network).objective, 700 + 900, 0.01);
    }

    void movesLeastWithoutCosts() {
        Network network = pair(0, 60);
        network.hasCosts = false;
        network.generators[0].pMw = 100;
        VERIFY_NEAR(cheapest(network).objective, 40 + 40, 0.01);
    }

    void aDispatchableLoadKeepsItsPowerFactor() {
        const DispatchResult result = cheapest(networkAt("tests/reported/dload.m"));
        VERIFY_NEAR(result.generatorMw[1], -80, 1e-2);
        VERIFY_NEAR(result.ac.state.generators[1].mvar, -60, 1e-2);
    }

    void anInfiniteLimitIsNoLimit() {
        Network network = pair(0.01, 0);
        network.generators[0].pMax = network.generators[0].qMax = kInfinity;
        network.generators[1].pMin = -500;
        network.generators[1].qMin = -kInfinity;
        VERIFY_NEAR(cheapest(network).objective, 600 * 10 - 500 * 30, 0.1);
        network.generators[1].bus = 0;
        network.generators[1].pMin = -kInfinity;
        network.buses[1].vmMin = 0.9;
        const DispatchResult unbounded = cheapest(network);
        QVERIFY2(says(unbounded.summary.message, "without end"), unbounded.summary.message.c_str());
    }

    void aDcLineFeedsAnotherIsland() {
        Network network = pair(0.1, 0);
        network.branches.clear();
        network.dcLines.push_back({.from = 0, .to = 1, .pMax = 50, .lossMw = 1, .lossShare = 0.1});
        const DispatchResult result = cheapest(network);
        VERIFY_NEAR(result.objective, 50 * 10 + 56 * 30, 0.01);
        VERIFY_NEAR(result.prices[0].energy, 10, 1e-3);
        VERIFY_NEAR(result.prices[1].energy, 30, 1e-3);
    }

    void namesTheBusAndTheAmountThatIsLacking() {
        Network network = pair(0.1, 0);
        network.generators[0].pMax = 0;
        network.generators[1].pMax = 70;
        network.branches[0].r = 0.01;
        const DispatchResult lacksMw = cheapest(network);
        QCOMPARE(lacksMw.summary.status, Status::Infeasible);
        QVERIFY2(says(lacksMw.summary.message, "30.0 MW short"), lacksMw.summary.message.c_str());

        network = pair(0.1, 0);
        network.buses[1].loadMvar = 340;
        const DispatchResult lacksMvar = cheapest(network);
        QVERIFY2(says(lacksMvar.summary.message, "bus 2 is 40.0 Mvar short"), lacksMvar.summary.message.c_str());
        QVERIFY(!lacksMvar.hasDispatch());
        QCOMPARE(toJson(lacksMvar, network)["buses"][1]["vm_pu"].dump(), "null");
    }

    void deadLoadIsInfeasibleOrAnAlarm() {
        Network network = pair(0.1, 0);
        network.buses.push_back({.number = 3, .loadMw = 7});
        QCOMPARE(cheapest(network).summary.status, Status::Infeasible);
        DispatchOptions options = inAc(Security::None);
        options.skipDeadBuses = true;
        const DispatchResult result = dispatch(network, options);
        VERIFY_NEAR(result.objective, 1000, 0.01);
        QVERIFY(std::isnan(result.ac.state.buses[2].vm));
        QCOMPARE(findingsOf(result, network).severity, Severity::Alarm);
    }

    void refusesLimitsThatCross() {
        Network network = pair(0.1, 0);
        network.generators[0].qMin = 400;
        QVERIFY_THROWS_EXCEPTION(InputError, cheapest(network));
    }

    void aPriceIsTheCostOfOneMoreMegawatt() {
        Network network = variedGrid(3);
        const DispatchResult result = cheapest(network);
        for (const int bus : {1, 7, 10}) {
            network.buses[bus].loadMw += 0.1;
            const double above = cheapest(network).objective;
            network.buses[bus].loadMw -= 0.2;
            const double below = cheapest(network).objective;
            network.buses[bus].loadMw += 0.1;
            VERIFY_NEAR(result.prices[bus].lmp, (above - below) / 0.2, relative(5e-3));
        }
    }

    void withNoLimitBindingPricesDifferByLossesAlone() {
        Network network = pair(0.1, 0);
        network.branches[0].r = 0.03;
        const std::vector<Price> prices = cheapest(network).prices;
        QVERIFY(prices[0].loss < -0.5);
        VERIFY_NEAR(prices[0].lmp, 10, 1e-3);
        VERIFY_NEAR(prices[0].congestion, 0, 1e-3);
        VERIFY_NEAR(prices[1].energy, prices[1].lmp, 1e-6);
    }

    void aWarmStartSavesIterations() {
        Network network = networkAt("example:ieee118");
        const DispatchResult earlier = cheapest(network);
        network.buses[10].loadMw += 2;
        const DispatchResult cold = cheapest(network);
        const DispatchResult warm = dispatch(network, inAc(Security::None), {}, {.start = &earlier});
        VERIFY_NEAR(warm.objective, cold.objective, relative(1e-5));
        QVERIFY(warm.summary.iterations < cold.summary.iterations);
    }
};

QTEST_APPLESS_MAIN(IntactDispatchTest)
#include "intact_dispatch_test.moc"
