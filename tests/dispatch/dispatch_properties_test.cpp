// What must hold for any dispatch, on seeded random grids.

#include <QTest>
#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

#include "core/dc/piecewise_lp.h"
#include "core/dispatch/aftermath.h"
#include "core/dispatch/solver/unit_block.h"
#include "tests/support/small_grids.h"
#include "tests/support/thread_cluster.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

constexpr unsigned kSeeds = 5;

/// Single branches, pairs of them, units, and a unit together with a branch.
ContingencyList mixedList(const Network& network) {
    ContingencyList list;
    const int branches = count(network.branches);
    for (int branch = 0; branch < branches; ++branch) {
        list.contingencies.push_back({"one", {branch}});
        if (branch % 4 == 0) {
            list.contingencies.push_back({"two", {branch, (branch + 7) % branches}});
        }
    }
    list.contingencies.push_back({"unit", {}, {0}});
    list.contingencies.push_back({"units and a branch", {3}, {1, 2}});
    return list;
}

double totalLoad(const Network& network) {
    return std::accumulate(network.buses.begin(), network.buses.end(), 0.0,
                           [](double sum, const Bus& bus) { return sum + bus.loadMw; });
}

/// Overload and shedding, from a fresh flow of the changed network; unknown if that does not balance.
double penalisedMw(const Network& state, double fullLoad) {
    double supply = 0;
    for (const Generator& unit : state.generators) {
        supply += unit.pMw;
    }
    double mw = std::abs(supply - totalLoad(state)) < 2e-3 ? fullLoad - totalLoad(state) : kUnknown;
    const std::vector<double> flows = dcFlows(state);
    for (int branch = 0; branch < count(flows); ++branch) {
        mw += std::max(std::abs(flows[branch]) - state.branches[branch].rateA, 0.0);
    }
    return mw;
}

Json comparable(DispatchResult result, const Network& network) {
    result.summary.seconds = 0;
    return toJson(result, network);
}

}  // namespace

class DispatchPropertiesTest : public QObject {
    Q_OBJECT

    static void bothSecurities() {
        QTest::addColumn<bool>("corrective");
        QTest::newRow("preventive") << false;
        QTest::newRow("corrective") << true;
    }

    static DispatchOptions options() {
        QFETCH(bool, corrective);
        return {corrective ? Security::Corrective : Security::Preventive};
    }

private slots:
    void objectiveIsTheCostOfFreshFlows_data() { bothSecurities(); }
    void objectiveIsTheCostOfFreshFlows() {
        int troubled = 0;
        for (unsigned seed = 1; seed <= kSeeds; ++seed) {
            Network network = randomGrid(18, seed);
            for (Branch& branch : network.branches) {
                branch.rateA *= seed % 2 == 0 ? 0.5 : 1;
            }
            const DispatchResult result = dispatch(network, options(), {}, {mixedList(network)});
            QCOMPARE(result.summary.status, Status::Solved);
            double mw = penalisedMw(dispatchedNetwork(network, result), totalLoad(network));
            // A preventive objective shares a lost unit's output without the stops at the units' limits.
            Network priced = network;
            for (Generator& unit : priced.generators) {
                unit.pMax *= options().security == Security::Preventive ? 100 : 1;
            }
            for (const Contingency& contingency : securedContingencies(network, options(), mixedList(network))) {
                mw +=
                    penalisedMw(networkAfter(priced, result, contingency, Moment::AfterRedispatch), totalLoad(network));
            }
            troubled += mw > 1 ? 1 : 0;
            QVERIFY(std::abs(2000 * mw - result.penaltyCost) < 1e-5 * result.objective);
            for (const ContingencyReport& report : result.contingencies) {
                for (const Move& move :
                     options().security == Security::Corrective ? report.generatorMoves : std::vector<Move>()) {
                    const double pMax = network.generators[move.index].pMax;
                    const double after = result.generatorMw[move.index] + move.mw;
                    QVERIFY(std::abs(move.mw) <= 0.1 * pMax + 1e-6 && after >= -1e-6 && after <= pMax + 1e-6);
                }
            }
        }
        QVERIFY(troubled >= 2);
    }

