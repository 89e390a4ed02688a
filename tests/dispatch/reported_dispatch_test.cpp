// Inputs on which 0.1.0's dispatch, schedule or solver went wrong, and their siblings. The figures are worked out by
// hand, but for pmax_1e9 and tiny_costs, which come from one linear program over all states.

#include <QTest>
#include <nlohmann/json.hpp>

#include "core/admm/canonical.h"
#include "core/dispatch/advice.h"
#include "core/dispatch/dispatch.h"
#include "core/formats/case.h"
#include "core/formats/contingencies.h"
#include "core/formats/files.h"
#include "core/schedule/schedule.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::test;

#define VERIFY_SAYS(text, part) QVERIFY2(std::string(text).find(part) != std::string::npos, std::string(text).c_str())

namespace {

InputFile fileOf(const std::string& name) {
    return readFile("tests/reported/" + name);
}

Network caseOf(const std::string& name) {
    return readCase(fileOf(name));
}

struct Dispatched : DispatchResult {
    explicit Dispatched(const Network& network, const DispatchOptions& options = {}, const std::string& list = {})
        : DispatchResult(
              dispatch(network, options, {.maxIterations = 5000},
                       {list.empty() ? std::nullopt : std::optional(readContingencies(fileOf(list), network))})),
          findings(findingsOf(*this, network)) {}

    Findings findings;
};

struct Scheduled : ScheduleResult {
    explicit Scheduled(const Network& network, const ScheduleOptions& options = {},
                       const std::vector<double>& loadScales = {1, 1})
        : ScheduleResult(schedule(network, options, {}, hoursAt(loadScales))), findings(findingsOf(*this, network)) {}

    static ScheduleInputs hoursAt(const std::vector<double>& loadScales) {
        ScheduleInputs inputs;
        inputs.profiles.stepHours = 1;
        inputs.profiles.loadScale = loadScales;
        for (int hour = 0; hour < count(loadScales); ++hour) {
            inputs.profiles.times.push_back(std::to_string(hour) + ":00");
        }
        return inputs;
    }

    Findings findings;
};

std::string joined(const std::vector<std::string>& texts) {
    std::string all;
    for (const std::string& text : texts) {
        all += text + "\n";
    }
    return all;
}

template <class Study>
std::string refusalOf(const Network& network) {
    try {
        return Study(network).findings.verdict;
    } catch (const InputError& error) {
        return error.what();
    }
}

/// 100 MW of load and 4 MW of losses, made by a cheap unit at 30 MW and a dear one at 74 MW.
Network lossyState() {
    Network network = gridWithLoads({0, 100});
    addLine(network, 0, 1, 0.1, 200).r = 0.04;
    addLine(network, 0, 1, 0.1, 200).r = 0.04;
    addUnit(network, 0, 90, 10).pMw = 30;
    addUnit(network, 1, 270, 30).pMw = 74;
    return network;
}

}  // namespace

class ReportedDispatchTest : public QObject {
    Q_OBJECT

private slots:
    void aLossThatCannotBeCoveredIsShed() {
        const Dispatched result(caseOf("genloss.m"), {.generatorOutages = true});
        QCOMPARE(result.findings.severity, Severity::Alarm);
        VERIFY_SAYS(result.findings.verdict, "sheds 450.0 MW");
        VERIFY_NEAR(result.objective, 500 * 10 + 450 * 2000, 1);
    }

    void theLossOfTheOnlyUnitShedsAllTheLoad() {
        Network network = caseOf("genloss.m");
        network.generators.pop_back();
        for (const Security security : {Security::Preventive, Security::Corrective}) {
            VERIFY_SAYS(Dispatched(network, {.security = security, .generatorOutages = true}).findings.verdict,
                        "sheds 500.0 MW");
        }
    }

    // The flexible load would take 60 MW, but the 70 MW unit alone must be able to serve it and the 50 MW beside it.
    void spareCapacityIsKeptForEachLoss() {
        Network network = gridWithLoads({50});
        addUnit(network, 0, 200, 10);
        addUnit(network, 0, 70, 30);
        addUnit(network, 0, 0, 40).pMin = -60;
        const Dispatched result(network, {.generatorOutages = true});
        QVERIFY(near(result.generatorMw, {70, 0, -20}, 1e-4));
        QCOMPARE(result.findings.severity, Severity::Normal);
    }

