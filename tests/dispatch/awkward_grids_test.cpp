// What must hold in every DC study on seeded small grids with islands, dead buses, DC lines, and infinite, vast and
// tiny figures.

#include <QTest>
#include <random>

#include "core/ac/power_flow.h"
#include "core/dispatch/advice.h"
#include "core/dispatch/aftermath.h"
#include "core/grid/energisation.h"
#include "core/schedule/schedule.h"
#include "tests/dispatch/brute_force.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"
#include "tests/support/thread_cluster.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

constexpr double kVisibleMw = 2e-3;

class GridMaker {
public:
    explicit GridMaker(unsigned seed) : random_(seed), ratingMw_(seed % 2 == 0 ? 300 : 90) {}

    Network make() {
        addIsland(5 + pick(4), 3);
        if (happens(60)) {
            const int first = addIsland(1 + pick(4), pick(3));
            addDcLine(pick(first), first + pick(count(network_.buses) - first));
        }
        if (happens(30)) {
            addDcLine(0, 2 + pick(3));
        }
        if (happens(30)) {
            const int dead = addIsland(1 + pick(2), 0);
            if (happens(50)) {
                network_.dcLines.push_back({.from = dead, .to = 1, .pMw = 20, .pMax = 50, .lossMw = 1});
            }
        }
        network_.buses[0].type = BusType::Reference;
        network_.buses[0].loadMw += 20;  // The units' Pmin must have somewhere to go.
        return network_;
    }

private:
    int pick(int choices) { return static_cast<int>(random_() % choices); }
    bool happens(int percent) { return pick(100) < percent; }
    double draw(double low, double high) { return low + (high - low) * pick(1000) / 1000; }

    int addIsland(int buses, int units) {
        const int first = count(network_.buses);
        for (int bus = 0; bus < buses; ++bus) {
            network_.buses.push_back({.number = first + bus + 1, .loadMw = happens(70) ? draw(5, 40) : 0});
            network_.buses.back().shuntMw = happens(10) ? 1 : 0;
            if (bus > 0) {
                addBranch(first + pick(bus), first + bus, true);
            }
        }
        for (int chord = 0; chord < buses / 2; ++chord) {
            const int from = pick(buses);
            addBranch(first + from, first + (from + 1 + pick(buses - 1)) % buses, false);
        }
        for (int unit = 0; unit < units; ++unit) {
            const int bus = first + pick(buses);
            const double pMax = happens(85) ? draw(110, 220) : happens(50) ? kInfinity : 1e9;
            const double price = draw(10, 60);
            Generator& added = addUnit(network_, bus, pMax, price, happens(40) ? 0.02 : 0);
            added.pMin = happens(15) && first == 0 ? 5 : 0;
        }
        if (units > 0 && happens(25)) {
            const int bus = first + pick(buses);
            addUnit(network_, bus, 0, draw(20, 70)).pMin = -30;
        }
        return first;
    }

    void addBranch(int from, int to, bool mayBeTie) {
        const double x = mayBeTie && happens(12) ? std::array{0.0, 1e-12, 1e-8}[pick(3)] : draw(0.03, 0.3);
        Branch& branch = addLine(network_, from, to, x, happens(10) ? 0 : ratingMw_ * draw(0.7, 1.3));
        branch.r = x / 10;
        branch.shiftDeg = !mayBeTie && happens(25) ? draw(-3, 3) : 0;
    }

    void addDcLine(int from, int to) {
        DcLine line{.from = from, .to = to, .pMax = happens(20) ? kInfinity : 170};
        line.lossShare = happens(50) ? 0.02 : 0;
        line.pMin = line.lossShare == 0 && happens(50) ? -100 : 0;
        line.lossMw = happens(30) ? 1 : 0;
        network_.dcLines.push_back(line);
    }

    std::mt19937 random_;
    double ratingMw_;
    Network network_{.hasCosts = true};
};

