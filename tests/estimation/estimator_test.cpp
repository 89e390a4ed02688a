#include "core/estimation/estimator.h"

#include <numbers>
#include <random>

#include "cases/bundled.h"
#include "core/estimation/condition.h"
#include "core/estimation/findings.h"
#include "core/estimation/simulate.h"
#include "tests/formats/fixtures.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

InputFile reported(const std::string& name) {
    return readFile("tests/reported/" + name);
}

EstimateResult estimateText(const Network& network, const std::string& rows) {
    return estimate(network, {}, {}, {readScan({"scan.csv", "kind,bus,to_bus,value\n" + rows}, network)});
}

bool agree(const EstimateResult& one, const EstimateResult& other) {
    return one.summary.status == Status::Solved && other.summary.status == Status::Solved &&
           std::ranges::equal(one.buses, other.buses,
                              [](const BusEstimate& a, const BusEstimate& b) {
                                  return near(a.vm, b.vm, 1e-6) &&
                                         near(std::remainder(a.vaDeg - b.vaDeg, 360), 0, 1e-4);
                              }) &&
           std::ranges::equal(one.readings, other.readings,
                              [](const ReadingEstimate& a, const ReadingEstimate& b) {
                                  return a.flagged == b.flagged && a.used == b.used && a.critical == b.critical;
                              }) &&
           near(one.after.value, other.after.value, 1e-2);
}

Network twoBuses(double rating) {
    Network network = gridWithLoads({0, 100});
    addLine(network, 0, 1, 0.01, rating);
    addUnit(network, 0, 200, 10);
    return network;
}

}  // namespace

class EstimatorTest : public QObject {
    Q_OBJECT

    const Network ieee118_ = readCase(openInput("example:ieee118"));

private slots:
    void askingAgainEqualsAFreshEstimate() {
        for (const int areas : {1, 4}) {
            Estimator estimator(ieee118_, {.areas = areas}, {});
            Network drifting = ieee118_;
            int warmSteps = 0;
            int freshSteps = 0;
            for (unsigned seed = 1; seed <= 6; ++seed) {
                for (Bus& bus : drifting.buses) {
                    bus.loadMw *= 1.01;
                }
                const EstimateInputs inputs{simulate(drifting, {.seed = seed, .badShare = seed % 2 * 0.01}).scan};
                const EstimateResult again = estimator.estimate(inputs);
                const EstimateResult fresh = estimate(ieee118_, {.areas = areas}, {}, inputs);
                QVERIFY(agree(again, fresh));
                warmSteps += again.linearisations;
                freshSteps += fresh.linearisations;
            }
            QCOMPARE(estimator.analyses(), 1);
            QVERIFY2(warmSteps < freshSteps, qPrintable(QString("%1, %2").arg(warmSteps).arg(freshSteps)));
        }
    }

    void goesOnAfterDriftLostMetersNonsenseAndErrors() {
        Estimator estimator(ieee118_, {}, {});
        EstimateInputs inputs{simulate(ieee118_, {.badShare = 0.01, .pmuShare = 0.2}).scan};
        const auto agreesNow = [&] { return agree(estimator.estimate(inputs), estimate(ieee118_, {}, {}, inputs)); };
        QVERIFY(agreesNow());
        for (Reading& reading : inputs.scan.readings) {
            reading.value = isAngle(reading.kind) ? std::remainder(reading.value + 170, 360) : reading.value;
        }
        QVERIFY(agreesNow());
        QCOMPARE(estimator.analyses(), 1);
        inputs.scan.readings[7].markedBad = true;
        QVERIFY(agreesNow());
        QCOMPARE(estimator.analyses(), 2);

        EstimateInputs wrong = inputs;
        for (Reading& reading : wrong.scan.readings) {
            reading.value *= isPower(reading.kind) && reading.branch < 0 ? -1 : 1;
        }
        QCOMPARE(findingsOf(estimator.estimate(wrong), ieee118_).severity, Severity::Alarm);
        wrong.scan.readings[0].bus = -1;
        QVERIFY_THROWS_EXCEPTION(InputError, estimator.estimate(wrong));
        QVERIFY(agreesNow());
    }