    // Shared by Pmax the lost 50 MW would put 60 + 12.5 MW on the line; the unit at the load stops at 5 MW more.
    void theVerdictKnowsThatUnitsStopAtTheirLimits() {
        Network network = gridWithLoads({0, 405});
        addLine(network, 0, 1, 0.1, 80);
        addUnit(network, 0, 110, 30).pMin = 60;
        addUnit(network, 1, 300, 20);
        addUnit(network, 1, 50, 10);
        const DispatchResult result = dispatch(network, {}, {}, {ContingencyList{{{"small unit", {}, {2}}}}});
        VERIFY_NEAR(result.violated.at(0).flowMw, 105, 1e-4);
        QCOMPARE(findingsOf(result, network).severity, Severity::Alarm);
    }

    void aThreeWindingTransformerFailsWhole() {
        for (const char* list : {"", "three_winding_whole.con"}) {
            const Dispatched result(caseOf("three_winding.raw"), {}, list);
            QCOMPARE(result.findings.severity, Severity::Alarm);
            VERIFY_NEAR(std::abs(result.violated.at(0).flowMw), 160, 1e-3);
        }
    }

    void anEmptyTapBusDoesNotExcuseItsLine() {
        const Dispatched result(caseOf("tapbus.m"), {}, "tapbus.con");
        VERIFY_NEAR(result.objective, 4920, 0.01);
        QVERIFY(near(result.generatorMw, {102, 78}, 1e-3));
        VERIFY_SAYS(result.findings.verdict, "withstands 2 contingencies");
    }

    void aDroppedContingencyIsNotGreen() {
        const Dispatched result(caseOf("tower.m"), {}, "tower_dropped.con");
        QCOMPARE(result.findings.severity, Severity::Notice);
        VERIFY_SAYS(joined(result.findings.notChecked), "TOWER");
    }

    void mergedCellsFailBothCircuits() {
        VERIFY_NEAR(Dispatched(caseOf("tower.m"), {}, "tower_merged.csv").violated.at(0).overloadMw, 50, 1e-3);
    }

    void aDeadRectifierTransfersNothing() {
        const Network network = caseOf("dc_dead_rectifier.m");
        const Dispatched result(network, {Security::None});
        QVERIFY(near(result.generatorMw, {150}) && near(result.dcLineMw, {0}));
        VERIFY_NEAR(result.violated.at(0).overloadMw, 50, 1e-6);
        QVERIFY(near(Scheduled(network).generators[0].pMw, {150, 150}, 0.01));
    }

    void anIslandFedByADcLineDrawsWhatItGets() {
        const Network network = caseOf("dc_fed_island.m");
        VERIFY_NEAR(Dispatched(network, {Security::None}).violated.at(0).flowMw, 110, 1e-6);
        VERIFY_NEAR(Scheduled(network).violated.at(0).flowMw, 110, 0.01);
    }

    void aLinkStopsWhenItsConverterIsCutOff() {
        const Network network = caseOf("dc_feed_lost.m");
        const Dispatched blind(network);
        VERIFY_SAYS(blind.findings.verdict, "Not secure");
        VERIFY_SAYS(blind.findings.verdict, "DC only, against 3 contingencies");
        VERIFY_SAYS(joined(blind.findings.actions), "--islanding");
        QCOMPARE(count(blind.islanding.at(0).overloads), 2);
        VERIFY_NEAR(blind.islanding[0].overloads[0].flowMw, 125, 1e-6);
        QCOMPARE(findingsOf(dispatchResultFromJson(toJson(blind, network)), network).verdict, blind.findings.verdict);

        const Dispatched secured(network, {.islanding = true});
        VERIFY_NEAR(secured.objective, 3700, 0.01);
        QCOMPARE(secured.findings.severity, Severity::Normal);
        // With 40 MW of reach the units mend those 30 MW afterwards.
        for (const bool islanding : {false, true}) {
            const Dispatched corrective(network, {.security = Security::Corrective, .islanding = islanding});
            VERIFY_NEAR(corrective.objective, 2500, 0.01);
            QCOMPARE(corrective.findings.severity, Severity::Normal);
        }
    }

