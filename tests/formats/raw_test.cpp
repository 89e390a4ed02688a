#include <complex>

#include "core/formats/contingencies.h"
#include "tests/formats/fixtures.h"
#include "tests/support/near.h"

using namespace gridsplit;

namespace {

using Complex = std::complex<double>;

/// Version 33, with buses of 400, 110 and 20 kV and a base of 100 MVA.
InputFile withTransformer(const std::string& record) {
    return {"yard.raw", "0,100,33\n\n\n1,'A',400,3\n2,'B',110\n3,'C',20\n0\n0\n0\n0\n0\n" + record + "\n0\nQ\n"};
}

}  // namespace

class RawTest : public QObject {
    Q_OBJECT

private slots:
    void readsVersion35() {
        const Network grid = readCase(fixture("valley.raw"));
        QVERIFY(!grid.hasCosts);
        QCOMPARE(grid.buses[0].name + grid.buses[1].name, "O'BRIEN / AFORD");
        QVERIFY(grid.buses[0].vmMax == 1.05 && grid.buses[1].area == 2 && grid.buses[1].zone == 7 &&
                grid.buses[3].vm == 1);
        const Generator& unit = grid.generators[0];
        QVERIFY(unit.id == "G1" && unit.pMax == 220 && unit.pMin == 40 && unit.qMin == -60 && unit.baseMva == 250);
        QCOMPARE(grid.generators[1].qMin, -30.0);  // 40 MW at a power factor of 0.8.
        QCOMPARE(grid.generators[1].vmSet, 1);
        const Branch& line = grid.branches[0];
        QVERIFY(line.to == 1 && line.circuit == "A" && line.name == "North line" && line.x == 0.1 && line.rateC == 600);
        QVERIFY(grid.branches[1].name == "Coupler" && !grid.branches[1].inService && grid.branches[1].rateA == 900);
        QVERIFY(line.fromConductance == 0.01 && line.fromSusceptance == -0.3 && line.toSusceptance == 0.2);
        QVERIFY(grid.buses[0].shuntMvar == 0 && grid.buses[2].shuntMvar == 12 && grid.buses[3].shuntMvar == 7.5);
    }

    void convertFoldsEndShuntsIntoBusesAndSaysWhatIsLost() {
        const Network grid = readCase(fixture("valley.raw"));
        const Network plain = readCase({"plain.m", writeMatpower(grid)});
        QCOMPARE((std::vector{plain.buses[0].shuntMw, plain.buses[0].shuntMvar, plain.buses[1].shuntMvar}),
                 (std::vector<double>{1, -30, 20}));
        for (const char* part : {"ends of a branch", "tap changers", "switched shunts", "remote bus", "not modelled"}) {
            VERIFY_CONTAINS(joined(lostInMatpower(grid)), part);
        }
        QVERIFY(lostInMatpower(plain).empty());
        QCOMPARE(plain.threeWindingTransformers.size(), 1);
        const ThreeWindingTransformer& main = plain.threeWindingTransformers[0];
        QVERIFY(main.name == "Main" && main.starBus == 4 && main.windings == (std::array{2, 3, 4}));
    }

    void positiveIqConsumesAndPositiveYqSupplies() {
        const Bus bus = readCase(fixture("valley.raw")).buses[2];  // At 0.9 p.u., with 8 MW and 2 Mvar generated.
        QCOMPARE(bus.loadMw, 50.0 + 18 + 81 - 8);
        QCOMPARE(bus.loadMvar, 10.0 + 9 - 81 - 2);
    }

    void countsWhatItDoesNotModel() {
        const QString warnings = joined(readCase(fixture("valley.raw")).warnings);
        for (const char* part : {"Multi-terminal DC systems are not modelled (1 ", "FACTS devices are not modelled (1 ",
                                 "GNE devices are not modelled (1 ", "Induction machines are not modelled (1 ",
                                 "remote bus", "Substation"}) {
            QVERIFY2(warnings.contains(part), qUtf8Printable(warnings));
        }
    }

