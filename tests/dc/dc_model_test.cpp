#include <QTest>
#include <cmath>

#include "core/base/input.h"
#include "core/dc/cost_curve.h"
#include "core/dc/injectors.h"
#include "core/dc/outage.h"
#include "core/kernels/matrix.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

std::vector<double> flowsOf(const Network& network) {
    const dc::Model model(network);
    return model.flows(model.fixedInjections());
}

Network triangle() {
    Network network = gridWithLoads({0, 0, 90});
    addLine(network, 0, 1, 0.1);
    addLine(network, 1, 2, 0.1);
    addLine(network, 0, 2, 0.1);
    return network;
}

}  // namespace

class DcModelTest : public QObject {
    Q_OBJECT

private slots:
    void splitsFlowByReactance() { QVERIFY(near(flowsOf(triangle()), {30, 30, 60})); }

    // 0.03 rad around a loop of 0.3 p.u. drives 10 MW against the shifter's direction.
    void phaseShiftDrivesALoopFlow() {
        Network network = triangle();
        network.branches[2].shiftDeg = 0.03 / kRadiansPerDegree;
        QVERIFY(near(flowsOf(network), {40, 40, 50}));
    }

    void zeroImpedanceJoinsBuses() {
        Network network = triangle();
        network.branches[1].x = 0;
        QVERIFY(near(flowsOf(network), {45, 45, 45}));
        addLine(network, 2, 1, 0);
        QVERIFY(near(flowsOf(network), {45, 22.5, 45, -22.5}, 1e-4));
    }

    void refusesReactancesThatCancel() {
        Network network = gridWithLoads({0, 10});
        addLine(network, 0, 1, 0.1);
        addLine(network, 0, 1, -0.1);
        QVERIFY_THROWS_EXCEPTION(InputError, flowsOf(network));
    }

    void angleLimitsNarrowTheWindow() {
        Network network = triangle();
        network.branches[0].rateA = 80;
        network.branches[0].angleMaxDeg = 0.05 / kRadiansPerDegree;
        const dc::Window window = dc::Model(network).intactWindow(0);
        QVERIFY(near({window.lower, window.upper}, {-80, 50}));
    }

    void outagesEqualAFreshFlow() {
        int compared = 0;
        for (unsigned seed = 1; seed <= 4; ++seed) {
            Network network = randomGrid(14, seed);
            network.branches[3].x = 0;
            network.branches[5].x = -0.02;
            network.branches[1].x = seed % 2 == 0 ? 0 : 0.1;  // a shifter
            const dc::Model model(network);
            for (int first = 0; first < count(network.branches); ++first) {
                for (int second = first; second < count(network.branches); ++second) {
                    const std::vector lost = first == second ? std::vector{first} : std::vector{first, second};
                    if (findIslands(network, lost).size() > 1) {
                        continue;
                    }
                    Network opened = network;
                    opened.branches[first].inService = opened.branches[second].inService = false;
                    std::vector<double> flows = flowsOf(network);
                    dc::Outage(model, lost).apply(flows);
                    QVERIFY(near(flows, flowsOf(opened), 1e-5));
                    ++compared;
                }
            }
        }
        QVERIFY(compared > 500);
    }

    void sensitivitiesEqualAFiniteDifference() {
        Network network = randomGrid(12, 5);
        const std::vector<dc::Injector> injectors{{{7, 1}}};
        const dc::Model model(network);
        const dc::PtdfRows ptdfs(model, injectors);
        Network relieved = network;
        relieved.buses[7].loadMw -= 1;
        const std::vector<double> before = flowsOf(network);
        const std::vector<double> after = flowsOf(relieved);
        for (int branch = 0; branch < count(before); ++branch) {
            QVERIFY(std::abs(ptdfs.of(branch)[0] - (after[branch] - before[branch])) < 1e-9);
        }
    }

    void bridgesAreTheBranchesThatSplit() {
        Network network = gridWithLoads({0, 0, 0, 7, 5, 2});
        for (const auto& [from, to] : {std::pair{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 3}, {5, 4}}) {
            addLine(network, from, to, 0.1);
        }
        addUnit(network, 4, 10, 1);
        const std::vector<Bridge> bridges = findBridges(network, std::vector{3.0});
        QCOMPARE(count(bridges), 2);
        QVERIFY(bridges[0].branch == 3 && bridges[0].buses == 3 && bridges[0].loadMw == 14 &&
                bridges[0].generationMw == 3);
        QVERIFY(bridges[1].branch == 6 && bridges[1].buses == 1 && bridges[1].loadMw == 2);
        network.buses[0].type = BusType::Load;
        network.buses[5].type = BusType::Reference;
        QCOMPARE(findBridges(network, std::vector{3.0})[1].loadMw, 2.0);
    }

    void costCurvesAnswerPrices() {
        const dc::CostCurve quadratic({{5, 10, 0.1}}, 20, 100, "unit");
        QCOMPARE(quadratic.at(50), 755.0);
        QCOMPARE(quadratic.bestOutput(20), 50.0);
        QCOMPARE(quadratic.bestOutput(5), 20.0);
        const dc::CostCurve stepped({.points = {{10, 100}, {20, 200}, {30, 500}}}, 0, 40, "unit");
        QCOMPARE(stepped.at(40), 800.0);
        QCOMPARE(stepped.bestOutput(15), 20.0);
        QCOMPARE(stepped.leastNetCost(15), -100.0);
    }

    void costCurvesMustBeConvexButForRounding() {
        QCOMPARE(dc::CostCurve({.points = {{0, 0}, {10, 100.001}, {20, 200}}}, 0, 20, "unit").at(10), 100.0);
        QVERIFY_THROWS_EXCEPTION(InputError, dc::CostCurve({.points = {{0, 0}, {10, 150}, {20, 200}}}, 0, 20, "unit"));
        QVERIFY_THROWS_EXCEPTION(InputError, dc::CostCurve({{0, 1, -1}}, 0, 20, "unit"));
        QVERIFY_THROWS_EXCEPTION(InputError, dc::CostCurve({{0, 1, 1, 1}}, 0, 20, "unit"));
    }

    void denseKernelsInvertTheirGramMatrix() {
        std::mt19937 random(3);
        std::normal_distribution<double> draw;
        for (const auto& [rows, columns] : {std::pair{1, 1}, {7, 19}, {70, 33}, {250, 601}}) {
            kernels::Matrix a(rows, columns);
            std::vector<double> x(rows);
            std::vector<double> back(columns, 0);
            for (int i = 0; i < rows; ++i) {
                x[i] = draw(random);
                for (int j = 0; j < columns; ++j) {
                    a.row(i)[j] = draw(random);
                    back[j] += a.row(i)[j] * x[i];
                }
            }
            std::vector<double> found(columns, 0);
            a.addTransposed(x, found);
            QVERIFY(near(found, back));
            std::vector<double> y(rows);
            a.multiply(back, y);
            kernels::addScaled(1, x, y);
            found.resize(rows);
            a.inverseOfGramPlusIdentity().multiply(y, found);
            QVERIFY(near(found, x));
        }
    }
};

QTEST_APPLESS_MAIN(DcModelTest)
#include "dc_model_test.moc"
