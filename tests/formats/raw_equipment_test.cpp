#include "tests/formats/fixtures.h"
#include "tests/support/near.h"

using namespace gridsplit;

namespace {

/// The records of a version 33 file with buses of 400, 110 and 20 kV.
struct Yard {
    std::string header = "0,100,33";
    std::string buses = "1,'A',400,3\n2,'B',110,2\n3,'C',20\n";
    std::string loads;
    std::string units;
    std::string lines;
    std::string transformers;
    std::string dcLines;
    std::string tables;
    std::string switchedShunts;

    Network read() const {
        return readCase({"yard.raw", header + "\n\n\n" + buses + "0\n" + loads + "0\n0\n" + units + "0\n" + lines +
                                         "0\n" + transformers + "0\n0\n" + dcLines + "0\n0\n" + tables +
                                         "0\n0\n0\n0\n0\n0\n0\n" + switchedShunts + "0\nQ\n"});
    }
};

Network reported(const std::string& name) {
    return readCase(readFile("tests/reported/" + name));
}

bool couldHideAlarm(const Network& network) {
    return std::ranges::any_of(network.omissions, &Omission::couldHideAlarm);
}

std::vector<double> mvarOf(const Shunt& shunt) {
    std::vector<double> mvar;
    mvar.reserve(shunt.steps.size());
    for (const Shunt::Step& step : shunt.steps) {
        mvar.push_back(step.mvar);
    }
    return mvar;
}

}  // namespace

class RawEquipmentTest : public QObject {
    Q_OBJECT

private slots:
    void listsLoadsBesideTheirTotal() {
        const Network grid = Yard{.loads = "3,'A',1,1,1,10,2\n3,'B',0,1,1,99,9\n3,'C',1,1,1,5,1\n"}.read();
        QVERIFY(grid.loads.size() == 3 && grid.loads[1].id == "B" && !grid.loads[1].inService &&
                grid.loads[1].mw == 99);
        QVERIFY(grid.buses[2].loadMw == 15 && grid.everySwingHoldsAngle && grid.omissions.empty());
    }

    void stepsThroughReactorsAndCapacitors() {
        const Network grid = Yard{.switchedShunts =
                                      "3,1,0,1,1.04,0.98,2,100,' ',20,2,-10,1,20,1,5\n"
                                      "2,0,0,1,1,1,0,100,' ',7,1,10\n"}
                                 .read();
        const Shunt& bank = grid.shunts[0];
        QCOMPARE(mvarOf(bank), (std::vector<double>{-20, -10, 0, 20, 25}));
        QVERIFY(bank.position == 3 && bank.regulation->bus == 1 && bank.regulation->low == 0.98);
        QCOMPARE(mvarOf(grid.shunts[1]), (std::vector<double>{0, 7, 10}));
        QVERIFY(!grid.shunts[1].regulation && grid.buses[1].shuntMvar == 7);
    }

    void readsARatioChangerInKilovolts() {
        const Network grid =
            Yard{.transformers = "1,2,0,'1',2\n0,0.1\n420,0,0,0,0,0,1,-2,440,360,1.03,1.01,5\n110\n"}.read();
        const TapChanger& changer = grid.tapChangers[0];
        QVERIFY(changer.steps.size() == 5 && changer.position == 3 && changer.kind == TapChanger::Kind::Ratio);
        QCOMPARE(changer.steps[0].ratio, 0.9);
        QVERIFY(changer.regulation->bus == 1 && changer.regulation->low == 1.01 && changer.regulation->high == 1.03);
    }

    void aShiftersImpedanceFollowsItsTable() {
        const Network grid = Yard{.transformers = "1,2,0,'1'\n0,0.1\n1,0,10,0,0,0,3,0,20,-20,60,40,33,7\n1\n",
                                  .tables = "7,-20,2,0,1,20,2,0,0\n"}
                                 .read();
        QCOMPARE(grid.branches[0].x, 0.15);
        const TapChanger& changer = grid.tapChangers[0];
        QCOMPARE(changer.steps[changer.position].shiftDeg, 10.0);
        QCOMPARE(changer.steps[0].reactance / changer.steps[changer.position].reactance, 2 / 1.5);
        const Regulation& rule = changer.regulation.value();
        QVERIFY(rule.quantity == Regulation::Quantity::ActivePower && rule.branch == 0 && rule.bus == 0 &&
                rule.low == 40);
    }

