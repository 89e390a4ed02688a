#include "tests/formats/fixtures.h"
#include "tests/support/near.h"

using namespace gridsplit;

namespace {

Network weir(const std::string& old = "##N", const std::string& replacement = "##N") {
    return readCase(edited(fixture("weir.uct"), old, replacement));
}

}  // namespace

// 1 p.u. is 1,444 ohms at 380 kV, and 484 ohms at 220 kV.
class UcteTest : public QObject {
    Q_OBJECT

private slots:
    void readsNodesWithGenerationCountedNegative() {
        const Network grid = weir();
        const Bus& bus = grid.buses[0];
        QVERIFY(bus.name == "Wehr Süd" && bus.fileId == "SWEIR_11" && bus.baseKv == 380 &&
                bus.type == BusType::Reference);
        const Generator& unit = grid.generators[0];
        QVERIFY(unit.pMw == 300 && unit.qMvar == 20 && unit.pMin == 50 && unit.pMax == 500 && unit.qMin == -100 &&
                unit.qMax == 150);
        QVERIFY(unit.vmSet == 1.05 && unit.fuel == "hydro" && !unit.hasDefaultLimits &&
                grid.generators[1].hasDefaultLimits);
        QVERIFY(grid.buses[1].loadMw == 200 && grid.buses[1].baseKv == 220 && grid.buses[2].name == "SMILL_11");
        QCOMPARE(weir("Süd",
                      "S\xFC"
                      "d")
                     .generators[0]
                     .pMax,
                 500.0);
    }

    void xNodesKeepTheirTieLinesAndCouplers() {
        const Network grid = weir();
        QVERIFY(grid.buses[3].loadMw == 100 && grid.generators.size() == 2);
        const Branch& tie = grid.branches[0];
        QVERIFY(test::near(std::vector{tie.r, tie.x, tie.charging, tie.rateA},
                           std::vector{0.001, 0.01, 0.1444, 380 * std::sqrt(3.0)}, 1e-9));
        QVERIFY(tie.ratedByCurrent && tie.name == "Tie" && tie.fileId == "SWEIR_11 XSW_DE11 1");
        QVERIFY(grid.branches[1].inService && grid.branches[1].x == 0 && grid.branches[1].to == 4);
    }

    void aNodeMayBeItsCodeAlone() { QCOMPARE(weir("##L", "XSW_IT21\n##L").buses[5].baseKv, 220.0); }

    void aLineBetweenTwoLevelsKeepsItsKilovolts() {
        const Network grid = weir();
        const Branch& line = grid.branches[2];
        QVERIFY(!line.inService && line.circuit == "A" && line.rateA == 0);
        QCOMPARE(line.tap, 220.0 / 380);
        QCOMPARE(line.x, 0.1);
        VERIFY_CONTAINS(joined(grid.warnings), "two voltage levels");
    }

    /// The second winding stands at 399 x 1.1 kV, which is 1.155 p.u.
    void regulatesTheSecondWinding() {
        const Network grid = weir();
        const Branch& main = grid.branches[3];
        QCOMPARE(main.tap, 1 / 1.155);
        QCOMPARE(main.x, 0.1 * 1.155 * 1.155);
        QCOMPARE(main.fromSusceptance, -5e-6 * 484);
        QCOMPARE(main.rateA, 220 * std::sqrt(3.0));
        const TapChanger& changer = grid.tapChangers[0];
        QVERIFY(changer.branch == 3 && changer.position == 15 && changer.firstNumber == -10 &&
                changer.regulation->bus == 0);
        QCOMPARE(changer.regulation->low, 1.04);
    }

    /// 1 + 0.75j is 1.25 at 36.87°, and a symmetrical shifter turns by 2 atan(0.375).
    void combinesRatioAndAngleRegulation() {
        const Network grid = weir();
        const Branch& shifter = grid.branches[4];
        QCOMPARE(shifter.tap, 1 / (1.02 * 1.25));
        VERIFY_NEAR(shifter.shiftDeg, -36.869898, 1e-6);
        QVERIFY(shifter.fromConductance == 0 && shifter.toSusceptance == 0);
        const Regulation target = grid.tapChangers[2].regulation.value();
        QVERIFY(target.quantity == Regulation::Quantity::ActivePower && target.bus == 0 && target.low == 150);
        const Branch symmetrical = weir("ASYM", "SYMM").branches[4];
        QCOMPARE(symmetrical.tap, 1 / 1.02);
        VERIFY_NEAR(symmetrical.shiftDeg, -41.112090, 1e-6);
    }

    void aTapTableOverrulesTheFormula() {
        const Branch shifter = weir("10  10 150.0", "10  -2 150.0").branches[4];
        QCOMPARE(shifter.shiftDeg, 9.0);
        QCOMPARE(shifter.x, 0.02 * std::pow(1.02 * 1.01, 2));
    }

    void takesTheLargestUnitWhereNoSlackIsNamed() {
        const Network grid = weir("0 3  399.0", "0 2  399.0");
        QCOMPARE(std::ranges::count(grid.buses, BusType::Reference, &Bus::type), 1);
        VERIFY_CONTAINS(joined(grid.warnings), "names no slack");
    }

    void refusesByLine() {
        VERIFY_REFUSED(weir("SWEIR_11 XSW_DE11", "SWEIR_11 XSW_IT11"), "line 12: the case has no node \"XSW_IT11\"");
        VERIFY_REFUSED(weir(" 14.44", " 14,44"), "line 12: the reactance (columns 30 to 35) is \"14,44\"");
        VERIFY_REFUSED(weir("SMILL_11  ", "STOWN_21  "), "line 7: node \"STOWN_21\" is defined twice");
        VERIFY_REFUSED(weir("0.4840 48.400", "0.484 48.4000"), "does not keep to columns 48 to 53");
        const InputFile file = fixture("weir.uct");
        VERIFY_REFUSED(readCase({"a.uct", file.bytes.substr(0, file.bytes.find("##L"))}), "cut short");
    }
};

QTEST_APPLESS_MAIN(UcteTest)
#include "ucte_test.moc"
