#include "core/study_files/point_proposals.h"
#include "core/study_files/scan_table.h"
#include "tests/formats/fixtures.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

std::vector<double> eachOf(const Scan& scan, double Reading::*figure) {
    std::vector<double> figures(scan.readings.size());
    std::ranges::transform(scan.readings, figures.begin(), [&](const Reading& reading) { return reading.*figure; });
    return figures;
}

}  // namespace

class ScansTest : public QObject {
    Q_OBJECT

    const Network river_ = readCase(fixture("river.m"));

    Scan scanOf(const std::string& text) const { return readScan({"s.csv", text}, river_); }
    Scan exportOf(const std::string& text, const std::string& points) const {
        const InputFile file{"points.csv", "id,kind,bus,to_bus,circuit,unit,scale\n" + points};
        return readLatestScan({"e.csv", text}, river_, &file);
    }
    QString usable(const Scan& scan) const {
        QString marks;
        for (const Reading& reading : scan.readings) {
            marks += isUsable(reading, river_) ? "1" : "0";
        }
        return marks;
    }

private slots:
    // At 220 kV and 100 MVA, 1 p.u. is 262.432 A.
    void convertsReadingsAndTheirSigmas() {
        const Scan scan = scanOf(
            "kind,bus,to_bus,value,sigma,unit\nvm,10,,224.4,1.1,kV\nvm,20,,101,,%\nim,10,20,131.216,2.62432,A\n"
            "im,20,30,0.131216,,kA\nq,30,,-30000,500,kvar\np,30,,-0.9,,p.u.\nva,20,,-0.0174533,,rad");
        QVERIFY(near(eachOf(scan, &Reading::value), {1.02, 1.01, 0.5, 0.5, -30, -90, -1}, 1e-5));
        QVERIFY(near(eachOf(scan, &Reading::sigma), {0.005, 0.004, 0.01, 0.002, 0.5, 1, 0.05}, 1e-7));
        QVERIFY(near(eachOf(scanOf("kind,bus,value (kW)\nvm,10,1.02\np,30,-90000\nq,30,-30000"), &Reading::value),
                     {1.02, -90, -30}));
        VERIFY_REFUSED(scanOf("kind,bus,value,unit\np,30,5,kV"), "line 2: the unit does not fit a p reading");
        VERIFY_REFUSED(scanOf("kind,bus,value,unit\nvm,40,20,kV"), "no base voltage");
        VERIFY_REFUSED(scanOf("kind,bus,value,sigma (%)\np,30,5,1"), "a sigma in percent");
    }

    void namesTheUnitThatCurrentsSeemToHave() {
        VERIFY_REFUSED(
            readScan(readFile("tests/reported/five_kiloamperes.csv"), readCase(readFile("tests/reported/five.m"))),
            "look like kA");
        const auto withCurrent = [this](const std::string& current) {
            std::string text = "kind,bus,to_bus,value\n";
            for (const std::string ends : {"10,20,", "20,30,", "30,40,"}) {
                text += "p," + ends + "40\nq," + ends + "30\nim," + ends + current + "\n";
            }
            return scanOf(text);
        };
        VERIFY_REFUSED(withCurrent("131"), "3 of 3 currents look like amperes");
        QVERIFY(withCurrent("0.5").warnings.empty());
    }

    void leavesOutWhatHasNoNumberOrIsMarkedBad() {
        QCOMPARE(usable(scanOf(
                     "kind,bus,value,sigma\np,30,NaN,NaN\np,30,#DIV/0!,\np,30,I/O Timeout,0\np,30,-inf,\np,30,-90,")),
                 "00001");
        const Scan marked =
            scanOf("kind,bus,value,quality\np,30,0,Bad\np,30,-90,GOOD\np,30,-90,\np,30,-9,Not good\np,30,-9,suspect");
        QCOMPARE(usable(marked), "01100");
        QCOMPARE(usable(scanOf(writeScan(marked, river_))), "01100");
        QCOMPARE(usable(scanOf("kind,bus,value,quality\np,30,0,0\np,30,-90,192\np,30,-90,64")), "010");
        QCOMPARE(usable(scanOf("kind,bus,value,valid\np,30,0,0\np,30,-90,1\np,30,-90,FALSE")), "010");
        VERIFY_REFUSED(scanOf("kind,bus,value,quality\np,30,-90,0"), "good in some systems and bad in others");
        VERIFY_CONTAINS(joined(scanOf("kind,bus,value,flag\np,30,-90,1").notChecked), "column \"flag\"");
    }