    void aSmallUnitCannotServeItsIsland() {
        const Network network = caseOf("small_unit_island.m");
        VERIFY_SAYS(Dispatched(network).findings.verdict, "lacks 115.0 MW");
        VERIFY_SAYS(Scheduled(network).findings.verdict, "short by 115.0 MW");
    }

    void deadLoadBlocksUntilItIsSkipped() {
        Network network = lossyState();
        network.buses.push_back({.number = 7, .loadMw = 13});
        QVERIFY(Dispatched(network).isBlockedByDeadBuses() && Scheduled(network).isBlockedByDeadBuses());
        QVERIFY(dispatchResultFromJson(toJson(Dispatched(network), network)).isBlockedByDeadBuses());
        const Dispatched result(network, {.skipDeadBuses = true});
        const Scheduled day(network, {.skipDeadBuses = true});
        VERIFY_NEAR(result.objective, 90 * 10 + 10 * 30, 1e-3);
        VERIFY_NEAR(day.objective, 2 * result.objective, 0.1);
        for (const Findings* findings : {&result.findings, &day.findings}) {
            QCOMPARE(findings->severity, Severity::Alarm);
            VERIFY_SAYS(findings->verdict, "bus 7, which no unit can reach, with 13.0 MW");
        }
    }

    void anInfiniteLimitIsNoLimit() {
        Network network = caseOf("inf_export.m");
        VERIFY_NEAR(Dispatched(network).objective, -19'500, 0.05);
        VERIFY_NEAR(Scheduled(network).objective, -39'000, 0.5);
        // 10 + 0.0002·p meets the price of 50 at 200,000 MW.
        network.generators[0].pMax = kInfinity;
        network.generators[0].cost.polynomial = {0, 10, 1e-4};
        VERIFY_NEAR(Dispatched(network).objective, -4e6 + 500, 10);
        VERIFY_NEAR(Scheduled(network).objective, -8e6 + 1000, 100);
    }

    void anUnboundedCostIsRefusedWithItsCause() {
        Network network = caseOf("unbounded.m");
        VERIFY_SAYS(refusalOf<Dispatched>(network), "each further MW earns 40");
        VERIFY_SAYS(refusalOf<Scheduled>(network), "each further MW earns 40");
        network.generators[1].cost = network.generators[0].cost;
        VERIFY_NEAR(Dispatched(network).objective, 100, 1e-3);
    }

    void extremeFiguresGiveTheTrueOptimum() {
        VERIFY_NEAR(Dispatched(caseOf("pmax_1e9.m"), {Security::Corrective}).objective, -1752.918, 0.01);
        const Dispatched tiny(caseOf("tiny_costs.m"));
        QCOMPARE(tiny.summary.status, Status::Solved);
        VERIFY_NEAR(tiny.objective, 0.136829, 1e-6);
        VERIFY_NEAR(Dispatched(caseOf("tiny_reactance.m")).objective, 3500, 0.01);
    }

    void shiftsAWholeTurnApartAreTheSame() {
        const Network network = caseOf("shift_330.m");
        VERIFY_NEAR(Dispatched(network).objective, 350, 1e-3);
        QCOMPARE(Dispatched(network).findings.severity, Severity::Normal);
        VERIFY_NEAR(Scheduled(network, {NetworkForm::Lines}).objective, 700, 0.01);
    }

    void noLoadAndNoUnitCostNothing() {
        const Network network = caseOf("nogen.m");
        QCOMPARE(Dispatched(network).summary.status, Status::Solved);
        QCOMPARE(Dispatched(network).objective, 0.0);
        QCOMPARE(Scheduled(network).objective, 0.0);
    }

    void reactancesThatCancelAfterAnOutageAreNamed() {
        const Dispatched result(caseOf("cancelling_pair.m"));
        QCOMPARE(result.summary.status, Status::Solved);
        QVERIFY(result.findings.severity != Severity::Normal);
        VERIFY_SAYS(joined(result.findings.notChecked), "reactances cancel");
    }

    // Moving 50 MW at 6,000 $/MWh cures 50 MW in each of two states.
    void aPenaltyBelowThePriceOfTheCureIsNamed() {
        Network network = caseOf("dear_units.m");
        const Dispatched result(network);
        VERIFY_SAYS(result.findings.verdict, "the penalty is too low");
        VERIFY_NEAR(result.curableOverloadMw, 100, 0.01);
        VERIFY_NEAR(result.cureCost, 300'000, 20);
        network.branches.pop_back();
        VERIFY_SAYS(Scheduled(network).findings.verdict, "the penalty is too low");
        network.generators[1].pMax = 1;
        QCOMPARE(Scheduled(network).curableOverloadMwh, 0.0);
        QCOMPARE(Dispatched(network, {Security::None}).curableOverloadMw, 0.0);
    }

    void aDcLineThatGainsPowerIsNamed() {
        VERIFY_SAYS(joined(Dispatched(caseOf("dcback.m")).summary.warnings), "runs in reverse");
        VERIFY_SAYS(joined(Scheduled(caseOf("dcback.m")).summary.warnings), "runs in reverse");
    }

    // One MW more at night lets the cheap unit replace the dear one by day: 10 + 10 − 50.
    void aNegativePriceFromARampSaysSo() {
        Network network = gridWithLoads({100});
        addUnit(network, 0, 200, 10);
        addUnit(network, 0, 1000, 50);
        const Scheduled day(network, {.ramp = 0.1}, {0.5, 1});
        VERIFY_NEAR(day.buses[0].lmp[0], -30, 0.05);
        VERIFY_SAYS(joined(day.summary.warnings), "Ramp limits make the price negative in 1 period");
        VERIFY_SAYS(day.findings.verdict, "no outage was checked");
        network.generators[0].cost.polynomial[1] = -10;
        QVERIFY(Scheduled(network, {.ramp = 1}, {0.5, 1}).summary.warnings.empty());
    }

    void aLargeRowDoesNotHideASmallOne() {
        CanonicalProblem problem = readCanonicalProblem(fileOf("infeasible.json"));
        QCOMPARE(solveCanonical(problem, {}).summary.status, Status::Infeasible);
        QVERIFY(solveCanonical(problem, {.method = "two-block", .maxIterations = 2000}).summary.status !=
                Status::Solved);
        problem.c = {1e-7, 1e-7, 2e-7};
        QCOMPARE(solveCanonical(problem, {}).summary.status, Status::Infeasible);
        problem.c = {1e7, 1, 1};
        VERIFY_NEAR(solveCanonical(problem, {}).x.at(0).at(1), 0.5, 1e-3);
    }

    void aLargeRowDoesNotHideACostWithoutAMinimum() {
        const CanonicalProblem problem = readCanonicalProblem({"endless.json", R"({"c": [1e7, 1], "blocks": [
            {"A": [[1, 0], [0, 1]], "Q": [[1, 0], [0, 0]], "q": [0, 1]},
            {"A": [[1, 0], [0, 1]], "Q": [[1, 0], [0, 0]], "q": [0, 2]}]})"});
        QCOMPARE(solveCanonical(problem, {.method = "two-block", .maxIterations = 20'000}).summary.status,
                 Status::IterationLimit);
    }

    // The cheap unit goes to its Pmax, so the dear one covers all 4 MW of losses.
    void adviceBalancesAndKeepsTheLimits() {
        const Network network = lossyState();
        const Dispatched result(network);
        QVERIFY(near(Advice(result, network).changeMw, {60, -60}));
        VERIFY_SAYS(joined(result.findings.actions), "by 60.0 MW, to 14.0 MW");
    }

    // Less its quarter of the losses the remote unit sends 29 MW, and one line takes 20.
    void withoutCostsOnlyWhatSecurityNeedsIsMoved() {
        Network network = lossyState();
        network.hasCosts = false;
        const Dispatched secure(network);
        VERIFY_SAYS(secure.findings.verdict, "least redispatch from the present outputs");
        QVERIFY(secure.findings.actions.empty());
        network.branches[0].rateA = network.branches[1].rateA = 20;
        QVERIFY(near(Advice(Dispatched(network), network).changeMw, {-9, 9}, 1e-4));
    }
};

QTEST_APPLESS_MAIN(ReportedDispatchTest)
#include "reported_dispatch_test.moc"
