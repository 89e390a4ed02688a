#include "core/formats/changes.h"
#include "core/formats/contingencies.h"
#include "core/formats/costs.h"
#include "core/formats/lookup.h"
#include "core/formats/table.h"
#include "core/schedule/device_list.h"
#include "tests/formats/fixtures.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

InputFile reported(const std::string& name) {
    return readFile("tests/reported/" + name);
}

}  // namespace

/// Profiles, devices, costs and contingency lists as historians and spreadsheets export them.
class ExportsTest : public QObject {
    Q_OBJECT

    const Network river_ = readCase(fixture("river.m"));

    Profiles profilesOf(const std::string& text) const { return readProfiles({"p.csv", text}, river_); }
    ContingencyList listOf(const std::string& text, const char* name = "l.csv") const {
        return readContingencies({name, text}, river_);
    }
    Network withCosts(const std::string& text) const {
        Network grid = river_;
        applyCosts({"c.csv", text}, grid);
        return grid;
    }

private slots:
    void convertsTheUnitOfAHeading() {
        for (const char* column :
             {"bus:30 (kW)\n0,2500", "Bus : 30 [GW]\n0,0.0025", "bus:30_kw\n0,2500", "bus:30 in W\n0,2.5e6",
              "bus:30 / MW\n0,2.5", "bus:30\n,kW\n0,2500", "bus:30 (MWh)\n00:00,0.625\n00:15,1"}) {
            QCOMPARE(profilesOf(std::string("time,") + column).busLoads.at(0).mw[0], 2.5);
        }
        QCOMPARE(profilesOf("time,load_scale (%)\n0,85").loadScale[0], 0.85);
        const DeviceSpec device =
            readDevices(
                {"d.csv", "kind,bus,p_max_kw,Energy (GWh),efficiency [%],price (ct/kWh)\nstorage,10,500,0.002,90,4"},
                river_, profilesOf("time,load_scale\n0,1"))
                .devices.at(0);
        QVERIFY(near({device.pMaxMw, device.energyMwh, device.efficiency, device.price}, {0.5, 2, 0.9, 40}));
        QVERIFY(near(withCosts("gen,c2 ($/kW²h),c1 ($/kWh),c0 (k$/h)\n1,2e-8,0.018,0.05").generators[0].cost.polynomial,
                     {50, 18, 0.02}));
        Network three = readCase(reported("three_buses.m"));
        applyCosts(reported("costs_units_in_header.csv"), three);
        QCOMPARE(three.generators[1].cost.polynomial, (std::vector<double>{2100, 30, 0.001}));
    }

    void aWhatIfTableIsReadAlike() {
        Network grid = river_;
        applyChanges({"w.csv", "change,bus,mw (kW),reactive load\nload,Mouth,2500,4"}, grid);
        QCOMPARE(grid.buses[3].loadMw, 2.5);
        QCOMPARE(grid.omissions.size(), 1);
    }

    void refusesAUnitThatItCannotConvert() {
        for (const char* heading : {"bus:30 (kV)", "bus:30 (Mvar)", "gen:1 (%)", "area:1 (hp)", "load_scale (MW)"}) {
            VERIFY_REFUSED(profilesOf(std::string("time,") + heading + "\n0,1"), "cannot be converted");
        }
        VERIFY_REFUSED(withCosts("gen,c1 ($/MMBtu)\n1,3"), "cannot be converted to $/MWh");
        VERIFY_REFUSED(withCosts("gen,c1 (€/MWh),c0 ($/h)\n1,3,4"), "two currencies");
        VERIFY_REFUSED(withCosts("gen,c1,c1 ($/kWh)\n1,3,4"), "there twice");
        VERIFY_REFUSED(readDevices({"d.csv", "kind,bus,p_max_mw (kW)\nstorage,10,5"}, river_, {}),
                       "two different units");
    }