    void neverMixesTheScansOfSeveralTimes() {
        const Scan latest =
            scanOf("time,kind,bus,value\n10:01,p,30,-91\n10:00,p,30,-90\n10:01,p,40,-21\n10:00,p,40,-20");
        QCOMPARE(eachOf(latest, &Reading::value), (std::vector<double>{-91, -21}));
        VERIFY_CONTAINS(joined(latest.warnings), "holds 2 scans; the estimate is of the latest, at 10:01");
        QCOMPARE(count(scanOf("time,kind,bus,value\n10:00:01,p,30,-90\n10:00:02,p,40,-20").readings), 2);
    }

    void readsAnExportThroughItsPoints() {
        const std::string points =
            "S.KV,vm,Source,,,kV\nC.LOAD,p,30,,,,-1\nW.A,p,20,30\nM.MW,p,40\nGONE,q,40\nCB,status,10,20,2";
        const Scan wide = exportOf(
            "Timestamp,s.kv,C.LOAD (kW),W.A,M.MW,M.MW quality,CB,SPARE\n2026-03-01 10:00,1,1,1,1,Good,1,1\n"
            "2026-03-01 10:01,224.4,90000,110,-20,Bad,open,1",
            points);
        QCOMPARE(usable(wide), "11100");
        QVERIFY(near({wide.readings[0].value, wide.readings[1].value, wide.readings[2].value}, {1.02, -90, 110}));
        VERIFY_CONTAINS(joined(wide.warnings), "1 column that points.csv does not list: \"SPARE\"");
        VERIFY_CONTAINS(joined(wide.warnings), "with an empty value (\"GONE\")");
        VERIFY_CONTAINS(joined(wide.notChecked), "open)");
        const Scan narrow =
            exportOf("tag,time,value,quality\nM.MW,10:00,-19,Good\nM.MW,10:01,-20,Good\nW.A,10:01,0,Bad", points);
        QVERIFY(usable(narrow) == "00010" && narrow.readings[3].value == -20);
        VERIFY_REFUSED(exportOf("time,S.KV (V)\n10:00,224400", points), "in another unit in points.csv");
        VERIFY_REFUSED(exportOf("time,S.KV\n10:00,224\n10:00,225", points),
                       "line 3: \"S.KV\" has a value for this time on line 2");
        VERIFY_REFUSED(exportOf("time,OTHER\n10:00,1", points), "no column is an id of points.csv");
        VERIFY_REFUSED(exportOf("time,A\n10:00,1", "A,p,30\na,q,30"), "line 3: the id \"a\" is on line 2 too");
    }

    void proposesPointsFromTags_data() {
        QTest::addColumn<QString>("tag");
        QTest::addColumn<QString>("point");
        const auto row = [](const char* tag, const char* point) { QTest::newRow(tag) << tag << point; };
        row("SOURCE.KV", "vm,Source (10),,,kV,,");
        row("Source 220kV MVAR", "q,Source (10),,,Mvar,,");
        row("bus10_V (p.u.)", "vm,Source (10),,,p.u.,,");
        row("MOUTH_LOAD_MW", "p,Mouth (40),,,MW,,-1");
        row("MillersWeir-Source.2.MW", "p,Miller's Weir (20),Source (10),2,MW,,");
        row("10_20_2_A", "im,Source (10),Miller's Weir (20),2,A,,");
        row("Source voltage angle", "va,Source (10),,,,,");
        for (const char* doubtful :
             {"10_20_MW", "SOURCE.MOUTH.MW", "SOURCE.G2.MW", "SOURCE.TEMP", "NOWHERE.MW", "SOURCE.AMPS"}) {
            row(doubtful, "");
        }
    }
    void proposesPointsFromTags() {
        QFETCH(QString, tag);
        QFETCH(QString, point);
        const PointProposal proposal = proposePoints({tag.toStdString()}, river_).at(0);
        const InputFile file{"points.csv", writePoints({proposal.row})};
        QCOMPARE(QString::fromStdString(file.bytes).section('\n', 1, 1).section(',', 1), point);
        QCOMPARE(proposal.doubt.empty(), !point.isEmpty());
        QVERIFY(point.isEmpty() || count(readPoints(file, river_).points) == 1);
    }
};

QTEST_APPLESS_MAIN(ScansTest)
#include "scans_test.moc"
