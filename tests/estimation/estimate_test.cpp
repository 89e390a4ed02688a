#include "core/estimation/estimate.h"

#include <QTest>
#include <atomic>
#include <nlohmann/json.hpp>

#include "cases/bundled.h"
#include "core/estimation/simulate.h"
#include "core/formats/case.h"
#include "tests/support/small_grids.h"
#include "tests/support/thread_cluster.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

EstimateInputs scanOf(const Network& network, const SimulateOptions& options) {
    Simulation simulation = simulate(network, options);
    return {std::move(simulation.scan), {}, std::move(simulation.truth)};
}

/// The largest difference of a magnitude in p.u. or an angle in radians; infinite if a voltage is missing.
template <class Bus>
double distance(const EstimateResult& result, const std::vector<Bus>& buses) {
    double largest = 0;
    for (int bus = 0; bus < count(buses); ++bus) {
        const double angle = std::remainder(result.buses[bus].vaDeg - buses[bus].vaDeg, 360) * kRadiansPerDegree;
        const double miss = std::hypot(result.buses[bus].vm - buses[bus].vm, angle);
        largest = std::max(largest, std::isnan(miss) ? kInfinity : miss);
    }
    return largest;
}

std::vector<int> readingsThatAre(const EstimateResult& result, bool ReadingEstimate::*mark) {
    std::vector<int> indices;
    for (int index = 0; index < count(result.readings); ++index) {
        if (result.readings[index].*mark) {
            indices.push_back(index);
        }
    }
    return indices;
}

std::string timeless(EstimateResult result, const Network& network) {
    result.summary.seconds = 0;
    return toJson(result, network).dump();
}

Network chain(int buses) {
    Network network = gridWithLoads(std::vector<double>(buses, 10));
    for (int bus = 1; bus < buses; ++bus) {
        addLine(network, bus - 1, bus, 0.05);
    }
    addUnit(network, 0, 100, 10);
    return network;
}

EstimateResult estimateText(const Network& network, const std::string& rows, const EstimateOptions& options = {}) {
    return estimate(network, options, {}, {readScan({"scan.csv", "kind,bus,to_bus,value\n" + rows}, network)});
}

}  // namespace

class EstimateTest : public QObject {
    Q_OBJECT

    const Network ieee14_ = readCase(openInput("example:ieee14"));
    const Network ieee118_ = readCase(openInput("example:ieee118"));
    const Network demo_ = readCase(openInput("example:demo"));

private slots:
    // The mean of n readings leaves each a residual of variance σ²(1 − 1/n).
    void matchesTheStatisticsOfAMean() {
        const EstimateResult result = estimateText(chain(1), "vm,1,,0.996\nvm,1,,1.004\nvm,1,,1\nvm,1,,1\nvm,1,,1.1\n");
        QCOMPARE(readingsThatAre(result, &ReadingEstimate::flagged), std::vector{4});
        QVERIFY(std::abs(result.buses[0].vm - 1) < 1e-7 && result.buses[0].flagged);
        QVERIFY(std::abs(result.readings[1].normalisedResidual - 1 / std::sqrt(0.75)) < 1e-4);
        QVERIFY(std::abs(result.readings[4].normalisedResidual - 25 / std::sqrt(1.25)) < 1e-3);
        QVERIFY(std::abs(result.readings[4].falseData - 0.1) < 1e-7);
        QVERIFY(std::abs(result.after.value - 2) < 1e-3 && std::abs(result.before.value - 502) < 1e-2);
        QCOMPARE(result.after.degreesOfFreedom, 3);
        QVERIFY(std::abs(result.after.threshold - 11.345) < 0.05 && result.after.passed() && !result.before.passed());
    }

    void everyMethodRecoversTheState() {
        const EstimateInputs inputs = scanOf(ieee14_, {.noise = false});
        for (const MethodInfo& method : availableMethods()) {
            const EstimateResult result = estimate(ieee14_, {.areas = 4}, {.method = std::string(method.name)}, inputs);
            if (result.summary.status == Status::Solved || !method.mayDiverge) {
                QVERIFY2(distance(result, inputs.truth.value_or(ScanTruth{}).buses) < 1e-6, method.name.data());
            } else {
                QVERIFY(std::isnan(result.buses[0].vm));
            }
        }
    }

