#include "core/formats/contingencies.h"
#include "core/formats/coordinates.h"
#include "core/formats/costs.h"
#include "core/formats/lookup.h"
#include "tests/formats/fixtures.h"

using namespace gridsplit;

/// The files that go with a case: contingencies, costs and coordinates.
class CompanionsTest : public QObject {
    Q_OBJECT

    const Network river_ = readCase(fixture("river.m"));

private slots:
    void looksUpCircuitsFromEitherEnd() {
        const NetworkLookup lookup(river_);
        QCOMPARE(lookup.bus(30).value_or(-1), 2);
        QCOMPARE(lookup.branchesBetween(1, 0), (std::vector{0, 1}));
        QCOMPARE(lookup.branch(0, 1, "2.0").value_or(-1), 1);
        QVERIFY(!lookup.bus(3) && !lookup.branch(0, 3, "") && !lookup.generator(1, "3"));
    }

    void readsAConFile() {
        const ContingencyList list = readContingencies(fixture("river.con"), river_);
        QCOMPARE(
            outline(list),
            "Tower 7: b0 b1\nWEIR: b2 g2\nBUSBAR: b0 b1 b2 g1 g2\nMiller's Weir (20) – 100% Côte; [sud] (30): b2\n");
        QCOMPARE(list.warnings.size(), 4);
        for (const char* part :
             {"line 16: contingency \"SHED\" is left out: \"SET BUS",
              "line 21: contingency \"STRAY\" is left out: the case has no circuit \"3\"",
              "line 23: contingency \"IDLE\" is left out: its equipment is already out", "line 26: \"DOUBLE BRANCH"}) {
            VERIFY_CONTAINS(joined(list.warnings), part);
        }
    }

    void takesTheWholeCaseForASubsystemAndSaysSo() {
        const ContingencyList list =
            readContingencies({"a.con", "SINGLE BRANCH IN SUBSYSTEM 'ALL'\nSINGLE UNIT IN AREA 1\nEND"}, river_);
        QCOMPARE(list.contingencies.size(), 4 + 3);
        VERIFY_CONTAINS(joined(list.warnings), "the whole case stands for it");
    }

    void readsAChangeTable() {
        const ContingencyList list = readContingencies(fixture("river-changes.m"), river_);
        QCOMPARE(outline(list), "1: b1\n2: b2 g2\n");
        QCOMPARE(list.warnings.size(), 3);
        VERIFY_CONTAINS(joined(list.warnings), "line 7: contingency \"4\" is left out: it names row 9");
    }

    void readsACsvOfOutages() {
        const ContingencyList list = readContingencies(fixture("river-outages.csv"), river_);
        QCOMPARE(outline(list), "100% Côte; [sud] (30) – Mouth (40): b4\nTower 7: b0 b1\nWeir: g2\n");
        QCOMPARE(list.warnings.size(), 2);
        VERIFY_CONTAINS(joined(list.warnings), "line 6: contingency \"Nowhere\" is left out: the case has no bus 99");
        VERIFY_CONTAINS(joined(readContingencies({"a.csv", "kind,bus,to_bus\nbranch,10,20"}, river_).warnings),
                        "the first is taken");
    }

    void tellsContingencyFormatsByContent() {
        for (const char* name : {"river.con", "river-changes.m", "river-outages.csv"}) {
            QCOMPARE(outline(readContingencies({"list.txt", fixture(name).bytes}, river_)),
                     outline(readContingencies(fixture(name), river_)));
        }
    }

    void refusesAListThatWouldSecureNothing() {
        VERIFY_REFUSED(readContingencies({"a.csv", "kind,bus,to_bus\nbranch,1,2"}, river_),
                       "no contingency in the file can be used");
        VERIFY_REFUSED(readContingencies({"a.con", "CONTINGENCY A\nOPEN BRANCH FROM BUS 10 TO BUS 20\n"}, river_),
                       "line 1 has no END");
        VERIFY_REFUSED(readContingencies(fixture("river.m"), river_), "not a MATPOWER change table");
    }

    void appliesCosts() {
        Network grid = river_;
        grid.hasCosts = false;
        applyCosts(fixture("river-costs.csv"), grid);
        QVERIFY(grid.hasCosts && grid.warnings.empty());
        QCOMPARE(grid.generators[0].cost.polynomial, (std::vector<double>{50, 18, 0.02}));
        QVERIFY(grid.generators[1].cost.points.empty() && grid.generators[1].cost.polynomial[1] == 31.5);
        QVERIFY(grid.generators[2].cost.points[1].mw == 40 && grid.generators[2].cost.points[1].perHour == 1400);
    }

    void neverLetsAUnitRunForFree() {
        Network grid = river_;
        const InputFile oneUnit{"c.csv", "bus,price\n10,12"};
        grid.hasCosts = false;
        VERIFY_REFUSED(applyCosts(oneUnit, grid), "no cost for 2 units");
        QCOMPARE(grid.generators[0].cost.polynomial[1], 20);
        grid.hasCosts = true;
        applyCosts(oneUnit, grid);
        QVERIFY(grid.generators[0].cost.polynomial[1] == 12 && grid.generators[2].cost.polynomial[1] == 35);
        VERIFY_CONTAINS(joined(grid.warnings), "own costs hold for 2 units");
    }

    void refusesBadCosts() {
        Network grid = river_;
        VERIFY_REFUSED(applyCosts({"c.csv", "bus,c1\n20,1"}, grid), "line 2: bus 20 has several units");
        VERIFY_REFUSED(applyCosts({"c.csv", "gen,c1\n5,1"}, grid), "no unit 5; it has 4 units");
        VERIFY_REFUSED(applyCosts({"c.csv", "gen,c1\n1,1\n1,2"}, grid), "line 3: this unit already has a cost");
        VERIFY_REFUSED(applyCosts({"c.csv", "gen,c2\n1,-1"}, grid), "not convex");
        VERIFY_REFUSED(applyCosts({"c.csv", "gen,mw,cost\n1,5,9"}, grid), "at least two points");
    }

    void readsCoordinates() {
        const Coordinates places = readCoordinates(fixture("river-coordinates.csv"), river_);
        const Coordinates::Point third = places.ofBus[2].value_or(Coordinates::Point());
        QVERIFY(places.geographic && !places.ofBus[1] && third.x == -1.5 && third.y == 47);
        VERIFY_CONTAINS(joined(places.warnings), "1 bus that the case lacks: 77");
        VERIFY_CONTAINS(joined(places.warnings), "no place for 2 buses");
        QVERIFY(!readCoordinates({"c.csv", "bus,x,y\n10,500,900"}, river_).geographic);
        VERIFY_REFUSED(readCoordinates({"c.csv", "bus,lat,lon\n10,-113,33"}, river_), "swapped");
        VERIFY_REFUSED(readCoordinates({"c.csv", "bus,x,y\n1,0,0"}, river_), "places no bus");
    }

    void findsCoordinatesBesideACase() {
        QCOMPARE(fileStem(findCoordinatesFile("tests/formats/data/river.m").value_or("")), "river-coordinates");
        QVERIFY(!findCoordinatesFile("tests/formats/data/valley.raw"));
    }
};

QTEST_APPLESS_MAIN(CompanionsTest)
#include "companions_test.moc"
