#include <QTest>
#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <random>

#include "cases/bundled.h"
#include "core/formats/case.h"
#include "core/schedule/schedule.h"
#include "tests/support/near.h"
#include "tests/support/thread_cluster.h"

using namespace gridsplit;
using namespace gridsplit::test;

class DemoDayTest : public QObject {
    Q_OBJECT

    Network network_ = readCase(openInput("example:demo"));
    ScheduleInputs inputs_{readProfiles(openInput("example:demo-profiles"), network_)};
    ScheduleResult best_;

    /// The JSON without the one field that differs between equal runs.
    std::string printed(const ScheduleResult& result) const {
        Json json = toJson(result, network_);
        json.erase("seconds");
        return json.dump();
    }

    /// What flows into each bus must be what it consumes.
    double worstImbalance(const ScheduleResult& result) const {
        double worst = 0;
        for (int t = 0; t < result.periods(); ++t) {
            std::vector<double> lacking = busLoadsIn(network_, inputs_.profiles, t);
            for (int g = 0; g < count(network_.generators); ++g) {
                lacking[network_.generators[g].bus] -= result.generators[g].pMw[t];
            }
            for (const DeviceSchedule& device : result.devices) {
                lacking[device.bus] -= device.pMw[t];
            }
            for (int l = 0; l < count(network_.dcLines); ++l) {
                lacking[network_.dcLines[l].from] += result.dcLineMw[l][t];
                lacking[network_.dcLines[l].to] -= network_.dcLines[l].deliveredMw(result.dcLineMw[l][t]);
            }
            for (int b = 0; b < count(network_.branches); ++b) {
                lacking[network_.branches[b].from] += result.branchFlowMw[b][t];
                lacking[network_.branches[b].to] -= result.branchFlowMw[b][t];
            }
            for (int bus = 0; bus < count(lacking); ++bus) {
                worst = std::max(worst, std::abs(lacking[bus] + network_.buses[bus].shuntMw));
            }
        }
        return worst;
    }

    ScheduleInputs withLoadTimes(double factor) const {
        ScheduleInputs changed = inputs_;
        for (Profile& area : changed.profiles.areaLoads) {
            std::ranges::transform(area.mw, area.mw.begin(), [factor](double mw) { return factor * mw; });
        }
        return changed;
    }

private slots:
    void initTestCase() {
        inputs_.devices = readDevices(openInput("example:demo-devices"), network_, inputs_.profiles);
        best_ = schedule(network_, {}, {.tolerance = 1e-10}, inputs_);
        QCOMPARE(best_.summary.status, Status::Solved);
    }

    void theBatteryShiftsEnergyAndTheCorridorCongestsInTheEvening() {
        const DeviceSchedule& battery = best_.devices.front();
        QVERIFY(std::ranges::max(battery.levelMwh) > 0.95 * inputs_.devices.devices.front().energyMwh);
        QVERIFY(battery.pMw[19] > 10);
        QVERIFY(std::ranges::any_of(best_.binding, [&](const PeriodLimit& limit) {
            const Branch& branch = network_.branches[limit.branch];
            return limit.period == 19 && network_.buses[branch.from].number == 103 &&
                   network_.buses[branch.to].number == 201;
        }));
        QVERIFY(best_.violated.empty());
        QVERIFY(best_.summary.warnings.empty());
    }

    /// The cost is convex in a bus's load, so its price lies between the difference quotients on either side.
    void pricesAgreeWithFiniteDifferences() {
        constexpr double kStepMw = 0.5;
        for (const auto& [bus, period] : {std::pair{2, 3}, {5, 19}, {25, 19}, {30, 12}, {50, 18}, {59, 23}}) {
            const auto costWith = [&, bus = bus, period = period](double moreMw) {
                ScheduleInputs changed = inputs_;
                Profile profile{bus};
                for (int t = 0; t < best_.periods(); ++t) {
                    profile.mw.push_back(busLoadsIn(network_, inputs_.profiles, t)[bus] + (t == period ? moreMw : 0));
                }
                changed.profiles.busLoads.push_back(profile);
                return schedule(network_, {}, {.tolerance = 1e-10}, changed).objective;
            };
            const double above = (costWith(kStepMw) - best_.objective) / kStepMw;
            const double below = (best_.objective - costWith(-kStepMw)) / kStepMw;
            const double price = best_.buses[bus].lmp[period];
            QVERIFY(below - 0.005 <= price && price <= above + 0.005);
            QVERIFY(above - below < 0.5);
        }
    }

