#include "core/formats/contingencies.h"
#include "core/formats/coordinates.h"
#include "core/formats/costs.h"
#include "core/formats/table.h"
#include "core/formats/text.h"
#include "core/schedule/device_list.h"
#include "core/study_files/scan_table.h"
#include "tests/formats/fixtures.h"
#include "tests/support/small_workbook.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

/// Plain cells, with commas between them and a row on each line.
std::string sheetOf(const QString& csv) {
    QString xml;
    for (const QString& line : csv.split('\n')) {
        xml += "<row>";
        for (const QString& cell : line.split(',')) {
            xml += (parseNumber(cell.toStdString()) ? QString("<c><v>%1</v></c>")
                                                    : QString("<c t='inlineStr'><is><t>%1</t></is></c>"))
                       .arg(cell);
        }
        xml += "</row>";
    }
    return "<sheetData>" + xml.toStdString() + "</sheetData>";
}

InputFile bookWithCell(const std::string& cell, const std::string& settings = "") {
    return workbookOf(
        {{"One", "<sheetData><row r='2'><c r='C2' t='s'><v>0</v></c></row><row r='5'><c r='C5' " + cell +
                     "</c></row></sheetData>"}},
        "<si><t>Value</t></si><si><r><t>Côte</t></r><r><t xml:space='preserve'> </t></r><r><t>\"A\", "
        "B</t></r><rPh><t>x</t></rPh></si>",
        "<numFmts><numFmt numFmtId='164' formatCode='[$-409]dd\\.mm\\.yyyy hh:mm'/><numFmt numFmtId='165' "
        "formatCode='[h]:mm'/>"
        "<numFmt numFmtId='166' formatCode='[Red]0.0 \"days\"'/></numFmts><cellXfs><xf numFmtId='0'/><xf "
        "numFmtId='14'/>"
        "<xf numFmtId='164'/><xf numFmtId='20'/><xf numFmtId='165'/><xf numFmtId='10'/><xf numFmtId='166'/></cellXfs>",
        settings);
}

QString textOf(const InputFile& book) {
    return QString::fromStdString(std::string(InputTable(book, {{"value"}}).rows().at(0).text(0)));
}

InputFile sheetIn(InputFile book, const std::string& sheet) {
    book.name += "#" + sheet;
    return book;
}

}  // namespace

class WorkbookTest : public QObject {
    Q_OBJECT

    const Network river_ = readCase(fixture("river.m"));

private slots:
    void readsEachKindOfCell_data() {
        QTest::addColumn<QString>("cell");
        QTest::addColumn<QString>("text");
        const auto row = [](const char* cell, const char* text) { QTest::newRow(cell) << cell << text; };
        row("t='s'><v>1</v>", "Côte \"A\", B");
        row("t='inlineStr'><is><t>two_x000D_lines &amp; _x005F_x</t></is>", "two lines & _x");
        row("><f>A1*2</f><v>1.25E2</v>", "125");
        row("t='str'><f>A1</f><v>text</v>", "text");
        row("t='e'><f>1/0</f><v>#DIV/0!</v>", "#DIV/0!");
        row("t='b'><v>1</v>", "TRUE");
        row("t='d'><v>2024-02-29T06:00:00</v>", "2024-02-29T06:00:00");
        // Day 45,292 is the first of 2024.
        row("s='1'><v>45292</v>", "2024-01-01 00:00");
        row("s='2'><v>45351.958333333328</v>", "2024-02-29 23:00");
        row("s='3'><v>0.60416666666666663</v>", "14:30");
        row("s='4'><v>1.5</v>", "36:00");
        row("s='5'><v>0.925</v>", "92.5%");
        row("s='6'><v>45292</v>", "45292");
    }
    void readsEachKindOfCell() {
        QFETCH(QString, cell);
        QTEST(textOf(bookWithCell(cell.toStdString())), "text");
    }

    void countsDaysFrom1904WhereTheBookSaysSo() {
        QCOMPARE(textOf(bookWithCell("s='1'><v>43830</v>", "<workbookPr date1904='1'/>")), "2024-01-01 00:00");
    }