    void correctsImpedanceByRatio() {
        QCOMPARE(reported("impedance_table.raw").branches[0].x, 0.14);
        QVERIFY(
            couldHideAlarm(Yard{.transformers = "1,2,0,'1'\n0,0.1\n1,0,0,0,0,0,0,0,1.1,.9,1.1,.9,33,7\n1\n"}.read()));
    }

    void readsRemoteRegulation() {
        const Network grid = Yard{.units = "2,'1',0,0,9,-9,1.04,3\n2,'2',0,0,9,-9,1.04,77\n"}.read();
        QVERIFY(grid.generators[0].vmSet == 1 && grid.generators[0].remote->bus == 2 &&
                grid.generators[0].remote->vm == 1.04);
        QVERIFY(grid.generators[1].vmSet == 1.04 && !grid.generators[1].remote);
        const DcLine link = reported("vsc_remote_bus.raw").dcLines[0];
        QVERIFY(!link.remoteFrom && link.remoteTo->bus == 2 && link.remoteTo->vm == 1);
    }

    void readsLimitsInTheFilesMeaning() {
        const Network grid = Yard{.header = "0,100,33,0,1",
                                  .buses = "1,'A',400,3,1,1,1,1,0,1.05,0.95,1.08,0.85\n2,'B',110,2,1,1,1,1,0,0,0,0,0\n",
                                  .units = "1,'1'\n2,'1',0,0,9,-9,1,0,100,0,1,0,0,1,1,100,0,-50\n",
                                  .lines = "1,2,'1',0,0.1,0,100,1.79769E+308\n",
                                  .transformers = "1,2,0,'2'\n0,0.1\n1\n1\n"}
                                 .read();
        QVERIFY(grid.buses[0].emergencyMax() == 1.08 && grid.buses[0].emergencyMin() == 0.85);
        QVERIFY(grid.buses[1].vmMax == 1.1 && grid.buses[1].emergencyMin() == 0.9);
        QVERIFY(grid.branches[0].ratedByCurrent && !grid.branches[1].ratedByCurrent &&
                grid.branches[0].rateB == kInfinity);
        QVERIFY(grid.generators[0].hasDefaultLimits && !grid.generators[1].hasDefaultLimits);
        QVERIFY(!grid.generators[1].isDispatchableLoad());
        QVERIFY(readCase({"a.m", writeMatpower(grid)}).generators[0].hasDefaultLimits);
        QCOMPARE(reported("unbounded_mvar.raw").generators[0].qMin, -kInfinity);
    }

    void harmlessFlawsStopNothing() {
        QCOMPARE(reported("zero_ratio_shifter.raw").branches[0].tap, 1.0);
        const Generator pump = reported("pumping_unit.raw").generators[1];
        QVERIFY(pump.pMw == -12 && pump.pMin == -12 && pump.pMax == -12);
        QCOMPARE(reported("quote_in_name.raw").buses[0].name, "MILE 7' TAP");
        const Network grid = Yard{.buses = "1,'7' TAP',400,3\n2 '8' TAP ' 110 -2\n"}.read();
        QCOMPARE(grid.buses[0].name + grid.buses[1].name, "7' TAP8' TAP");
        QCOMPARE(grid.buses[1].type, BusType::Voltage);
    }

    void namesDoubtfulReadings() {
        VERIFY_CONTAINS(joined(reported("type1gen.raw").warnings), "type 1 bus");
        QVERIFY(couldHideAlarm(reported("type1gen.raw")));
        const Network repaired = reported("missing_sections.raw");
        QCOMPARE(repaired.buses[1].shuntMvar, 30.0);
        VERIFY_CONTAINS(joined(repaired.warnings), "Sections are missing");
        InputFile bare = readFile("tests/reported/missing_sections.raw");
        bare = edited(bare, "0 / END OF SWITCHED SHUNT DATA", "0");
        QVERIFY(couldHideAlarm(readCase(bare)));
        VERIFY_CONTAINS(joined(readCase({"a.raw", bare.bytes + bare.bytes}).warnings), "follows the final Q");
        VERIFY_CONTAINS(joined(reported("two_cases.mat").warnings), "Left out: \"peak\"");
    }