    void areasAgreeWithTheCentralisedEstimate() {
        const EstimateInputs inputs = scanOf(ieee118_, {.seed = 2, .badShare = 0.02, .pmuShare = 0.1});
        const EstimateResult central = estimate(ieee118_, {.areas = 1}, {}, inputs);
        QVERIFY(central.score && central.score->hits > 20 && central.score->misses + central.score->falseAlarms == 0);
        QVERIFY(central.summary.warnings == ieee118_.warnings);  // false data is not taken for an unknown load
        for (const auto& [areas, method] : {std::pair(2, "auto"),
                                            {5, "auto"},
                                            {30, "auto"},
                                            {118, "auto"},
                                            {4, "two-block"},
                                            {4, "variable-splitting"},
                                            {3, "back-substitution"}}) {
            const EstimateResult result = estimate(ieee118_, {.areas = areas}, {.method = method}, inputs);
            QCOMPARE(result.areas, areas);
            QVERIFY2(distance(result, central.buses) < 2e-6, method);
            QCOMPARE(readingsThatAre(result, &ReadingEstimate::flagged),
                     readingsThatAre(central, &ReadingEstimate::flagged));
            for (int index = 0; index < count(result.readings); ++index) {
                QVERIFY(std::abs(result.readings[index].normalisedResidual -
                                 central.readings[index].normalisedResidual) < 0.02);
            }
        }
    }

    // Rounding in the variances once flagged good readings here, the more so the larger an area was.
    void findsFalseDataOnAStiffGrid() {
        const Network network = readCase(openInput("example:pegase1354"));
        const EstimateResult result = estimate(network, {.areas = 1}, {}, scanOf(network, {.badShare = 0.01}));
        QVERIFY(result.score && result.score->misses == 0 && result.score->falseAlarms == 0);
        double squares = 0;
        for (const ReadingEstimate& entry : result.readings) {
            squares += entry.flagged ? 1 : entry.normalisedResidual * entry.normalisedResidual;
        }
        QVERIFY(std::abs(squares / count(result.readings) - 1) < 0.05);
    }

    // Thin scans leave voltages that are barely fixed, on which full Gauss–Newton steps swing or stall.
    void settlesOnThinScans() {
        for (unsigned seed = 1; seed <= 100; ++seed) {
            EstimateInputs inputs = scanOf(ieee118_, {.seed = seed, .badShare = 0.01, .pmuShare = 0.1 * (seed % 2)});
            std::mt19937 random(seed);
            std::erase_if(inputs.scan.readings, [&](const Reading&) { return random() % 100 >= 25 + seed % 41 / 2; });
            QCOMPARE(estimate(ieee118_, {}, {}, inputs).summary.status, Status::Solved);
        }
    }

    void settlesDespiteHalfPhasors() {
        const Network network = readCase(openInput("example:pegase1354"));
        for (unsigned seed = 1; seed <= 3; ++seed) {
            EstimateInputs inputs = scanOf(network, {.seed = seed, .badShare = 0.01, .pmuShare = 0.2});
            std::mt19937 random(seed);
            std::erase_if(inputs.scan.readings, [&](const Reading&) { return random() % 100 >= 45; });
            QCOMPARE(estimate(network, {}, {}, inputs).summary.status, Status::Solved);
        }
    }

    void startsFromTheReadingsAlone() {
        Network network = chain(6);
        network.branches[1].shiftDeg = 150;
        network.branches[2].tap = 0.9;
        network.branches[3].shiftDeg = 60;
        network.branches[4].x = 0;
        for (const double pmuShare : {0.0, 1.0}) {
            const Simulation simulation = simulate(network, {.pmuShare = pmuShare, .noise = false});
            Network spoilt = network;
            spoilt.buses[3].vm = 0.1;
            spoilt.buses[3].vaDeg = 77;
            QVERIFY(distance(estimate(spoilt, {}, {}, {simulation.scan}), simulation.truth.buses) < 1e-5);
        }
    }

    void needsNoMoreThanPmusOrInjections() {
        Network network = ieee118_;
        for (Bus& bus : network.buses) {
            bus.vaDeg = 179;
        }
        const Simulation simulation = simulate(network, {.pmuShare = 1, .noise = false});
        Scan pmus = simulation.scan;
        std::erase_if(pmus.readings, [](const Reading& r) { return isPower(r.kind) || r.bus % 10 == 3; });
        QVERIFY(distance(estimate(ieee118_, {.areas = 4}, {}, {pmus}), simulation.truth.buses) < 1e-6);
        Scan injections = simulation.scan;
        std::erase_if(injections.readings,
                      [](const Reading& r) { return r.branch >= 0 || (!isPower(r.kind) && r.bus > 0); });
        QVERIFY(distance(estimate(ieee118_, {.areas = 4}, {}, {injections}), simulation.truth.buses) < 1e-6);
    }

