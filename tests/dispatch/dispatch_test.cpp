// Small dispatches against values worked out by hand.

#include "core/dispatch/dispatch.h"

#include <QTest>
#include <cmath>

#include "core/base/input.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

/// A cheap unit feeds 100 MW over two lines of 60 MW; a dear one stands at the load.
Network corridor() {
    Network network = gridWithLoads({0, 100});
    addLine(network, 0, 1, 0.1, 60);
    addLine(network, 0, 1, 0.1, 60).circuit = "2";
    addUnit(network, 0, 200, 10);
    addUnit(network, 1, 200, 30);
    return network;
}

Network threeUnits(double rating) {
    Network network = gridWithLoads({0, 100});
    addLine(network, 0, 1, 0.1, rating);
    addUnit(network, 0, 200, 10);
    addUnit(network, 1, 100, 30);
    addUnit(network, 1, 100, 20);
    return network;
}

bool says(const std::string& text, const char* part) {
    return text.find(part) != std::string::npos;
}

}  // namespace

class DispatchTest : public QObject {
    Q_OBJECT

private slots:
    void plainTakesTheCheapestUnit() {
        const DispatchResult result = dispatch(corridor(), {Security::None});
        QCOMPARE(result.summary.status, Status::Solved);
        VERIFY_NEAR(result.objective, 1000, relative(1e-5));
        VERIFY_NEAR(result.branches[0].flowMw, 50, relative(1e-5));
        VERIFY_NEAR(result.prices[1].lmp, 10, relative(1e-5));
        QVERIFY(says(findingsOf(result, corridor()).verdict, "no contingency was checked"));
    }

    void preventiveSendsWhatOneLineCarries() {
        const DispatchResult result = dispatch(corridor());
        VERIFY_NEAR(result.objective, 60 * 10 + 40 * 30, relative(1e-5));
        VERIFY_NEAR(result.plainGenerationCost, 1000, relative(1e-5));
        VERIFY_NEAR(result.branches[0].worstLoading, 1, relative(1e-5));
        VERIFY_NEAR(result.prices[0].lmp, 10, relative(1e-5));
        VERIFY_NEAR(result.prices[0].energy, 30, relative(1e-5));
        VERIFY_NEAR(result.prices[0].congestion, -20, relative(1e-5));
        double saved = 0;
        for (const LimitReport& limit : result.binding) {
            saved += limit.shadowPrice;
        }
        VERIFY_NEAR(saved, 20, relative(1e-5));
        QVERIFY(says(findingsOf(result, corridor()).verdict, "Secure: this dispatch withstands 2 contingencies"));
    }

    void correctiveCountsOnARedispatch() {
        const DispatchResult result = dispatch(corridor(), {Security::Corrective});
        VERIFY_NEAR(result.objective, 80 * 10 + 20 * 30, relative(1e-5));
        QCOMPARE(count(result.contingencies), 2);
        VERIFY_NEAR(result.contingencies[0].overloadBeforeMw, 20, relative(1e-5));
        VERIFY_NEAR(result.contingencies[0].generatorMoves.at(0).mw, -20, relative(1e-5));
        VERIFY_NEAR(result.contingencies[0].generatorMoves.at(1).mw, 20, relative(1e-5));
    }

    void reachComesFromTheFlagThenTheCase() {
        Network network = corridor();
        network.generators[1].ramp10 = 5;
        VERIFY_NEAR(dispatch(network, {Security::Corrective}).generatorMw[0], 65, relative(1e-5));
        VERIFY_NEAR(dispatch(network, {Security::Corrective, 0.15}).generatorMw[0], 90, relative(1e-5));
    }

    void emergencyRatingAppliesAfterAnOutage() {
        Network network = corridor();
        network.branches[0].rateB = network.branches[1].rateB = 70;
        VERIFY_NEAR(dispatch(network).generatorMw[0], 70, relative(1e-5));
        network.branches[0].rateC = network.branches[1].rateC = 75;
        VERIFY_NEAR(dispatch(network).generatorMw[0], 75, relative(1e-5));
    }

    void everyMethodFindsTheOptimumOrSaysThatItDiverged() {
        for (const MethodInfo& method : availableMethods()) {
            const DispatchResult result =
                dispatch(corridor(), {Security::Corrective}, {.method = std::string(method.name)});
            if (method.name == "jacobian") {
                QCOMPARE(result.summary.status, Status::Diverged);
                continue;
            }
            QCOMPARE(result.summary.status, Status::Solved);
            VERIFY_NEAR(result.objective, 1400, relative(1e-5));
        }
    }

    void overloadsThatCannotBeCuredArePaidAndListed() {
        Network network = corridor();
        network.generators[1].pMax = 10;
        const DispatchResult result = dispatch(network);
        VERIFY_NEAR(result.generationCost, 90 * 10 + 10 * 30, relative(1e-5));
        VERIFY_NEAR(result.penaltyCost, 2 * 30 * 2000, relative(1e-5));
        QCOMPARE(count(result.violated), 2);
        VERIFY_NEAR(result.violated[0].overloadMw, 30, relative(1e-5));
        QCOMPARE(findingsOf(result, network).severity, Severity::Alarm);
    }

    // The spur is 5 MW over its rating when intact and after each of the two other lines' outages.
    void anOverloadedSpurCountsInEveryState() {
        Network network = corridor();
        network.buses[1].loadMw = 85;
        network.buses.push_back({.number = 3, .loadMw = 15});
        addLine(network, 1, 2, 0.1, 10);
        for (const Security security : {Security::Preventive, Security::Corrective}) {
            const DispatchResult result = dispatch(network, {security});
            VERIFY_NEAR(result.penaltyCost, 3 * 5 * 2000, relative(1e-5));
            VERIFY_NEAR(result.prices[2].lmp, 30 + 3 * 2000, relative(1e-5));
            QCOMPARE(count(result.violated), 3);
            QCOMPARE(count(result.islanding), 1);
            QCOMPARE(result.islanding[0].loadMw, 15.0);
        }
    }

