// The screening and its index, against a fresh flow of each changed network.

#include <QTest>
#include <cmath>

#include "core/dispatch/aftermath.h"
#include "core/dispatch/solver/assessment.h"
#include "core/dispatch/solver/rebalance.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::scopf;
using dc::Screening;
using namespace gridsplit::test;

namespace {

/// Far more outages than a branch lists, and every kind of branch that upsets a bound.
Network awkwardGrid(unsigned seed) {
    constexpr int kMeshed = 120;
    Network network = randomGrid(kMeshed, seed);
    for (Branch& branch : network.branches) {
        branch.rateA *= 3;
    }
    network.branches[5].x = 0;
    network.branches[11].x = -0.02;
    network.branches[17].rateA = 0;
    network.branches[23].inService = false;
    for (const double load : {30.0, 20.0, 0.0}) {
        network.buses.push_back({.number = count(network.buses) + 1, .loadMw = load});
    }
    addLine(network, 7, kMeshed, 0.1, 25);  // an overloaded spur
    addLine(network, 9, kMeshed + 1, 0.1, 15);
    addLine(network, 9, kMeshed + 1, 1e-4, 15);  // its twin, which is nearly a spur
    addLine(network, 40, kMeshed + 2, 0.1, 50);
    return network;
}

Screening screenedByFreshFlows(const Setup& setup, const std::vector<double>& mw) {
    DispatchResult dispatched;
    dispatched.generatorMw = mw;
    Screening found{{}, {}, std::vector<double>(setup.network.branches.size(), 0)};
    for (const Contingency& contingency : setup.contingencies.secured) {
        const std::vector<double> flows =
            dcFlows(networkAfter(setup.network, dispatched, contingency, Moment::BeforeRedispatch));
        double& total = found.overloadMw.emplace_back();
        for (int branch = 0; branch < count(flows); ++branch) {
            if (const double rating = setup.network.branches[branch].rateA; rating > 0) {
                found.peakMw[branch] = std::max(found.peakMw[branch], std::abs(flows[branch]));
                if (const double excess = std::abs(flows[branch]) - rating; excess > 0) {
                    total += excess;
                    found.overloads.push_back({count(found.overloadMw) - 1, branch, flows[branch], excess});
                }
            }
        }
    }
    return found;
}

double largestDifference(const std::vector<double>& a, const std::vector<double>& b) {
    double largest = a.size() == b.size() ? 0 : kInfinity;
    for (size_t place = 0; place < std::min(a.size(), b.size()); ++place) {
        const double difference = std::abs(a[place] - b[place]);
        largest = difference <= largest ? largest : std::isnan(difference) ? kInfinity : difference;
    }
    return largest;
}

}  // namespace

class ScreeningTest : public QObject {
    Q_OBJECT

private slots:
    void findsEveryOverloadAndPeakHoweverFarTheDispatchMoves() {
        const admm::ConvergenceTest convergence({}, {}, 1, 1);
        for (const unsigned seed : {1, 2}) {
            const Network network = awkwardGrid(seed);
            const dc::LiveGrid grid(network);
            const Setup setup(grid, {}, {}, dc::StandIn(network));
            QVERIFY(dc::OutageIndex::pays({setup.model, setup.limits, setup.contingencies.secured}));
            Assessor assessor(setup, convergence);
            std::mt19937 random(seed);
            std::vector<double> mw(setup.controlCount(), 80);
            for (const double step : {0, 3, 30, 300}) {
                for (double& output : mw) {
                    output += step * (static_cast<double>(random() % 201) / 100 - 1);
                }
                mw = rebalanced(setup, mw);
                const Screening expected = screenedByFreshFlows(setup, mw);
                for (const bool findsPeaks : {false, true}) {
                    const Screening found = assessor.screen(WorkingSet(setup, mw), mw, 1000, findsPeaks, convergence);
                    QCOMPARE(found.overloads.size(), expected.overloads.size());
                    QVERIFY(largestDifference(found.overloadMw, expected.overloadMw) < 1e-4);
                    QVERIFY(!findsPeaks || largestDifference(found.peakMw, expected.peakMw) < 1e-4);
                }
            }
        }
    }

    void aShortListIsScreenedWithoutAnIndex() {
        const Network network = awkwardGrid(3);
        ContingencyList list;
        for (int branch = 0; branch < 20; ++branch) {
            list.contingencies.push_back({"one", {branch}});
        }
        const dc::LiveGrid grid(network);
        const Setup setup(grid, {}, list, dc::StandIn(network));
        dc::Screener screener(setup.model, setup.limits, setup.contingencies.secured);
        const std::vector<double> mw = rebalanced(setup, std::vector<double>(setup.controlCount(), 0));
        const Screening found = screener.screen(setup.flowsAt(mw), {1, true}, {{}, {}, 1, 1});
        QVERIFY(!screener.hasIndex());
        const Screening expected = screenedByFreshFlows(setup, mw);
        QVERIFY(largestDifference(found.overloadMw, expected.overloadMw) < 1e-4);
        QVERIFY(largestDifference(found.peakMw, expected.peakMw) < 1e-4);
    }

    void ownResponsesMatchASolveForEachBranch() {
        const Network network = awkwardGrid(4);
        const dc::Model model(network);
        const std::vector<double> responses = model.roughOwnResponses();
        for (int branch = 0; branch < count(responses); ++branch) {
            const std::vector<double> x = dc::solvedForBranch(model, branch);
            const auto [plus, minus, gain] = model.flowRows()[branch];
            QVERIFY(std::abs(responses[branch] - gain * (x[plus] - x[minus])) <= 1e-8 * std::abs(responses[branch]));
        }
    }
};

QTEST_APPLESS_MAIN(ScreeningTest)
#include "screening_test.moc"
