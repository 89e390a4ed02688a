#include "core/relief/factors.h"
#include "core/study/branch_questions.h"
#include "tests/study/samples.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::test;
using samples::errorOf;

namespace {

/// Three equal lines: two thirds of a transfer go the short way. Line 1–3 carries 80 MW, and is rated 70.
Network triangle() {
    Network network = gridWithLoads({0, 0, 120});
    addLine(network, 0, 2, 0.1, 70);
    addLine(network, 0, 1, 0.1);
    addLine(network, 1, 2, 0.1);
    addUnit(network, 0, 200, 10).pMw = 120;
    addUnit(network, 1, 200, 15);
    addUnit(network, 2, 200, 30);
    return network;
}

}  // namespace

class ReliefTest : public QObject {
    Q_OBJECT

private slots:
    void factorsOfATriangle() {
        const DistributionFactors factors = distributionFactors(triangle(), 0);
        QVERIFY(near(factors.ptdf, {0, -1.0 / 3, -2.0 / 3}));
        QVERIFY(near(factors.lodf, {-1, 1, 1}));
    }

    /// 10 MW must go: 30 MW from unit 1 to 2 at 5 $/MWh more, or 15 MW to unit 3 at 20 more.
    void theCheapestPairComesFirst() {
        const ReliefResult result = findRelief(triangle(), {.options = {.model = GridModel::Dc}});
        QVERIFY(result.isOverloaded());
        VERIFY_NEAR(result.flow, 80, 1e-6);
        QCOMPARE(result.units.front().generator, 0);
        VERIFY_NEAR(result.units.front().shiftFactor, 2.0 / 3, 1e-9);
        for (const auto& [place, raised, mw, cost] : {std::tuple(0, 1, 30, 150), {1, 2, 15, 300}}) {
            const ReliefResult::Pair& pair = result.pairs.at(place);
            QVERIFY(pair.lowered == 0 && pair.raised == raised && pair.suffices);
            VERIFY_NEAR(pair.mw, mw, 0.2);
            VERIFY_NEAR(pair.costPerHour, cost, relative(0.01));
        }
        VERIFY_NEAR(result.outages.front().flow, 120, 1e-6);
    }

    void aPairThatOverloadsAnotherBranchSaysSo() {
        Network network = triangle();
        network.branches[2].rateA = 45;
        const ReliefResult result = findRelief(network, {.options = {.model = GridModel::Dc}});
        QCOMPARE(result.pairs.at(0).raised, 2);
        QCOMPARE(result.pairs.at(1).worsened.at(0).branch, 2);
    }

    /// The one line that is left carries 70 MW, and is rated 60.
    void afterAContingencyInAc() {
        const QuestionedGrid grid(samples::of(StudyKind::Security));
        const ReliefResult result = grid.reliefOf(grid.branchCalled("Hill,2,2"), grid.contingencyCalled("1,2,1"));
        VERIFY_NEAR(result.flow, 70, 0.1);
        VERIFY_NEAR(result.pairs.at(0).mw, 10, 0.3);
        QVERIFY(result.pairs[0].suffices && result.pairs[0].flow <= 60.01);
        VERIFY_MENTIONS(errorOf([&] { grid.branchCalled("1,2"); }), "circuit");
    }
};

QTEST_APPLESS_MAIN(ReliefTest)
#include "relief_test.moc"