/// Each branch, each unit, and pairs of branches.
ContingencyList listFor(const Network& network, unsigned seed) {
    const Energisation alive = findEnergisation(network);
    ContingencyList list;
    for (int branch = 0; branch < count(network.branches); ++branch) {
        if (alive.reaches(network.branches[branch].from)) {
            list.contingencies.push_back({"branch", {branch}});
        }
    }
    if (seed % 3 == 0) {
        list.contingencies.push_back({"pair", {0, 4}});
        list.contingencies.push_back({"pair and a unit", {1, 2}, {1}});
    }
    for (int unit = 0; seed % 5 < 2 && unit < count(network.generators); ++unit) {
        list.contingencies.push_back({"unit", {}, {unit}});
    }
    return list;
}

DispatchOptions optionsFor(unsigned seed) {
    return {.security = seed % 7 < 4 ? Security::Preventive : Security::Corrective,
            .ramp = 0.3,
            .islanding = seed % 11 < 5,
            .skipDeadBuses = true};
}

DispatchResult dispatchOf(const Network& network, unsigned seed, double moneyScale = 1) {
    DispatchOptions options = optionsFor(seed);
    options.penalty *= moneyScale;
    return dispatch(network, options, {.maxIterations = 20'000}, {listFor(network, seed)});
}

ScheduleResult scheduleOf(const Network& network, double moneyScale = 1, NetworkForm form = NetworkForm::Grid) {
    ScheduleInputs inputs;
    inputs.profiles.times = {"0:00", "1:00", "2:00"};
    inputs.profiles.stepHours = 1;
    inputs.profiles.loadScale = {1, 0.9, 0.95};
    return schedule(network, {.form = form, .ramp = 0.5, .penalty = 2000 * moneyScale, .skipDeadBuses = true}, {},
                    inputs);
}

Network livePart(const Network& network) {
    return energisedPart(network, findEnergisation(network));
}

/// The largest miss of Kirchhoff's current law, or of the flows against a dense solve.
double worstMismatch(const Network& state, const std::vector<double>& flows) {
    std::vector<double> left = injectionsOf(state);
    const std::vector<double> expected = denseFlows(state);
    for (int branch = 0; branch < count(flows); ++branch) {
        left[state.branches[branch].from] -= flows[branch];
        left[state.branches[branch].to] += flows[branch];
        left.push_back(flows[branch] - expected[branch]);
    }
    return std::abs(std::ranges::max(left, {}, [](double mw) { return std::isnan(mw) ? kInfinity : std::abs(mw); }));
}

double worstOverload(const Network& state) {
    const std::vector<double> flows = denseFlows(state);
    double worst = 0;
    for (int branch = 0; branch < count(flows); ++branch) {
        worst = std::max(worst, std::abs(flows[branch]) - state.branches[branch].normalRating());
    }
    return worst;
}

/// The worst overload or imbalance in any state, with the result's moves where they keep within their reach.
double troubleByBruteForce(const Network& network, const DispatchResult& result, const ContingencyList& list) {
    const Network intact = dispatchedNetwork(livePart(network), result);
    double worst = worstOverload(intact);
    for (const Contingency& contingency : list.contingencies) {
        Network state = withoutLostParts(intact, contingency);
        const std::vector<double> moves = plannedAction(network, result, contingency).unitMw;
        for (int index = 0; index < count(moves); ++index) {
            Generator& unit = state.generators[index];
            const double reach = 0.3 * (unit.pMax - unit.pMin);
            unit.pMw = std::clamp(unit.pMw + std::clamp(moves[index], -reach, reach), unit.pMin, unit.pMax);
        }
        const Energisation alive = findEnergisation(state);
        state = energisedPart(state, alive);
        const double unmetMw = alive.deadLoadMw + makeUpByBisection(state);
        worst = std::max({worst, unmetMw, unmetMw > kVisibleMw ? 0 : worstOverload(state)});
    }
    return worst;
}

Network withCostsScaled(Network network, double scale) {
    for (Generator& unit : network.generators) {
        for (double& term : unit.cost.polynomial) {
            term *= scale;
        }
    }
    return network;
}

}  // namespace

class AwkwardGridsTest : public QObject {
    Q_OBJECT

    /// GRIDSPLIT_SEEDS asks for a longer search.
    static unsigned seeds() { return std::max(qEnvironmentVariableIntValue("GRIDSPLIT_SEEDS"), 80); }
    static void eachSeed() {
        QTest::addColumn<unsigned>("seed");
        for (unsigned seed = 1; seed <= seeds(); ++seed) {
            QTest::addRow("%u", seed) << seed;
        }
    }

private slots:
    void powerBalancesAndTheStudiesAgreeOnWhatIsAlive_data() { eachSeed(); }
    void powerBalancesAndTheStudiesAgreeOnWhatIsAlive() {
        QFETCH(unsigned, seed);
        const Network network = GridMaker(seed).make();
        const DispatchResult dispatched = dispatchOf(network, seed);
        const ScheduleResult day = scheduleOf(network);
        QCOMPARE(dispatched.summary.status, Status::Solved);
        QCOMPARE(day.summary.status, Status::Solved);
        std::vector<double> flows(network.branches.size());
        std::ranges::transform(dispatched.branches, flows.begin(), &BranchReport::flowMw);
        Network state = dispatchedNetwork(livePart(network), dispatched);
        VERIFY_NEAR(worstMismatch(state, flows), 0, 1e-3);

        const PowerFlowResult flow = powerFlow(dispatchedNetwork(network, dispatched));
        QCOMPARE(day.deadBuses, dispatched.deadBuses);
        VERIFY_NEAR(day.deadLoadMw, dispatched.deadLoadMw, 1e-9);
        for (int bus = 0; bus < count(network.buses); ++bus) {
            const bool isDead = std::isnan(day.buses[bus].angleDeg[0]);
            QCOMPARE(std::isnan(dispatched.prices[bus].lmp), isDead);
            QVERIFY(flow.summary.status != Status::Solved || std::isnan(flow.buses[bus].vm) == isDead);
            QCOMPARE(std::ranges::count(dispatched.deadBuses, bus) > 0, isDead && network.buses[bus].loadMw != 0);
        }

        for (int unit = 0; unit < count(state.generators); ++unit) {
            state.generators[unit].pMw = day.generators[unit].pMw[0];
        }
        for (int line = 0; line < count(state.dcLines); ++line) {
            state.dcLines[line].pMw = day.dcLineMw[line][0];
        }
        std::ranges::transform(day.branchFlowMw, flows.begin(), [](const PerPeriod& mw) { return mw[0]; });
        VERIFY_NEAR(worstMismatch(state, flows), 0, 1e-2);
    }

    void theVerdictIsThatOfBruteForce() {
        int green = 0;
        int red = 0;
        for (unsigned seed = 1; seed <= seeds(); ++seed) {
            const Network network = GridMaker(seed).make();
            const DispatchResult result = dispatchOf(network, seed);
            const Findings findings = findingsOf(result, network);
            const bool isTroubled =
                troubleByBruteForce(network, result, listFor(network, seed)) > kVisibleMw || !result.deadBuses.empty();
            const QByteArray about = QByteArray::number(seed) + ": " + findings.verdict.c_str();
            QVERIFY2(!isTroubled || findings.severity == Severity::Alarm, about);
            // A corrective dispatch covers a loss within its reach, which may be less than the units' limits allow.
            QVERIFY2(isTroubled || findings.severity == Severity::Normal || result.security == Security::Corrective,
                     about);
            QVERIFY2(DispatchTrouble(result).contingenciesChecked == count(listFor(network, seed).contingencies),
                     about);
            ++(findings.severity == Severity::Normal ? green : red);
        }
        QVERIFY(green >= 10 && red >= 10);
    }

    void theUnitOfMoneyAndAWholeTurnChangeNothing_data() { eachSeed(); }
    void theUnitOfMoneyAndAWholeTurnChangeNothing() {
        QFETCH(unsigned, seed);
        const Network network = GridMaker(seed).make();
        const double scale = std::array{1e-7, 1e-3, 1e5}[seed % 3];
        Network other = withCostsScaled(network, scale);
        for (int branch = 0; branch < count(other.branches); ++branch) {
            other.branches[branch].shiftDeg += 360 * (branch % 3 - 1);
        }
        const DispatchResult dispatched = dispatchOf(other, seed, scale);
        QCOMPARE(dispatched.summary.status, Status::Solved);
        VERIFY_NEAR(dispatched.objective / scale, dispatchOf(network, seed).objective, relative(3e-6));
        const ScheduleResult day = scheduleOf(other, scale, seed % 4 == 0 ? NetworkForm::Lines : NetworkForm::Grid);
        QCOMPARE(day.summary.status, Status::Solved);
        VERIFY_NEAR(day.objective / scale, scheduleOf(network).objective, relative(3e-5));
    }

    void tinyCostsBesideTheUsualPenaltyAreSolved_data() { eachSeed(); }
    void tinyCostsBesideTheUsualPenaltyAreSolved() {
        QFETCH(unsigned, seed);
        const Network network = GridMaker(seed).make();
        const Network cheap = withCostsScaled(network, 1e-4);
        const DispatchResult result = dispatchOf(cheap, seed);
        QCOMPARE(result.summary.status, Status::Solved);
        QVERIFY(result.penaltyCost <= dispatchOf(network, seed).penaltyCost * (1 + 1e-5) + 0.01);
        QCOMPARE(scheduleOf(cheap).summary.status, Status::Solved);
    }

    void ranksAndAWarmStartAfterAnOutageChangeNothing_data() { eachSeed(); }
    void ranksAndAWarmStartAfterAnOutageChangeNothing() {
        QFETCH(unsigned, seed);
        Network network = GridMaker(seed).make();
        const DispatchResult earlier = dispatchOf(network, seed);
        const DispatchInputs inputs{listFor(network, seed), &earlier};
        network.branches[3].inService = false;
        const DispatchResult cold = dispatch(network, optionsFor(seed), {}, {inputs.contingencies});
        std::vector<DispatchResult> warm(2);
        ThreadCluster::run(2, [&](Cluster& cluster) {
            warm[cluster.rank()] = dispatch(network, optionsFor(seed), {.threads = 1}, inputs, {.cluster = &cluster});
        });
        QCOMPARE(warm[0].summary.status, cold.summary.status);
        QCOMPARE(findingsOf(warm[0], network).verdict, findingsOf(warm[1], network).verdict);
        QVERIFY(!cold.hasDispatch() || near(warm[0].objective, cold.objective, relative(3e-6)));
    }

    void pricesLieBetweenTheFiniteDifferences_data() { eachSeed(); }
    void pricesLieBetweenTheFiniteDifferences() {
        QFETCH(unsigned, seed);
        Network network = GridMaker(seed).make();
        const DispatchResult result = dispatchOf(network, seed);
        // More load also changes how shedding is spread, which a price leaves out.
        QCOMPARE(result.summary.status, Status::Solved);
        const bool sheds = DispatchTrouble(result).worstShedding.mw + DispatchTrouble(result).worstSurplus.mw > 0;
        for (int bus = 1; bus < 5 && !sheds; ++bus) {
            const double load = network.buses[bus].loadMw;
            const auto slopeOver = [&](double step) {
                network.buses[bus].loadMw = load + step;
                const double objective = dispatchOf(network, seed).objective;
                network.buses[bus].loadMw = load;
                return (objective - result.objective) / step;
            };
            const double slack = 0.1 + 2e-6 * std::abs(result.objective);
            QVERIFY(load == 0 || (result.prices[bus].lmp >= slopeOver(-1) - slack &&
                                  result.prices[bus].lmp <= slopeOver(1) + slack));
        }
    }
};

QTEST_APPLESS_MAIN(AwkwardGridsTest)
#include "awkward_grids_test.moc"