    /// Bus 2 sends 100 MW over x = 0.1 at an angle of asin(0.1), which takes 1000 (1 - cos) = 5.013 Mvar at each end.
    void takesAConvertersMvarFromASolvedFile() {
        Yard yard{.buses = "1,'A',400,3\n2,'B',400,1,1,1,1,1,5.739170477\n",
                  .loads = "2,'1',1,1,1,0,-35\n",
                  .lines = "1,2,'1',0,0.1\n",
                  .dcLines = "'L',1,0,100,500\n1,2,30,5,0,0,400,0.5,1\n2,2,30,15,0,0,400,0.5,1\n"};
        VERIFY_NEAR(yard.read().dcLines[0].qToMvar, 5.013 - 35, 1e-3);
        yard.buses = "1,'A',400,3\n2,'B',400,1\n";
        VERIFY_NEAR(yard.read().dcLines[0].qToMvar, -100 * std::tan(std::acos(500 / 540.19)), 0.01);
    }

    void readsOldAndUnversionedFiles() {
        const auto old = [](const std::string& header, const std::string& shunt) {
            return readCase({"a.raw", header + "\n\n\n1,'A',220,3,1,8,4,5,1.02,-3,1\n0\n0\n0\n0\n0\n0\n0\n0\n" + shunt +
                                          "\n0\n0\n0\n0\n0\n0\n0\n0\n"});
        };
        for (const Network& grid :
             {old("0,100 / PSS/E-29.4", "1,1,1.1,0.9,0,' ',30,1,30"), old("0,100", "1,1,1.1,0.9,0,' ',30,1,30"),
              old("0,100", "1,1,1.1,0.9,0,100,' ',30,1,30"), old("0,100,30", "1,1,1.1,0.9,0,100,' ',30,1,30")}) {
            const Bus& bus = grid.buses[0];
            QVERIFY(bus.shuntMw == 1 && bus.shuntMvar == 38 && bus.area == 4 && bus.vm == 1.02 && bus.vaDeg == -3);
            QVERIFY(grid.omissions.empty());
        }
        const Bus late = Yard{.header = "0,100", .buses = "1,'A',220,3,4,5,1,1.02,-3\n"}.read().buses[0];
        QVERIFY(late.area == 4 && late.vm == 1.02);
        QCOMPARE(
            (Yard{.header = "0,100,31", .switchedShunts = "1,1,1.1,0.9,0,100,' ',30,1,30\n"}.read().buses[0].shuntMvar),
            30.0);
    }

    void readsVersion36WithItsSubstations() {
        const Network grid = readCase(fixture("ridge36.raw"));
        QVERIFY(grid.generators[0].name == "Weir" && grid.generators[0].pMax == 90 && grid.loads[0].name == "Town");
        QVERIFY(grid.branches[1].name == "Tie" && grid.branches[1].rateB == 550 && grid.buses[1].shuntMvar == 5);
        QVERIFY(grid.buses[0].latitude == 47.5 && grid.buses[0].longitude == 8.25 && !couldHideAlarm(grid));
        QVERIFY(couldHideAlarm(readCase(edited(fixture("ridge36.raw"), "'Breaker',2,1", "'Breaker',2,0"))));
    }

    void readsRawxByItsFieldNames() {
        const InputFile file = fixture("ridge.rawx");
        const Network grid = readCase(file);
        QVERIFY(grid.baseMva == 50 && grid.buses[1].name == "Süd" && grid.buses[1].loadMw == 30 &&
                grid.buses[1].vm == 1);
        QVERIFY(grid.branches[0].x == 0.1 && grid.branches[0].rateA == 80 && grid.branches[0].ratedByCurrent);
        QVERIFY(grid.branches[1].tap == 1.05 && grid.branches[1].rateA == 60);
        QCOMPARE(grid.branches[1].x, 0.3);
        VERIFY_REFUSED(readCase(edited(file, "[2, \"1\", 30", "[9, \"1\", 30")), "line 5: the case has no bus 9");
        VERIFY_REFUSED(readCase({"a.rawx", file.bytes.substr(0, 200)}), "cut short");
        VERIFY_REFUSED(readCase(edited(file, "\"load\":", "\"load\"")), "line 5: the JSON is not valid");
    }
};

QTEST_APPLESS_MAIN(RawEquipmentTest)
#include "raw_equipment_test.moc"