    void survivesAbsurdValues() {
        Simulation simulation = simulate(ieee14_, {.pmuShare = 0.3});
        const std::vector<int> spoilt{0, 20, 60, 100};
        for (const double value : {0.0, 9999.0, -1e7, 1e300}) {
            simulation.scan.readings[0].value = value;
            for (const int index : {20, 60, 100}) {
                simulation.scan.readings[index].value = value + 500;
            }
            const EstimateResult result = estimate(ieee14_, {}, {}, {simulation.scan});
            QCOMPARE(readingsThatAre(result, &ReadingEstimate::flagged), spoilt);
            QVERIFY(distance(result, simulation.truth.buses) < 0.005 && result.after.passed());
        }
    }

    void holdsZeroInjectionsExactlyUnlessToldNotTo() {
        const EstimateInputs inputs = scanOf(ieee14_, {});
        constexpr int kInjectionAtBus7 = 3 * 6 + 1;
        QVERIFY(std::abs(estimate(ieee14_, {}, {}, inputs).readings[kInjectionAtBus7].estimated) < 1e-4);
        QVERIFY(
            std::abs(estimate(ieee14_, {.zeroInjections = false}, {}, inputs).readings[kInjectionAtBus7].estimated) >
            1e-2);

        Network loaded = ieee14_;
        loaded.buses[6].loadMw = 30;
        const EstimateResult result = estimate(ieee14_, {}, {}, scanOf(loaded, {}));
        QVERIFY(result.summary.warnings.back().find("injection at bus 7") != std::string::npos);
    }

    void inventsNoVoltage() {
        const Network network = chain(6);
        const EstimateResult result = estimateText(network,
                                                   "vm,1,,1\np,1,2,50\nq,1,2,3\np,2,3,40\nq,2,3,2\n"
                                                   "vm,4,,0.99\np,4,5,20\nq,4,5,1\np,5,6,10\n");
        for (int bus = 0; bus < 6; ++bus) {
            QCOMPARE(result.buses[bus].observable, bus < 3);
            QCOMPARE(std::isnan(result.buses[bus].vm), bus >= 3);
        }
        QCOMPARE(result.buses[4].localReference, 3);
        QVERIFY(std::abs(result.buses[4].localVaDeg + 0.585) < 0.002);  // P·x / V² = 0.0102 rad
        QCOMPARE(count(readingsThatAre(result, &ReadingEstimate::critical)), 8);
        QVERIFY(!result.readings[8].used);
        QCOMPARE(findingsOf(result, network).notChecked.at(0), "the state at 3 unobservable buses (4, 5, 6)");
        const std::string text = timeless(result, network);
        QCOMPARE(timeless(estimateResultFromJson(Json::parse(text)), network), text);

        QCOMPARE(estimateText(network, "p,1,2,50\nq,1,2,3\n").summary.status, Status::Unobservable);
        QCOMPARE(estimateText(network, "").summary.status, Status::Unobservable);
    }

    void ownsUpWhenTwoReadingsOnlyCheckEachOther() {
        const EstimateResult result = estimateText(chain(2), "vm,1,,1\np,1,2,10\nq,1,2,0\np,2,1,-40\n");
        const std::vector<int> flagged = readingsThatAre(result, &ReadingEstimate::flagged);
        QCOMPARE(count(flagged), 1);
        QCOMPARE(readingsThatAre(result, &ReadingEstimate::ambiguous), std::vector{4 - flagged[0]});
    }

    void cannotSeeFalseDataThatFitsTheNetwork() {
        Network other = ieee14_;
        other.buses[13].loadMw += 30;
        const EstimateResult result = estimate(ieee14_, {}, {}, scanOf(other, {}));
        QVERIFY(readingsThatAre(result, &ReadingEstimate::flagged).empty() && result.before.passed());
    }

    void distrustsAScanOfTheWrongSign() {
        EstimateInputs inputs = scanOf(ieee118_, {});
        for (Reading& reading : inputs.scan.readings) {
            reading.value *= isPower(reading.kind) && reading.branch < 0 ? -1 : 1;
        }
        const std::string verdict = findingsOf(estimate(ieee118_, {}, {}, inputs), ieee118_).verdict;
        QVERIFY2(verdict.starts_with("Do not trust"), verdict.c_str());
    }