    void refusesByTheSheetAndItsRow() {
        const auto numberOf = [](const std::string& cell) {
            return InputTable(bookWithCell(cell), {{"value"}}).rows().at(0).number(0);
        };
        QCOMPARE(numberOf("><v>1.234</v>"), 1.234);
        VERIFY_REFUSED(numberOf("><f>A1</f><v/>"),
                       "book.xlsx#One, line 5: value is a formula that was never calculated");
        VERIFY_REFUSED(numberOf("t='e'><v>#N/A</v>"), "line 5: value is \"#N/A\", which is not a number");
        VERIFY_REFUSED(numberOf("t='str'><v>1,234</v>"), "may mark decimals or thousands");
        VERIFY_REFUSED(numberOf("t='s'><v>2</v>"), "a text that the workbook lacks");
        VERIFY_REFUSED(textOf(workbookOf({{"A", "<sheetData><row r='2'/><row r='1'/></sheetData>"}})), "out of order");
        VERIFY_REFUSED(textOf(pack("a.zip", {{"a.csv", "value\n1"}})), "not an .xlsx workbook");
    }

    void aPercentageIsNotConvertedTwice() {
        const InputFile book = workbookOf({{"A",
                                            "<sheetData><row><c t='str'><v>share (%)</v></c></row><row><c "
                                            "s='1'><v>0.9</v></c></row><row><c><v>80</v></c></row></sheetData>"}},
                                          "", "<cellXfs><xf/><xf numFmtId='9'/></cellXfs>");
        const InputTable table(book, {InputColumn::of(Dimension::Ratio, "share")});
        QCOMPARE(table.rows()[0].share(0), 0.9);
        QCOMPARE(table.rows()[1].share(0), 0.8);
    }

    void aMergedCellFillsItsRows() {
        const ContingencyList list = readContingencies(
            workbookOf(
                {{"A", sheetOf("name,kind,bus,to_bus,circuit\nTower,branch,10,20,1\n,,10,20,2\nWeir,generator,20,,2") +
                           "<mergeCells><mergeCell ref='A2:A3'/><mergeCell ref='B2:B3'/></mergeCells>"}}),
            river_);
        QCOMPARE(outline(list), "Tower: b0 b1\nWeir: g2\n");
        QVERIFY(list.notChecked.empty() && list.warnings.empty());
    }

    void neverGuessesAmongSheets() {
        const std::string north = sheetOf("bus,value\n1,5");
        const std::string south = sheetOf("bus,value\n1,7");
        QCOMPARE(textOf(workbookOf({{"Notes", sheetOf("Made by hand")}, {"Old", north, true}, {"South", south}})), "7");
        const InputFile both = workbookOf({{"North", north}, {"South", south}});
        VERIFY_REFUSED(textOf(both), "\"North\", \"South\"; name one, as in book.xlsx#North");
        QCOMPARE(textOf(sheetIn(both, "SOUTH")), "7");
        VERIFY_REFUSED(textOf(sheetIn(both, "East")), "no sheet \"East\"");
        const InputTable named(both, {{"value"}}, {"south"});
        VERIFY_CONTAINS(QString::fromStdString(named.ignoredSheetsWarning().value_or("")), "and not \"North\"");
        QVERIFY(splitSheetPath("a.xlsx#b/c.csv").sheet.empty() && splitSheetPath("a#1.XLSX#b").file == "a#1.XLSX");
    }

    void oneWorkbookHoldsEveryTable() {
        const InputFile book =
            workbookOf({{"Scan", sheetOf("kind,bus,value,unit\nvm,Source,224.4,kV")},
                        {"Profiles", sheetOf("time,bus:30\n,kW\n00:00,1500")},
                        {"Devices", sheetOf("name,kind,bus,p_max_mw,price\nPump,curtailable,Mouth,5,40")},
                        {"Costs", sheetOf("gen,c1\n1,12")},
                        {"Outages", sheetOf("name,kind,bus,to_bus\nA,branch,20,30")},
                        {"Coordinates", sheetOf("bus,x,y\n20,3,4")}});
        QCOMPARE(readScan(book, river_).readings.at(0).value, 1.02);
        const Profiles profiles = readProfiles(book, river_);
        QCOMPARE(profiles.busLoads.at(0).mw, std::vector{1.5});
        QCOMPARE(readDevices(book, river_, profiles).devices.at(0).bus, 3);
        Network grid = river_;
        applyCosts(book, grid);
        QCOMPARE(grid.generators[0].cost.polynomial[1], 12);
        const ContingencyList list = readContingencies(book, river_);
        QCOMPARE(outline(list), "A: b2\n");
        QVERIFY(list.notChecked.empty());
        const std::string outages = sheetOf("kind,bus,to_bus\nbranch,20,30");
        QCOMPARE(readContingencies(workbookOf({{"Outages", outages}, {"More", outages}}), river_).notChecked.size(), 1);
        QVERIFY(readCoordinates(book, river_).ofBus[1].has_value());
    }
};

QTEST_APPLESS_MAIN(WorkbookTest)
#include "workbook_test.moc"