    void plainAdmmAndTheFinishBoundEachOther_data() { bothSecurities(); }
    void plainAdmmAndTheFinishBoundEachOther() {
        for (unsigned seed = 1; seed <= kSeeds; ++seed) {
            const Network network = randomGrid(12, seed);
            const DispatchResult finished = dispatch(network, options(), {}, {mixedList(network)});
            const DispatchResult plain =
                dispatch(network, options(), {.method = "two-block", .tolerance = 1e-4}, {mixedList(network)});
            QCOMPARE(plain.summary.status, Status::Solved);
            QVERIFY(plain.lowerBound <= finished.objective + 1e-3 && finished.lowerBound <= plain.objective + 1e-3);
            QVERIFY(finished.objective - finished.lowerBound <= 1e-6 * finished.objective);
        }
    }

    /// With this many columns, an iteration takes the rows' products from sparse solves.
    void unitsCutIntoManyPartsCostTheSame() {
        constexpr int kParts = 120;
        Network network = randomGrid(24, 2);
        for (Branch& branch : network.branches) {
            branch.rateA /= 2;
        }
        const DispatchResult whole = dispatch(network);
        for (Generator unit : std::exchange(network.generators, {})) {
            unit.pMax /= kParts;
            unit.cost.polynomial[2] *= kParts;
            network.generators.insert(network.generators.end(), kParts, unit);
        }
        const DispatchResult cut = dispatch(network, {}, {.method = "two-block", .tolerance = 1e-3});
        QCOMPARE(cut.summary.status, Status::Solved);
        QVERIFY(cut.binding.size() + cut.violated.size() > 10);
        QVERIFY(cut.objective >= whole.lowerBound && cut.lowerBound <= whole.objective);
    }

    void pricesLieBetweenTheFiniteDifferences_data() { bothSecurities(); }
    void pricesLieBetweenTheFiniteDifferences() {
        Network network = randomGrid(15, 8);
        const auto solved = [&] { return dispatch(network, options(), {.tolerance = 1e-8}); };
        const DispatchResult result = solved();
        for (int bus = 0; bus < count(network.buses); bus += 2) {
            network.buses[bus].loadMw -= 0.5;
            const double saving = 2 * (result.objective - solved().objective);
            network.buses[bus].loadMw += 1;
            const double cost = 2 * (solved().objective - result.objective);
            network.buses[bus].loadMw -= 0.5;
            QVERIFY(result.prices[bus].lmp >= saving - 0.05 && result.prices[bus].lmp <= cost + 0.05);
        }
    }

    void ignoresThreadsAndRanks_data() { bothSecurities(); }
    void ignoresThreadsAndRanks() {
        const Network network = randomGrid(90, 3);
        const DispatchOptions chosen = options();
        const Json alone = comparable(dispatch(network, chosen, {.threads = 1}), network);
        QVERIFY(alone.dump() == comparable(dispatch(network, chosen, {.threads = 2}), network).dump());
        std::vector<std::string> found(3);
        ThreadCluster::run(3, [&](Cluster& cluster) {
            found[cluster.rank()] =
                comparable(dispatch(network, chosen, {.threads = 1}, {}, {.cluster = &cluster}), network).dump();
        });
        QVERIFY(found == std::vector(3, alone.dump()));
    }

    void aWarmStartFindsTheSameOptimumSooner_data() { bothSecurities(); }
    void aWarmStartFindsTheSameOptimumSooner() {
        Network network = randomGrid(30, 2);
        const DispatchResult earlier = dispatch(network, options());
        for (Bus& bus : network.buses) {
            bus.loadMw *= 1.01;
        }
        for (const bool switched : {false, true}) {
            network.branches[earlier.binding.at(0).branch].inService = !switched;
            const DispatchResult cold = dispatch(network, options());
            const DispatchResult warm = dispatch(network, options(), {}, {.start = &earlier});
            QCOMPARE(warm.summary.status, Status::Solved);
            QVERIFY(std::abs(warm.objective / cold.objective - 1) < 2e-6);
            QVERIFY(3 * warm.summary.iterations <= cold.summary.iterations);
        }
    }

    void theIntactGridsGapIsNotShownWhileSecuringIt() {
        for (unsigned seed = 1; seed <= kSeeds; ++seed) {
            const DispatchResult result = dispatch(randomGrid(18, seed));
            int closed = 0;
            for (const Progress& record : result.summary.history) {
                closed = record.objective - record.lowerBound <= 1e-6 * record.objective ? closed + 1 : 0;
                QVERIFY(closed <= 2);
            }
        }
    }