    void convergentMethodsReachTheOptimumInBothForms() {
        for (const NetworkForm form : {NetworkForm::Grid, NetworkForm::Lines}) {
            for (const MethodInfo& method : availableMethods()) {
                const double tolerance = method.name == "auto" ? 1e-6 : 1e-3;
                const SolverOptions solver{.method = std::string(method.name),
                                           .tolerance = tolerance,
                                           .maxIterations = method.mayDiverge ? 400 : 50'000};
                const ScheduleResult result = schedule(network_, {form}, solver, inputs_);
                QVERIFY2(method.mayDiverge || result.summary.status == Status::Solved, solver.method.c_str());
                if (result.summary.status == Status::Solved) {
                    QVERIFY(result.objective <= best_.objective * (1 + 1.01 * tolerance));
                    QVERIFY(result.objective >= best_.lowerBound - 0.01);
                    QVERIFY(result.lowerBound <= best_.objective + 0.01);
                    QVERIFY(worstImbalance(result) < 1e-3);
                }
            }
        }
    }

    void threadsAndRanksChangeNothing() {
        for (const NetworkForm form : {NetworkForm::Grid, NetworkForm::Lines}) {
            const SolverOptions oneThread{.tolerance = 1e-4, .threads = 1};
            const ScheduleResult alone = schedule(network_, {form}, oneThread, inputs_);
            QCOMPARE(printed(schedule(network_, {form}, {.tolerance = 1e-4, .threads = 2}, inputs_)), printed(alone));
            std::vector<ScheduleResult> ofRanks(3);
            test::ThreadCluster::run(3, [&](Cluster& cluster) {
                ofRanks[cluster.rank()] = schedule(network_, {form}, oneThread, inputs_, {.cluster = &cluster});
            });
            int blocks = 0;
            for (const ScheduleResult& result : ofRanks) {
                QCOMPARE(printed(result), printed(alone));
                QVERIFY(result.summary.blocks > 0);
                blocks += result.summary.blocks;
            }
            QCOMPARE(blocks, alone.summary.blocks);
        }
    }

    void anEarlierResultShortensTheRun() {
        ScheduleInputs changed = withLoadTimes(1.01);
        for (const NetworkForm form : {NetworkForm::Grid, NetworkForm::Lines}) {
            changed.start = nullptr;
            const ScheduleResult cold = schedule(network_, {form}, {}, changed);
            changed.start = &best_;
            const ScheduleResult warm = schedule(network_, {form}, {}, changed);
            QVERIFY(std::abs(warm.objective / cold.objective - 1) < 1e-5);
            QVERIFY(warm.summary.iterations < cold.summary.iterations / (form == NetworkForm::Grid ? 3 : 1));
            QVERIFY(std::abs(warm.summary.history.back().objective / warm.objective - 1) < 1e-9);
        }
        changed.devices.devices.pop_back();
        QCOMPARE(schedule(network_, {}, {}, changed).summary.status, Status::Solved);
    }

    /// A warm start takes Newton steps and a cold one ADMM's, so each checks the other.
    void aWarmStartFindsTheSameCostAndPricesAfterAnyEdit() {
        std::mt19937 engine{3};
        for (int trial = 0; trial < 12; ++trial) {
            Network network = network_;
            network.generators[engine() % network.generators.size()].inService = false;
            network.branches[engine() % network.branches.size()].rateA *= 0.2;
            ScheduleInputs changed = withLoadTimes(0.9 + 0.012 * trial);
            const ScheduleResult cold = schedule(network, {}, {.tolerance = 1e-9}, changed);
            changed.start = &best_;
            const ScheduleResult warm = schedule(network, {}, {.tolerance = 1e-7}, changed);
            QCOMPARE(cold.summary.status, Status::Solved);
            QCOMPARE(warm.summary.status, Status::Solved);
            QVERIFY(warm.lowerBound <= cold.objective + 0.01 && warm.objective >= cold.lowerBound - 0.01);
            QVERIFY(warm.objective <= cold.objective * (1 + 1.01e-7));
            for (int bus = 0; bus < count(network.buses); ++bus) {
                QVERIFY(test::near(warm.buses[bus].lmp, cold.buses[bus].lmp, 0.01));
            }
        }
    }

    void aWarmStartIsTheSameOnAnyThreadsAndRanks() {
        ScheduleInputs changed = withLoadTimes(1.03);
        changed.start = &best_;
        const std::string alone = printed(schedule(network_, {}, {.threads = 1}, changed));
        QCOMPARE(printed(schedule(network_, {}, {.threads = 2}, changed)), alone);
        std::vector<std::string> ofRanks(2);
        test::ThreadCluster::run(2, [&](Cluster& cluster) {
            ofRanks[cluster.rank()] = printed(schedule(network_, {}, {.threads = 1}, changed, {.cluster = &cluster}));
        });
        QCOMPARE(ofRanks, std::vector(2, alone));
    }

    void aWarmStartObeysItsLimits() {
        ScheduleInputs changed = withLoadTimes(1.05);
        changed.start = &best_;
        const ScheduleResult cut = schedule(network_, {}, {.maxIterations = 2}, changed);
        QCOMPARE(cut.summary.status, Status::IterationLimit);
        QCOMPARE(cut.summary.iterations, 2);
        QVERIFY(cut.hasSchedule());
        std::stop_source source;
        const RunControl stopsAtOnce{.stop = source.get_token(),
                                     .onProgress = [&](const Progress&) { source.request_stop(); }};
        const ScheduleResult stopped = schedule(network_, {}, {}, changed, stopsAtOnce);
        QCOMPARE(stopped.summary.status, Status::Cancelled);
        QCOMPARE(stopped.summary.iterations, 1);
    }

    void aRunCutShortSaysSoAndStillBalances() {
        const ScheduleResult result = schedule(network_, {}, {.maxIterations = 7}, inputs_);
        QCOMPARE(result.summary.status, Status::IterationLimit);
        QVERIFY(result.hasSchedule() && worstImbalance(result) < 1e-3);
        QVERIFY(findingsOf(result, network_).verdict.starts_with("Not solved"));
        std::stop_source source;
        source.request_stop();
        const ScheduleResult stopped = schedule(network_, {}, {}, inputs_, {.stop = source.get_token()});
        QCOMPARE(stopped.summary.status, Status::Cancelled);
        QCOMPARE(printed(scheduleResultFromJson(toJson(stopped, network_))), printed(stopped));
    }

    void survivesJson() {
        QCOMPARE(printed(scheduleResultFromJson(Json::parse(toJson(best_, network_).dump()))), printed(best_));
    }

    void findingsAreRectangularAndSupplyMeetsDemand() {
        const Findings findings = findingsOf(best_, network_);
        for (const Table& table : findings.tables) {
            QVERIFY(std::ranges::all_of(table.rows,
                                        [&](const Row& row) { return row.cells.size() == table.columns.size(); }));
        }
        QCOMPARE(count(findings.charts), 3);
        const Chart& supply = findings.charts.front();
        QCOMPARE(supply.labels[19], "19:00");
        for (const std::string fuel : {"Gas", "Wind", "Solar"}) {
            QCOMPARE(std::ranges::count(supply.series, fuel, &Series::name), 1);
        }
        for (int t = 0; t < best_.periods(); ++t) {
            double stacked = 0;
            for (const Series& series : supply.series) {
                stacked += series.style == Series::Style::Stacked ? series.values[t] : 0;
            }
            const double taken = best_.dcLineMw[0][t];
            const double lost = taken - network_.dcLines[0].deliveredMw(taken);
            QVERIFY(std::abs(stacked - lost - supply.series.back().values[t]) < 0.1);
        }
    }
};

QTEST_APPLESS_MAIN(DemoDayTest)
#include "demo_day_test.moc"