    void readsTimesOfSeveralColumns_data() {
        QTest::addColumn<QString>("table");
        QTest::addColumn<QString>("first");
        QTest::addColumn<double>("step");
        const auto row = [](const char* table, const char* first, double step) {
            QTest::newRow(table) << table << first << step;
        };
        row("time|2026030123|2026030200", "2026-03-01 23:00", 1);
        row("time|202603012345|202603020000", "2026-03-01 23:45", 0.25);
        row("time|1709161200000|1709162100000", "2024-02-28 23:00+00:00", 0.25);
        row("time (min)|0|2", "00:00", 2.0 / 60);
        row("Year,Month,Day,Period|2020,8,26,24|2020,8,27,1", "2020-08-26 23:00", 1);
        row("Year,Month,Day,Period|2020,12,31,288|2021,1,1,1", "2020-12-31 23:55", 5.0 / 60);
        row("Year,Month,Day,Period (15 min)|2020,8,26,3|2020,8,26,4", "2020-08-26 00:30", 0.25);
        row("year,month,day,hour,minute|2020,8,26,0,30|2020,8,26,1,0", "2020-08-26 00:30", 0.5);
        row("Date,Hour Ending|8/26/2020,24:00|8/27/2020,01:00", "2020-08-26 23:00", 1);
        row("date,time|2020-08-26,12:00|2020-08-27,13:00", "2020-08-26 12:00", 25);
    }
    void readsTimesOfSeveralColumns() {
        QFETCH(QString, table);
        const Profiles profiles = profilesOf("load_scale," + table.replace("|", "\n1,").toStdString());
        QTEST(QString::fromStdString(profiles.times[0]), "first");
        QTEST(profiles.stepHours, "step");
    }

    void readsAreasByTheirNumbersBesidePeriods() {
        const Profiles profiles = profilesOf("Year,Month,Day,Period,1,2\n2020,8,26,1,40,100\n2020,8,26,2,45,110");
        QCOMPARE(profiles.areaLoads.at(1).mw, (std::vector<double>{100, 110}));
        VERIFY_CONTAINS(joined(profiles.warnings), "taken for hours");
        VERIFY_CONTAINS(joined(profiles.warnings), "\"2\" as area:2");
    }

    void refusesProfilesThatAreOpenToDoubt() {
        VERIFY_REFUSED(readProfiles(reported("historian_profiles.csv"), river_), "none of load_scale");
        VERIFY_REFUSED(readProfiles(reported("negative_load.csv"), readCase(reported("negative_load.m"))),
                       "line 3: area 1 has 10 MW");
        VERIFY_REFUSED(profilesOf("time,load_scale\n26030122,1\n26030123,1"), "does not exist");
        VERIFY_REFUSED(profilesOf("date,period,load_scale\n2020-08-26,30,1\n2020-08-26,31,1"),
                       "does not tell their length");
        VERIFY_REFUSED(profilesOf("time,bus:30\n0,-9999"), "missing value");
        VERIFY_REFUSED(profilesOf("time,bus:30,quality\n0,5,Good\n1,0,Bad"), "line 3: the quality is \"Bad\"");
    }

    void anIgnoredLoadOrPriceIsNotChecked() {
        QCOMPARE(
            joined(profilesOf("time,load_scale,NORTH.TOTAL,temperature,note,,bus:30\n0,1,900,21,dry,7,1").notChecked),
            "columns \"NORTH.TOTAL\", \"column 6\" of p.csv, which may be load or output and are not read\n");
        VERIFY_CONTAINS(joined(readDevices({"d.csv", "kind,bus,p_max_mw,energy_mwh,eff,owner\nstorage,10,5,5,0.8,us"},
                                           river_, profilesOf("time,load_scale\n0,1"))
                                   .notChecked),
                        "column \"eff\" of");
        QCOMPARE(withCosts("gen,c1,carbon price\n1,3,4").omissions.size(), 1);
        QVERIFY(withCosts("gen,c1,startup cost,owner\n1,3,4,us").omissions.empty());
        VERIFY_REFUSED(withCosts("gen,c2,b\n1,0.1,20"), "is \"b\" the price?");
        Network three = readCase(reported("three_buses.m"));
        VERIFY_REFUSED(applyCosts(reported("costs_empty_price.csv"), three), "line 3: the price c1");
    }

    void namesTheLimitOnColumns() {
        std::string header = "time";
        for (int column = 0; column < 200'000; ++column) {
            header += ",1";
        }
        VERIFY_REFUSED(profilesOf(header + "\n0,1"), "line 1: the header has more than the limit of 200,000 columns");
    }

