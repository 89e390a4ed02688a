// A sweep that passes over distant regions, against a whole solve for each branch.

#include <QTest>
#include <cmath>
#include <random>

#include "core/dc/injectors.h"
#include "core/security/dc/branch_sweep.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

/// A square mesh, with some ties and series capacitors, which break the maximum principle.
Network mesh(int side) {
    Network network = randomGrid(4, 1);
    network.branches.clear();
    while (count(network.buses) < side * side) {
        network.buses.push_back({.number = count(network.buses) + 1});
    }
    std::mt19937 random(5);
    const auto reactance = [&] {
        const auto draw = random() % 100;
        return draw == 0 ? 0 : draw == 1 ? -0.005 : 0.02 + 0.001 * static_cast<double>(draw);
    };
    for (int bus = 0; bus < side * side; ++bus) {
        if (bus % side > 0) {
            addLine(network, bus - 1, bus, reactance(), 100);
        }
        if (bus >= side) {
            addLine(network, bus - side, bus, reactance(), 100);
        }
    }
    return network;
}

}  // namespace

class RegionsTest : public QObject {
    Q_OBJECT

private slots:
    void aSweepVisitsEveryReadingOverItsBar() {
        const Network network = mesh(40);
        const dc::Model model(network);
        std::vector<kernels::Difference> probes = model.flowRows();
        for (int branch = 0; branch < count(probes); ++branch) {
            probes[branch].gain /= model.shiftGain(branch);
        }
        const dc::Regions regions(model, probes, count(probes));
        dc::BranchSweep sweep(model, regions);
        int bounded = 0;
        for (int branch = 0; branch < count(probes); branch += 37) {
            const std::vector<double> x = dc::solvedForBranch(model, branch);
            const auto readingOf = [&](const kernels::Difference& probe) {
                return std::abs(probe.gain * (x[probe.plus] - x[probe.minus]));
            };
            for (const double bar : {0.05, 0.002}) {
                std::vector<int> visited;
                sweep.scan(std::array{branch}, {}, {{bar}}, [&](int probe) { visited.push_back(probe); });
                std::ranges::sort(visited);
                std::vector<int> expected;
                for (int probe = 0; probe < count(probes); ++probe) {
                    if (readingOf(probes[probe]) > bar) {
                        expected.push_back(probe);
                    }
                }
                QCOMPARE(visited, expected);
            }
            std::vector<kernels::Lanes> lanes;
            model.solveForBranches(std::array{branch}, lanes);
            for (int region = 1; region < regions[0].end; ++region) {
                bounded += regions.largestReading(region, lanes).of[0] <= 0.05 ? 1 : 0;
            }
        }
        QVERIFY2(bounded > count(probes) / 37, "the sweeps passed over too few regions to test their bounds");
    }
};

QTEST_APPLESS_MAIN(RegionsTest)
#include "regions_test.moc"