    void findsTheBundledAttack() {
        const EstimateInputs inputs{readScan(openInput("example:demo-scan.csv"), demo_),
                                    {},
                                    readTruth(openInput(truthPathFor("example:demo-scan.csv")), demo_)};
        const EstimateResult result = estimate(demo_, {}, {}, inputs);
        QCOMPARE(result.areas, 3);
        QVERIFY(result.score && result.score->hits > 10 && result.score->misses + result.score->falseAlarms == 0);
        const std::string text = timeless(result, demo_);
        QCOMPARE(timeless(estimateResultFromJson(Json::parse(text)), demo_), text);

        const EstimateResult rerun =
            estimate(demo_, {.switchedOff = readingsThatAre(result, &ReadingEstimate::flagged)}, {}, inputs);
        QVERIFY(distance(rerun, result.buses) < 1e-6);
        QVERIFY(findingsOf(rerun, demo_).verdict.starts_with("No false data"));
    }

    void stopsWithoutShowingAnAnswer() {
        const EstimateInputs inputs = scanOf(ieee14_, {});
        std::stop_source stop;
        stop.request_stop();
        for (const int areas : {1, 3}) {
            const EstimateResult result = estimate(ieee14_, {.areas = areas}, {.maxIterations = 2}, inputs);
            QCOMPARE(result.summary.status, Status::IterationLimit);
            QVERIFY(std::isnan(result.buses[0].vm));
            QCOMPARE(estimate(ieee14_, {.areas = areas}, {}, inputs, {stop.get_token()}).summary.status,
                     Status::Cancelled);
        }
        for (const EstimateOptions& options :
             {EstimateOptions{.areas = 0}, {.areas = 15}, {.beta = 0}, {.switchedOff = {999}}}) {
            QVERIFY_THROWS_EXCEPTION(InputError, estimate(ieee14_, options, {}, inputs));
        }
    }

    void ranksReadTheirOwnScansAndAgreeWithOneProcess() {
        const Scan whole = simulate(demo_, {.badShare = 0.02, .pmuShare = 0.1}).scan;
        const auto scanOfArea = [&](int area) {
            Scan scan = whole;
            std::erase_if(scan.readings, [&](const Reading& reading) { return demo_.buses[reading.bus].area != area; });
            return scan;
        };
        for (const char* method : {"auto", "proximal-jacobian"}) {
            const EstimateResult alone = estimate(demo_, {}, {.method = method, .threads = 1}, {{}, scanOfArea});
            QCOMPARE(alone.summary.status, Status::Solved);
            for (const int ranks : {2, 4}) {
                std::vector<std::string> answers(ranks);
                std::atomic<int> strayReads = 0;
                std::atomic<int> blocks = 0;
                ThreadCluster::run(ranks, [&](Cluster& cluster) {
                    const auto load = [&](int area) {
                        strayReads += cluster.owns(area - 1) ? 0 : 1;
                        return scanOfArea(area);
                    };
                    const EstimateResult result =
                        estimate(demo_, {}, {.method = method}, {{}, load}, {.cluster = &cluster});
                    answers[cluster.rank()] = timeless(result, demo_);
                    blocks += result.summary.blocks;
                });
                QVERIFY(answers == std::vector(ranks, timeless(alone, demo_)));
                QVERIFY(strayReads == 0 && blocks == 3);
            }
        }
    }

    void oneRanksBadScanEndsAll() {
        std::vector<std::string> faults(3);
        ThreadCluster::run(3, [&](Cluster& cluster) {
            const auto load = [&](int area) {
                return readScan({"area" + std::to_string(area) + ".csv",
                                 area == 2 ? "kind,bus,value\nvm,101,1\n" : "kind,bus,value\n"},
                                demo_);
            };
            try {
                estimate(demo_, {}, {}, {{}, load}, {.cluster = &cluster});
            } catch (const InputError& error) {
                faults[cluster.rank()] = error.what();
            }
        });
        QCOMPARE(
            faults,
            std::vector<std::string>(
                3, "area2.csv, line 2: bus Skerry Point 400 (101) lies in area 1, and this is the scan of area 2"));
    }
};

QTEST_APPLESS_MAIN(EstimateTest)
#include "estimate_test.moc"