    void anUnfinishedRunIsNeverSolved_data() { bothSecurities(); }
    void anUnfinishedRunIsNeverSolved() {
        const Network network = randomGrid(30, 2);
        const DispatchResult limited = dispatch(network, options(), {.maxIterations = 30});
        QCOMPARE(limited.summary.status, Status::IterationLimit);
        QCOMPARE(limited.summary.iterations, 30);
        QVERIFY(limited.objective >= dispatch(network, options()).lowerBound);
        QVERIFY(findingsOf(limited, network).actions.empty());
        std::stop_source source;
        const DispatchResult stopped =
            dispatch(network, options(), {}, {}, {source.get_token(), [&](const Progress&) { source.request_stop(); }});
        QCOMPARE(stopped.summary.status, Status::Cancelled);
        QVERIFY(findingsOf(stopped, network).verdict.starts_with("Not solved"));
        QCOMPARE(toJson(dispatchResultFromJson(Json::parse(toJson(stopped, network).dump())), network).dump(),
                 toJson(stopped, network).dump());
    }

    void survivesJson_data() { bothSecurities(); }
    void survivesJson() {
        const Network network = randomGrid(18, 1);
        const std::string text = toJson(dispatch(network, options(), {}, {mixedList(network)}), network).dump();
        QCOMPARE(toJson(dispatchResultFromJson(Json::parse(text)), network).dump(), text);
    }

    void aUnitsStepBeatsEveryPointOfAGrid() {
        std::mt19937 random(4);
        std::uniform_real_distribution<double> draw(-30, 130);
        const scopf::Control control{scopf::Control::Kind::Generator, 0,
                                     dc::CostCurve({.points = {{0, 0}, {40, 400}, {100, 2200}}}, 0, 100, "unit"), 12};
        for (int trial = 0; trial < 300; ++trial) {
            std::vector<double> later(1 + trial % 7);
            std::generate(later.begin(), later.end(), [&] { return draw(random); });
            const double own = draw(random);
            const auto cost = [&](double mw) {
                double sum = (mw - own) * (mw - own);
                for (const double wish : later) {
                    sum += std::pow(control.windowAround(mw).excess(wish), 2);
                }
                return control.cost.at(mw) + sum / 2;
            };
            const double best = cost(scopf::bestBaseOutput(control, 1, own, later, draw(random)));
            for (int step = 0; step <= 400; ++step) {
                QVERIFY(best <= cost(step / 4.0) + 1e-9);
            }
        }
    }

    // A point and prices with the same value are both optimal.
    void pivotsCloseTheDualityGap() {
        std::mt19937 random(9);
        std::uniform_real_distribution<double> draw(-1, 1);
        constexpr double kPenalty = 3;
        for (int trial = 0; trial < 102; ++trial) {
            const bool pivotsWait = trial >= 100;  // The tableau outgrows the cache.
            const int columns = pivotsWait ? 421 : 12;
            std::vector<std::vector<double>> rows(pivotsWait ? 302 : 1 + trial % 9, std::vector<double>(columns));
            std::vector<double> starts;
            std::vector<double> prices(columns, 0);
            for (std::vector<double>& row : rows) {
                std::generate(row.begin(), row.end(), [&] { return draw(random); });
                starts.push_back(trial % 2 == 0 ? 0 : kPenalty * draw(random));
                kernels::addScaled(-starts.back(), row, prices);
            }
            dc::PiecewiseLp lp;  // each column costs |x| on [-2, 3]
            for (const double price : prices) {
                lp.addColumn(std::array{-2.0, 0.0, 3.0}, std::array{-kInfinity, -1.0, 1.0, kInfinity}, price);
            }
            const dc::Window window{2, 2.5};
            for (int row = 0; row < count(rows); ++row) {
                lp.addRow(rows[row], window, kPenalty, starts[row]);
                if (pivotsWait && trial % 2 == 0 && row % 90 == 89) {
                    lp.solve(50);  // The next rows meet a tableau with pivots in it.
                }
            }
            QCOMPARE(lp.solve(10'000), dc::PiecewiseLp::Outcome::Optimal);
            const std::vector<double> x = lp.columnValues();
            double gap = 0;
            std::fill(prices.begin(), prices.end(), 0.0);
            for (int row = 0; row < count(rows); ++row) {
                const double price = lp.rowPrice(row);
                gap += kPenalty * window.excess(kernels::dot(rows[row], x)) +
                       price * (price > 0 ? window.upper : window.lower);
                kernels::addScaled(-price, rows[row], prices);
            }
            for (int column = 0; column < columns; ++column) {
                gap += std::abs(x[column]) - std::min({0.0, 2 + 2 * prices[column], 3 - 3 * prices[column]});
            }
            QVERIFY(std::abs(gap) < 1e-7);
        }
    }
};

QTEST_APPLESS_MAIN(DispatchPropertiesTest)
#include "dispatch_properties_test.moc"
