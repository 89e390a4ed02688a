#include "core/layout/layout.h"

#include <QLineF>
#include <QTest>
#include <algorithm>

#include "cases/bundled.h"
#include "core/formats/case.h"
#include "tests/support/lattice_grid.h"

using namespace gridsplit;

namespace {

double distance(const Position& a, const Position& b) {
    return std::hypot(a.x - b.x, a.y - b.y);
}

double leastDistance(const std::vector<Position>& positions) {
    double least = kInfinity;
    for (int a = 0; a < count(positions); ++a) {
        for (int b = 0; b < a; ++b) {
            least = std::min(least, distance(positions[a], positions[b]));
        }
    }
    return std::ranges::all_of(positions, &Position::isKnown) ? least : -1;
}

int crossings(const Network& network, const std::vector<Position>& at) {
    const auto lineOf = [&at](const Branch& branch) {
        return QLineF(at[branch.from].x, at[branch.from].y, at[branch.to].x, at[branch.to].y);
    };
    int found = 0;
    for (int first = 0; first < count(network.branches); ++first) {
        const Branch& a = network.branches[first];
        for (const Branch& b : std::span(network.branches).first(first)) {
            const bool meet = a.from == b.from || a.from == b.to || a.to == b.from || a.to == b.to;
            found += !meet && lineOf(a).intersects(lineOf(b)) == QLineF::BoundedIntersection ? 1 : 0;
        }
    }
    return found;
}

}  // namespace

class LayoutTest : public QObject {
    Q_OBJECT

private slots:
    void unfoldsALatticeSmallOrLarge() {
        for (const auto& [columns, rows] : {std::pair{9, 5}, std::pair{45, 24}}) {
            const Network network = latticeGrid(columns, rows);
            const std::vector<Position> positions = layOut(network);
            QCOMPARE(crossings(network, positions), 0);
            QVERIFY(leastDistance(positions) > 0.4);
            const Position along{positions[columns - 1].x - positions[0].x, positions[columns - 1].y - positions[0].y};
            QVERIFY2(along.x > 4 * std::abs(along.y), "the long side runs from left to right");
        }
    }

    void makesIeee118Readable() {
        const Network network = readCase(openInput("example:ieee118"));
        const std::vector<Position> positions = layOut(network);
        QVERIFY(leastDistance(positions) > 0.45);
        QVERIFY(crossings(network, positions) <= count(network.branches) / 10);
    }

    void isRepeatableAndIgnoresSwitching() {
        Network network = latticeGrid(6, 4);
        const std::vector<Position> before = layOut(network);
        network.branches[3].inService = false;
        QVERIFY(layOut(network) == before);
    }

    void keepsIslandsAndLoneBusesApart() {
        Network network = latticeGrid(8, 3);
        std::erase_if(network.branches, [](const Branch& branch) { return branch.to - branch.from > 1; });
        network.buses.resize(30);
        network.branches.push_back({.from = 29, .to = 29});
        QVERIFY(leastDistance(layOut(network)) > 0.5);
        QVERIFY(layOut(Network{}).empty());
        QVERIFY(layOut(latticeGrid(1, 1)).front().isKnown());
    }

    void setsUnplacedBusesAmongTheirNeighbours() {
        Network network = latticeGrid(3, 3);
        network.buses.emplace_back();
        std::vector<Position> given(10);
        for (const int bus : {0, 1, 2, 3, 5, 6, 7, 8}) {
            const int row = bus / 3;
            given[bus] = {100.0 * (bus % 3), 100.0 * row};
        }
        const std::vector<Position> positions = layOut(network, given);
        QVERIFY(positions[8] == given[8]);
        QVERIFY(distance(positions[4], {100, 100}) < 1);
        QVERIFY(leastDistance(positions) > 90);
    }

    void fansOutASubstationRoundItsHighestVoltage() {
        Network network = latticeGrid(4, 1);
        network.buses[2].baseKv = 400;
        const std::vector<Position> positions =
            layOut(network, std::vector<Position>{{0, 0}, {50, 0}, {50, 0}, {50, 0}});
        QVERIFY(positions[2] == Position(50, 0));
        QVERIFY(leastDistance(positions) > 5);
        QVERIFY(distance(positions[3], {50, 0}) < 15);
    }

    void passesOverCoordinatesThatAreAllOneSpot() {
        const Network network = latticeGrid(3, 2);
        QVERIFY(layOut(network, std::vector<Position>(6, {7, 7})) == layOut(network));
    }

    void givesNothingWhenStopped() {
        std::stop_source source;
        source.request_stop();
        QVERIFY(layOut(latticeGrid(50, 50), {}, source.get_token()).empty());
    }

    void projectsDegreesAcrossTheDateLine() {
        // At 60° a degree of longitude is half of the 111.2 km of a degree of latitude.
        const std::vector<Position> km = projectDegrees(std::vector<Position>{{179.5, 59.5}, {-179.5, 60.5}, {}});
        QVERIFY(std::abs(km[1].x - km[0].x - 55.6) < 0.01);
        QVERIFY(std::abs(km[1].y - km[0].y - 111.2) < 0.01);
        QVERIFY(!km[2].isKnown());
    }
};

QTEST_APPLESS_MAIN(LayoutTest)
#include "layout_test.moc"