    void readsDcLines() {
        const Network grid = readCase(fixture("valley.raw"));
        // 100 MW at 500 kV is 0.2 kA, which loses 0.4 MW in 10 ohms. The no-load voltage is 2 x 1.3505 x 200 kV.
        const DcLine& link = grid.dcLines[0];
        QCOMPARE(link.pMw, 100.4);
        QCOMPARE(link.deliveredMw(link.pMw), 100.0);
        QVERIFY(link.pMin == link.pMw && link.pMax == link.pMw);
        VERIFY_NEAR(link.qToMvar, -100 * std::tan(std::acos(500 / 540.19)), 0.01);
        const DcLine& cable = grid.dcLines[1];
        QVERIFY(cable.from == 0 && cable.to == 2 && cable.pMax == 120 && cable.vmFrom == 1.01 && cable.qFromMin == -50);
        QCOMPARE(cable.pMw, 81.5);
        QCOMPARE(cable.deliveredMw(cable.pMw), 80.0);
        QCOMPARE(cable.qToMvar, 60.0);
        const DcLine back = readCase(edited(fixture("valley.raw"), "3,2,2,80", "3,2,2,-80")).dcLines[1];
        QVERIFY(back.from == 2 && back.pMw == 80 && back.deliveredMw(80) == 78.5);
        const DcLine both = readCase(edited(fixture("valley.raw"), "1,1,1,320", "1,2,1,-82")).dcLines[1];
        QVERIFY(both.from == 0 && both.pMw == 82 && both.lossMw == 2);
    }

    /// One transformer of 200 MVA, 420/99 kV, with Z = 0.06 + j0.08 and Y = 0.003 - j0.004 on its own base.
    void everyUnitCodeGivesTheSameTransformer() {
        const std::string windings[] = {"1.05,0,30\n0.9,0", "420,0,30\n99,0", "1.05,400,30\n1,99"};
        const std::string impedances[] = {"0.03,0.04,200", "0.06,0.08,200", "12e6,0.1,200"};
        const std::string admittances[] = {"0.006,-0.008", "6e5,0.005"};
        for (int code = 0; code < 18; ++code) {
            const int cw = code % 3, cz = code / 3 % 3, cm = code / 9;
            const std::string codes =
                std::to_string(cw + 1) + "," + std::to_string(cz + 1) + "," + std::to_string(cm + 1);
            const Network grid = readCase(withTransformer("1,2,0,'1'," + codes + "," + admittances[cm] + "\n" +
                                                          impedances[cz] + "\n" + windings[cw]));
            const Branch& branch = grid.branches[0];
            QVERIFY(branch.from == 0 && branch.to == 1 && branch.shiftDeg == 30);
            // The current into bus 2's end, through two ideal transformers and through our single one.
            const Complex v1 = std::polar(1.02, 0.6), v2 = 0.97, turn = std::polar(1.0, 30 * kRadiansPerDegree);
            const Complex expected = (v2 / 0.9 - v1 / (1.05 * turn)) / Complex(0.03, 0.04) / 0.9;
            VERIFY_NEAR(std::abs((v2 - v1 / (branch.tap * turn)) / Complex(branch.r, branch.x) - expected), 0, 1e-12);
            QCOMPARE(branch.fromConductance, 0.006);
            QCOMPARE(branch.fromSusceptance, -0.008);
        }
    }

    void keepsATransformersEndsWithItsRatio() {
        const Branch branch = readCase(withTransformer("2,1,0,'1',2\n0,0.1\n121\n400")).branches[0];
        QVERIFY(branch.from == 1 && branch.to == 0);
        QCOMPARE(branch.tap, 1.1);
    }

    void threeWindingsMeetAtAStarPoint() {
        const Network grid = readCase(edited(fixture("valley.raw"), "33,4", "33,0"));
        const Bus& star = grid.buses[4];
        QVERIFY(star.number == 5 && star.name == "Main star point" && star.vm == 0.97 && star.vaDeg == -2.5 &&
                star.area == 2);
        QCOMPARE(grid.branches[2].x + grid.branches[3].x, 0.3);
        QCOMPARE(grid.branches[3].x + grid.branches[4].x, 0.5);
        QCOMPARE(grid.branches[4].x + grid.branches[2].x, 0.4);
        QVERIFY(grid.branches[2].tap == 1.05 && grid.branches[3].rateA == 200 && grid.branches[4].shiftDeg == 30);
    }