    void findsElementsByNameOrFileId() {
        Network grid = river_;
        grid.buses[0].fileId = "_7f3A";
        grid.buses[3].name = "Source";
        grid.buses[3].baseKv = 110;
        grid.generators[2].name = "Østre W";
        grid.branches[1].name = "Back  Line";
        const NetworkLookup lookup(grid);
        for (const char* text : {"10", "10.0", "#_7F3a", "7f3a", "source 220", "SOURCE 220 kV", "Source (10)"}) {
            QCOMPARE(lookup.busCalled(text).position.value_or(-1), 0);
        }
        QCOMPARE(lookup.busCalled("100% CÔTE; [sud]").position.value_or(-1), 2);
        QCOMPARE(lookup.busCalled("Source").whyNot, "more than one bus is called \"Source\": 10, 40");
        const Profiles profiles = readProfiles({"p.csv", "time,gen:østre w,bus:Miller's Weir (kW)\n0,7,7"}, grid);
        QVERIFY(profiles.availability.at(0).target == 2 && profiles.availability[0].mw[0] == 7 &&
                profiles.busLoads.at(0).mw[0] == 0.007);
        QCOMPARE(
            outline(readContingencies({"l.csv", "name,kind,element\nÉté,branch,back line\nÉTÉ,unit,Østre W"}, grid)),
            "Été: b1 g2\n");
        QCOMPARE(outline(readContingencies(
                     {"l.con", "CONTINGENCY A\nOPEN LINE FROM BUS 'SOURCE 220' TO BUS 20 CKT 2\nEND\nEND"}, grid)),
                 "A: b1\n");
        applyCosts({"c.csv", "unit,c1\nØSTRE W,77"}, grid);
        QCOMPARE(grid.generators[2].cost.polynomial[1], 77);
    }

    void noContingencyIsLostOrSplitInSilence() {
        const Network tower = readCase(reported("tower.m"));
        const ContingencyList merged = readContingencies(reported("tower_merged.csv"), tower);
        QCOMPARE(outline(merged), "Tower 7: b0 b1\n");
        VERIFY_CONTAINS(joined(merged.notChecked), "the rows without a name");
        VERIFY_CONTAINS(joined(readContingencies(reported("tower_dropped.con"), tower).notChecked),
                        "contingency \"TOWER\"");
        QCOMPARE(readContingencies(fixture("river.con"), river_).notChecked.size(), 4);
        QCOMPARE(readContingencies(fixture("river-changes.m"), river_).notChecked.size(), 3);
        QCOMPARE(listOf("SINGLE BRANCH IN AREA 1\nSINGLE UNIT IN AREA 9\nEND", "l.con").notChecked.size(), 1);
        VERIFY_CONTAINS(joined(listOf("group,kind,bus,to_bus\nA,branch,20,30\nA,branch,30,40").notChecked),
                        "column \"group\"");
        VERIFY_CONTAINS(joined(listOf("name,kind,bus,to_bus,ckt id\nA,branch,10,20,2").notChecked),
                        "column \"ckt id\"");
        QVERIFY(listOf("name,kind,bus,to_bus,note\nA,branch,20,30,x\nB,branch,30,40,x").notChecked.empty());
    }

    void aThreeWindingTransformerFailsWhole() {
        const Network grid = readCase(reported("three_winding.raw"));
        const auto [first, second, third] = grid.threeWindingTransformers.at(0).windings;
        const std::vector whole{first, second, third};
        for (const InputFile& list : {reported("three_winding_whole.con"),
                                      {"l.csv", "kind,bus,to_bus,third_bus\nbranch,3,1,2"},
                                      {"l.csv", "kind,bus,to_bus,circuit\nbranch,LV,HV,1"},
                                      {"l.csv", "kind,bus,to_bus\nbranch,2,4"},
                                      {"l.csv", "kind,element\ntransformer,t3w"},
                                      {"l.m", "chgtab = [1 0 3 " + std::to_string(second + 1) + " 11 1 0];"}}) {
            QCOMPARE(readContingencies(list, grid).contingencies.at(0).branches, whole);
        }
        const ContingencyList singles = readContingencies({"l.con", "SINGLE BRANCH IN AREA 1\nEND"}, grid);
        QCOMPARE(singles.contingencies.size(), 4);
        QCOMPARE(std::ranges::count(singles.contingencies, whole, &Contingency::branches), 1);
        QCOMPARE(
            readContingencies({"l.con", "CONTINGENCY A\nOPEN THREEWINDING AT BUS 2 TO BUS 1 TO BUS 3\nEND\nEND"}, grid)
                .contingencies.at(0)
                .branches,
            std::vector{second});
    }
};

QTEST_APPLESS_MAIN(ExportsTest)
#include "exports_test.moc"