    // 0.02 rad round a loop of 0.2 p.u. moves 10 MW to the other line, which then fills at a transfer of 100 MW.
    void phaseShiftLimitsTheTransfer() {
        Network network = corridor();
        network.buses[1].loadMw = 150;
        network.branches[0].shiftDeg = 0.02 / kRadiansPerDegree;
        const DispatchResult result = dispatch(network, {Security::None});
        VERIFY_NEAR(result.branches[0].flowMw, 40, relative(1e-5));
        VERIFY_NEAR(result.branches[1].flowMw, 60, relative(1e-5));
    }

    // At 20 $/MWh the quadratic unit gives 50 MW, and the other stands at its corner between 15 and 30.
    void quadraticAndPiecewiseCostsMeetAtOnePrice() {
        Network network = gridWithLoads({100});
        addUnit(network, 0, 100, 10, 0.1);
        addUnit(network, 0, 100, 0).cost = {.points = {{0, 0}, {50, 750}, {100, 2250}}};
        const DispatchResult result = dispatch(network);
        VERIFY_NEAR(result.objective, 1500, relative(1e-5));
        QVERIFY(std::abs(result.prices[0].lmp - 20) < 0.02);
    }

    void aDcLineTradesBetweenIslandsWithItsLoss() {
        Network network = gridWithLoads({0, 50});
        addUnit(network, 0, 100, 10);
        addUnit(network, 1, 30, 40);
        network.dcLines.push_back({.from = 0, .to = 1, .pMax = 30, .lossMw = 1, .lossShare = 0.1});
        VERIFY_NEAR(dispatch(network).objective, 30 * 10 + (50 - 26) * 40, relative(1e-5));
        network.dcLines[0].pMax = 100;
        const DispatchResult result = dispatch(network);
        VERIFY_NEAR(result.dcLineMw[0], 51 / 0.9, relative(1e-5));
        VERIFY_NEAR(result.prices[1].lmp, 10 / 0.9, relative(1e-5));
    }

    void namesTheIslandThatCannotBalance() {
        Network network = corridor();
        network.buses.push_back({.number = 7, .loadMw = 12.5});
        const Summary lacking = dispatch(network).summary;
        QCOMPARE(lacking.status, Status::Infeasible);
        QVERIFY(says(lacking.message, "island 2 (with bus 7) lacks 12.5 MW"));
        network.buses[2].type = BusType::Isolated;
        QVERIFY(std::isnan(dispatch(network).prices[2].lmp));
        network.generators[0].pMin = 130;
        QVERIFY(says(dispatch(network).summary.message, "surplus of 30.0 MW"));
    }

    // The remote unit picks up 2/3 of either local one, so A + 2B/3 ≤ 70 and A + 2C/3 ≤ 70: A = 55, B = C = 22.5.
    void preventiveSharesALostUnitByPmax() {
        const DispatchResult result = dispatch(threeUnits(70), {.generatorOutages = true});
        VERIFY_NEAR(result.objective, 550 + 22.5 * 50, relative(1e-5));
    }

    // The others can cover 20 MW of A and 30 MW of B or C. That makes 80 MW, so 20 MW is shed after the loss of A.
    void correctiveShedsWhatCannotBeCovered() {
        const Network network = threeUnits(0);
        const DispatchResult result = dispatch(network, {.security = Security::Corrective, .generatorOutages = true});
        VERIFY_NEAR(result.objective, 40 * 10 + 30 * 30 + 30 * 20 + 20 * 2000, relative(1e-5));
        QVERIFY(says(findingsOf(result, network).verdict, "sheds 20.0 MW"));
    }

    void withoutCostsItMovesAsLittleAsItCan() {
        Network network = corridor();
        network.hasCosts = false;
        network.generators[0].pMw = 100;
        const DispatchResult result = dispatch(network);
        VERIFY_NEAR(result.objective, 40 + 40, relative(1e-5));
        QVERIFY(says(result.summary.warnings.at(0), "minimises movement"));
        QCOMPARE(dispatch(network, {Security::None}).summary.status, Status::Solved);
    }

    void reportsListedContingenciesThatItCannotSecure() {
        Network network = corridor();
        addLine(network, 0, 1, 0.1).inService = false;
        const ContingencyList list{{{"both", {0, 1}}, {"spare", {2}}, {"one", {0, 2}}}, {"from the reader"}};
        const DispatchResult result = dispatch(network, {}, {}, {list});
        QCOMPARE(result.contingenciesChecked, 1);
        QCOMPARE(result.islanding.at(0).contingency.name, "both");
        VERIFY_NEAR(result.islanding[0].generationMw, 40, relative(1e-5));
        QCOMPARE(count(result.summary.warnings), 2);
    }

    void copesWithNothingToChoose() {
        Network network = corridor();
        network.generators[0].pMin = network.generators[0].pMax = 100;
        network.generators[1].inService = false;
        const DispatchResult result = dispatch(network, {Security::Corrective});
        QCOMPARE(result.summary.status, Status::Solved);
        VERIFY_NEAR(result.objective, 1000 + 2 * 40 * 2000, relative(1e-5));
    }

    void refusesBadOptions() {
        QVERIFY_THROWS_EXCEPTION(InputError, dispatch(corridor(), {.ramp = -1}));
        QVERIFY_THROWS_EXCEPTION(InputError, dispatch(corridor(), {.penalty = 0}));
    }
};

QTEST_APPLESS_MAIN(DispatchTest)
#include "dispatch_test.moc"