    void theStatusOpensSingleWindings() {
        const char* closed[] = {"000", "111", "101", "110", "011"};
        for (int status = 0; status <= 4; ++status) {
            const Network grid = readCase(
                withTransformer("1,2,3,'1',1,1,1,0,0,2,' '," + std::to_string(status) + "\n0,.1,,0,.1,,0,.1\n1\n1\n1"));
            for (int winding = 0; winding < 3; ++winding) {
                QCOMPARE(grid.branches[winding].inService, closed[status][winding] == '1');
            }
            QCOMPARE(grid.buses[3].inService(), status != 0);
        }
    }

    void losesAThreeWindingTransformerWithoutStrandingItsStarPoint() {
        const Network grid = readCase({"plain.m", writeMatpower(readCase(fixture("valley.raw")))});
        const ContingencyList list =
            readContingencies({"a.con",
                               "CONTINGENCY ALL\nOPEN BRANCH FROM BUS 3 TO BUS 4 TO BUS 2 CKT T\nEND\n"
                               "CONTINGENCY ONE\nDISCONNECT THREEWINDING AT BUS 3 TO BUS 2 TO BUS 4 CKT T\nEND\n"},
                              grid);
        QCOMPARE(list.contingencies[0].branches, (std::vector{2, 3, 4}));
        QCOMPARE(list.contingencies[1].branches, (std::vector{3}));
    }

    void readsTheFieldsOfEachVersion() {
        for (const int version : {32, 33, 34}) {
            const bool late = version == 34;
            const std::string text =
                "1 100.0," + std::to_string(version) +
                "\ntitle\n\n1 'A' 110 3\n2, 'B' 110 ,1\n0 / buses\n"
                "2 '1' 1 1 1 30 5\n0\n0\n1,,30,,,,,,,,,,,,1,,75,5\n0\n" +
                (late ? "1 2 '1' 0 .1 0 ' ' 70 80 90 0 0 0 0 0 0 0 0 0 0 0 0 0 0\n1 2 '1' 0 .2\n0\n0\n"
                      : "1 2 '1' 0 .1 0 70 80 90 0 0 0 0 0\n1 2 '1' 0 .2\n0\n") +
                "0\n0\n0\n0\n0\n0\n0\n0\n0\n0\n0\n2 0 0 1 1 1 0 100 ' ' 12\n0\n";
            const Network grid = readCase({"no-extension", text});
            QVERIFY(grid.buses[1].loadMw == 30 && grid.buses[1].shuntMvar == 12 && grid.generators[0].pMax == 75);
            QVERIFY(grid.branches[0].rateB == 80 && !grid.branches[0].inService && grid.branches[1].inService);
            QCOMPARE(grid.branches[1].circuit, "2");
            QCOMPARE(grid.warnings.size(), 2);
            VERIFY_CONTAINS(joined(grid.warnings), "IC is 1");
            VERIFY_CONTAINS(joined(grid.warnings), "repeat an id");
        }
    }

    void refusesByLine() {
        const InputFile valley = fixture("valley.raw");
        VERIFY_REFUSED(readCase(edited(valley, " 35,", " 37,")), "line 2: this is PSS/E RAW version 37");
        VERIFY_REFUSED(readCase({"a.raw", "0, 100.0 / PSS/E-26.2\n\n\n"}), "version 26");
        VERIFY_REFUSED(readCase(edited(valley, "3,'2',0", "9,'2',0")), "line 14: the case has no bus 9");
        VERIFY_REFUSED(readCase(edited(valley, "1.0D-1", "x")), "line 21: X is \"x\"");
        VERIFY_REFUSED(readCase(edited(valley, "'MILL'", "'MILL")), "line 10: a quote opens");
        VERIFY_REFUSED(readCase(edited(valley, "'T',1", "'T',4")), "line 25: CW must be from 1 to 3");
        for (const char* end : {"4,'PUMPS'", "1,'G1'", "1.0,0,30", "0 / END OF VSC"}) {
            VERIFY_REFUSED(readCase({"a.raw", valley.bytes.substr(0, valley.bytes.find(end))}), "cut short");
        }
        VERIFY_CONTAINS(joined(readCase({"a.raw", valley.bytes.substr(0, valley.bytes.find("'Link'"))}).warnings),
                        "cut short");
    }
};

QTEST_APPLESS_MAIN(RawTest)
#include "raw_test.moc"
