// Days small enough to solve by hand, each in both forms of the network, and from the result of another day.
#include <QTest>
#include <algorithm>
#include <cmath>

#include "tests/schedule/small_day.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

/// The same day with other costs and free ramps, so that its outputs and prices are all wrong.
ScheduleResult anotherDay(Network network, const ScheduleInputs& inputs) {
    for (int g = 0; g < count(network.generators); ++g) {
        network.generators[g].cost = {.polynomial = {0, 80.0 / (1 + g)}};
    }
    return schedule(network, {.ramp = 100}, {}, inputs);
}

ScheduleResult solve(const Network& network, ScheduleInputs inputs, std::optional<double> ramp = 1,
                     double tolerance = 1e-9) {
    QFETCH_GLOBAL(bool, lines);
    QFETCH_GLOBAL(bool, warm);
    const ScheduleResult earlier = warm ? anotherDay(network, inputs) : ScheduleResult{};
    inputs.start = warm ? &earlier : nullptr;
    return schedule(network, {lines ? NetworkForm::Lines : NetworkForm::Grid, ramp}, {.tolerance = tolerance}, inputs);
}

bool costs(const ScheduleResult& result, double expected) {
    return result.summary.status == Status::Solved && std::abs(result.objective - expected) < 0.01 &&
           result.lowerBound <= expected + 1e-6 && result.lowerBound > expected - 0.01;
}

/// Empty if the day is refused without iterating, in words that hold all of these parts. Else what was said.
std::string unlessInfeasible(const ScheduleResult& result, std::initializer_list<std::string_view> parts) {
    const Summary& summary = result.summary;
    const bool says =
        std::ranges::all_of(parts, [&](auto part) { return summary.message.find(part) != std::string::npos; });
    const bool refused = summary.status == Status::Infeasible && summary.iterations == 0 && !result.hasSchedule();
    return says && refused ? "" : std::string(statusName(summary.status)) + ": " + summary.message;
}

}  // namespace

class SmallDaysTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() {
        QTest::addColumn<bool>("lines");
        QTest::addColumn<bool>("warm");
        QTest::newRow("grid") << false << false;
        QTest::newRow("lines") << true << false;
        QTest::newRow("warm") << false << true;
    }

    /// One MW more in the first hour lets the cheap unit displace the dear one in the second: 10 − (50 − 10) = −30.
    void aRampMakesAPriceNegative() {
        const Network network = cheapAndDear();
        const ScheduleResult result = solve(network, dayOf(network, hourly({40, 70})), std::nullopt);
        QVERIFY(costs(result, 400 + 600 + 500));
        QVERIFY(near(result.generators[0].pMw, {40, 60}, 1e-3));
        QVERIFY(near(result.buses[1].lmp, {-30, 50}, 1e-3));
    }

    void theCasesRampAppliesUnlessOneIsGiven() {
        Network network = cheapAndDear();
        network.generators[0].ramp30 = 10;
        const ScheduleInputs inputs = dayOf(network, "time,bus:2\n00:00,40\n00:30,55\n");
        QVERIFY(near(solve(network, inputs, std::nullopt).generators[0].pMw, {40, 50}, 1e-3));
        QVERIFY(costs(solve(network, inputs, 0.24), (400 + 520 + 150) / 2.0));
    }

    /// 20 MWh bought at 10 $ come back as 20 × 0.9² = 16.2 MWh that save 50 $ each.
    void storageShiftsEnergyAndLosesSome() {
        const Network network = cheapAndDear();
        const ScheduleResult result = solve(network, dayOf(network, hourly({50, 150}), "B,storage,2,20,100,5,0.9"));
        QVERIFY(costs(result, 700 + 1000 + 50 * 33.8));
        QVERIFY(near(result.devices[0].pMw, {-20, 16.2}, 1e-3));
        QVERIFY(near(result.devices[0].levelMwh, {23, 5}, 1e-3));
        QVERIFY(result.summary.warnings.empty());
    }

    void storageThatBurnsASurplusIsAWarning() {
        Network network = cheapAndDear();
        network.generators[0].pMin = 52;
        const ScheduleResult result = solve(network, dayOf(network, hourly({50, 50}), "B,storage,2,20,1,1,0.9"));
        QVERIFY(costs(result, 1040));
        QCOMPARE(count(result.summary.warnings), 1);
        QVERIFY(result.summary.warnings[0].starts_with("B charges and discharges at once in 2 periods"));
    }

    void flexibleLoadAvoidsTheDearHour() {
        const Network network = cheapAndDear();
        const ScheduleResult result = solve(
            network, dayOf(network, hourly({10, 120, 60}), "D,deferrable,2,15,20,,,2,3\nC,curtailable,2,10,,,,,,30"));
        QVERIFY(costs(result, 200 + (1000 + 50 * 25 + 300) + 850));
        QVERIFY(near(result.devices[0].pMw, {0, -5, -15}, 1e-3));
        QVERIFY(near(result.devices[1].unservedMw, {0, 10, 0}, 1e-3));
        QVERIFY(std::abs(result.unservedCost - 300) < 0.01);
    }

    void windIsCurtailedAndMayFallBelowItsMinimum() {
        Network network = cheapAndDear();
        network.generators[0].pMin = 20;
        const ScheduleResult result = solve(network, dayOf(network, "time,bus:2,gen:1\n00:00,60,80\n01:00,60,5\n"));
        QVERIFY(costs(result, 600 + 50 + 50 * 55));
        QVERIFY(near(result.generators[0].curtailedMw(), {20, 0}, 1e-3));
    }

    void aPiecewiseCostStopsAtItsKink() {
        Network network = cheapAndDear();
        network.generators[0].cost = {.points = {{0, 0}, {30, 300}, {100, 4500}}};
        QVERIFY(costs(solve(network, dayOf(network, hourly({20, 80}))), 200 + 300 + 2500));
    }

    void congestionSplitsPricesAndAnOverloadIsPaidFor() {
        Network network = cheapAndDear();
        network.branches[0].rateA = 60;
        const ScheduleResult result = solve(network, dayOf(network, hourly({50, 90, 165})));
        QVERIFY(costs(result, 500 + (600 + 1500) + (650 + 5000 + 2000 * 5)));
        QVERIFY(near(result.branchFlowMw[0], {50, 60, 65}, 1e-3));
        QVERIFY(near(result.buses[0].lmp, {10, 10, 10}, 1e-3));
        QVERIFY(near(result.buses[0].energy, {10, 50, 2010}, 1e-3));
        QVERIFY(near(result.buses[0].congestion, {0, -40, -2000}, 1e-3));
        QVERIFY(near(result.buses[1].angleDeg[0], -0.05 / kRadiansPerDegree, 1e-3));
        QCOMPARE(count(result.binding), 1);
        QCOMPARE(count(result.violated), 1);
        QVERIFY(near({result.binding[0].shadowPrice, result.violated[0].overloadMw}, {40, 5}, 1e-3));
        QCOMPARE(result.violated[0].period, 2);
        QCOMPARE(findingsOf(result, network).severity, Severity::Alarm);
    }

    /// The shifter pushes 0.02 rad × 1000 MW/rad ÷ 2 = 10 MW onto the rated line, which is full at a transfer of 60.
    void aShifterAndAZeroImpedanceTieAreObeyed() {
        Network network = cheapAndDear();
        network.buses.push_back({.number = 3});
        network.branches[0].rateA = 40;
        network.branches.push_back({.from = 0, .to = 2, .x = 0.1, .shiftDeg = 0.02 / kRadiansPerDegree});
        network.branches.push_back({.from = 2, .to = 1});
        const ScheduleResult result = solve(network, dayOf(network, hourly({90, 40})));
        QVERIFY(costs(result, 600 + 1500 + 400));
        QVERIFY(near(result.branchFlowMw[2], {20, 10}, 1e-3));
    }

    void aDcLineFeedsAnIslandAndLosesSome() {
        Network network = cheapAndDear();
        network.branches[0].inService = false;
        network.generators[1].inService = false;
        network.dcLines = {{.from = 0, .to = 1, .pMax = 90, .lossMw = 2, .lossShare = 0.2}};
        const ScheduleResult result = solve(network, dayOf(network, hourly({38, 62})));
        QVERIFY(costs(result, 500 + 800));
        QVERIFY(near(result.dcLineMw[0], {50, 80}, 1e-3));
        QVERIFY(near(result.buses[1].lmp, {12.5, 12.5}, 1e-3));
        QVERIFY(near(result.generators[1].pMw, {0, 0}, 1e-3));
        QCOMPARE(unlessInfeasible(solve(network, dayOf(network, hourly({38, 75}))),
                                  {"period 2", "island of bus 2", "5.0 MW"}),
                 "");
    }

    /// The unit cannot ramp, so the fall of load must be lost in the DC line: 4.5 MW is 3% of 150 MW, of which 100 MW
    /// return over a line rated 60. Each MW of imbalance would save over 60,000 $.
    void extremePricesBuyNoImbalance() {
        Network network = cheapAndDear();
        network.generators.pop_back();
        network.branches[0].rateA = 60;
        network.dcLines = {{.from = 0, .to = 1, .pMax = 200, .lossShare = 0.03}};
        const ScheduleResult result = solve(network, dayOf(network, "time,bus:2\n00:00,50\n01:00,45.5\n"), 0.0, 1e-5);
        QCOMPARE(result.summary.status, Status::Solved);
        QVERIFY(std::abs(result.objective / (1000 + 2000 * 40) - 1) <= 1e-5);
    }

    void aUnitWithoutLimitsServesAnyLoad() {
        Network network = cheapAndDear();
        network.generators[1].pMax = kInfinity;
        QVERIFY(costs(solve(network, dayOf(network, hourly({100, 9000})), 0.2), 2000 + 50 * 8900));
    }

    void aDayWithoutAnyChoiceIsStillPriced() {
        Network network = cheapAndDear();
        network.generators = {{.bus = 0, .pMin = 70, .pMax = 70, .cost = {.polynomial = {0, 10}}}};
        network.branches[0].rateA = 60;
        const ScheduleResult result = solve(network, dayOf(network, hourly({70, 70})));
        QVERIFY(costs(result, 2 * (700 + 2000 * 10)));
        QVERIFY(std::isnan(result.buses[0].lmp[0]));
    }

    void namesThePeriodThatCannotBeServed() {
        Network network = cheapAndDear();
        QCOMPARE(unlessInfeasible(solve(network, dayOf(network, hourly({190, 230, 210}))),
                                  {"period 2 (2026-07-20 01:00)", "short by 30.0 MW", "worst of 2"}),
                 "");
        network.generators[0].pMin = 60;
        QCOMPARE(unlessInfeasible(solve(network, dayOf(network, hourly({70, 45}))), {"period 2", "surplus of 15.0 MW"}),
                 "");
    }

    void namesARampThatIsTooSteep() {
        Network network = cheapAndDear();
        QCOMPARE(unlessInfeasible(solve(network, dayOf(network, hourly({50, 60, 107})), 0.2),
                                  {"period 3", "by 7.0 MW", "ramp"}),
                 "");
        // Each step of 40 MW is possible alone, but the fast unit runs out of range: 50 + 3 × 10 is 40 short of 120.
        network.generators[0].ramp30 = 5;
        network.generators[1].ramp30 = 50;
        network.generators[1].pMax = 50;
        QCOMPARE(unlessInfeasible(solve(network, dayOf(network, hourly({20, 60, 100, 140})), std::nullopt),
                                  {"cannot ramp", "short by 20.0 MW in period 4", "surplus of 20.0 MW in period 1"}),
                 "");
    }

    void namesTheDeviceThatCannotBeServed() {
        const Network network = cheapAndDear();
        QCOMPARE(
            unlessInfeasible(solve(network, dayOf(network, hourly({190, 190, 100}),
                                                  "Smelter,deferrable,2,30,30,,,1,2\nPump,deferrable,2,5,5,,,1,3")),
                             {"energy of Smelter cannot", "10.0 MWh"}),
            "");
        QCOMPARE(unlessInfeasible(solve(network, dayOf(network, hourly({195, 215}), "B,storage,2,20,100,50,1")),
                                  {"stored energy", "10.0 MWh"}),
                 "");
    }

    void servesADayThatLeavesNoSlack() {
        const Network network = cheapAndDear();
        QVERIFY(costs(solve(network, dayOf(network, hourly({120, 160, 200})), 0.2), 60 * (60 + 80 + 100)));
    }

    void refusesBadOptions() {
        const Network network = cheapAndDear();
        const ScheduleInputs inputs = dayOf(network, hourly({50, 60}));
        QVERIFY_THROWS_EXCEPTION(InputError, solve(network, inputs, -0.1));
        QVERIFY_THROWS_EXCEPTION(InputError, schedule(network, {.penalty = 0}, {}, inputs));
        QVERIFY_THROWS_EXCEPTION(InputError, solve(network, {}));
    }
};

QTEST_APPLESS_MAIN(SmallDaysTest)
#include "small_days_test.moc"