    void findsTheLevelOfTheVoltagesBesideACoupler() {
        Network network = readCase(reported("stiff_coupler.m"));
        VERIFY_NEAR(estimate(network, {}, {}, {readScan(reported("stiff_coupler.csv"), network)}).buses[0].vm, 1.03,
                    1e-5);
        for (const double reactance : {1e-3, 1e-5}) {
            for (const double sigma : {1e-3, 1e-6, 1e-9}) {
                network.branches[0].x = reactance;
                Simulation exact = simulate(network, {.noise = false});
                for (Reading& reading : exact.scan.readings) {
                    reading.sigma = isPower(reading.kind) && reading.bus == 1 ? sigma : reading.sigma;
                }
                for (const int areas : {1, 2}) {
                    VERIFY_NEAR(estimate(network, {.areas = areas}, {}, {exact.scan}).buses[0].vm, 1.03, 1e-4);
                }
            }
        }
    }

    void neverTrustsASmallScanOfNonsense() {
        const Network five = readCase(reported("five.m"));
        Scan scan = readScan(reported("five_nonsense.csv"), five);
        std::mt19937 random(1);
        for (int trial = 0; trial < 10; ++trial) {
            const Findings findings = findingsOf(estimate(five, {}, {}, {scan}), five);
            QVERIFY2(findings.verdict.starts_with("Do not trust") ||
                         (trial > 0 && findings.verdict.starts_with("Not solved")),
                     findings.verdict.c_str());
            for (Reading& reading : scan.readings) {
                reading.value = isPower(reading.kind) ? static_cast<double>(random() % 600) - 300 : reading.value;
            }
        }
    }

    void saysWhenFalseCurrentsWouldFitInKiloamperes() {
        const Network demo = readCase(openInput("example:demo"));
        Scan scan = simulate(demo, {.pmuShare = 0.1}).scan;
        for (Reading& reading : scan.readings) {
            reading.value *= reading.kind == ReadingKind::Im
                                 ? demo.baseMva / (std::numbers::sqrt3 * demo.buses[reading.bus].baseKv)
                                 : 1;
            reading.value = reading.kind == ReadingKind::Ia ? kUnknown : reading.value;
        }
        VERIFY_CONTAINS(joined(estimate(demo, {}, {}, {scan}).summary.warnings), "would fit if they were in kA");
    }

    // 80 MW and 60 Mvar are 100 MVA, and at 0.95 p.u. the current of 105.3 MVA.
    void aBrokenLimitIsAnAlarm() {
        const std::string rows = "vm,1,,0.95\nvm,1,,0.95\np,1,2,80\nq,1,2,60\n";
        Network network = twoBuses(102);
        const EstimateResult result = estimateText(network, rows);
        QCOMPARE(findingsOf(result, network).severity, Severity::Normal);
        network.branches[0].ratedByCurrent = true;
        VERIFY_NEAR(estimation::conditionOf(result, network).overloads.at(0).mva, 100 / 0.95, 1e-4);

        network = twoBuses(90);
        network.buses[1].vmMin = 0.945;
        const Findings findings = findingsOf(result, network);
        QCOMPARE(findings.severity, Severity::Alarm);
        VERIFY_CONTAINS(QString::fromStdString(findings.verdict),
                        "100.0 MVA against a rating of 90.0; bus 2 is at 0.9437 p.u.");
        QCOMPARE(estimation::verdictAlone(result, network).verdict, findings.verdict);
        QVERIFY(findings.tables.at(1).id == "overloads" && findings.tables.at(2).id == "voltages");
        QVERIFY(findings.marks.at(0).subject == (Subject{Subject::Kind::Branch, 0}) &&
                findings.marks.at(1).subject == (Subject{Subject::Kind::Bus, 1}));
    }

    void aDeadBusIsNotAnUnobservableOne() {
        Network network = twoBuses(200);
        network.buses.push_back({.number = 3});
        const std::string rows = "vm,1,,1\nvm,1,,1\np,1,2,80\nq,1,2,60\n";
        const EstimateResult result = estimateText(network, rows + "vm,3,,0\n");
        QCOMPARE(findingsOf(result, network).severity, Severity::Normal);
        network.buses[2].loadMw = 13;
        VERIFY_CONTAINS(QString::fromStdString(findingsOf(result, network).verdict), "13.0 MW of load is cut off");
        const EstimateResult live = estimateText(network, rows + "vm,3,,1.01\n");
        VERIFY_CONTAINS(joined(live.summary.warnings), "show bus 3 live");
        QVERIFY(estimation::conditionOf(live, network).deadBuses.empty());
    }
};

QTEST_APPLESS_MAIN(EstimatorTest)
#include "estimator_test.moc"
