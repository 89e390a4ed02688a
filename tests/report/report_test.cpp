#include "ui/report/report.h"

#include <QDir>
#include <QFile>
#include <QProcess>
#include <QTemporaryDir>
#include <QTest>
#include <clocale>
#include <csignal>

#ifdef Q_OS_UNIX
#include <sys/resource.h>
#endif

#include "tests/support/demo_runs.h"
#include "ui/report/document.h"
#include "ui/report/pages.h"
#include "ui/report/workbook_check.h"

using namespace gridsplit;
using namespace gridsplit::report;

namespace {

QByteArray contentOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

/// One file of a workbook, which is a zip archive.
QByteArray partOf(const QByteArray& workbook, const QString& part) {
    const QTemporaryDir folder;
    QFile file(folder.filePath("book.zip"));
    if (!file.open(QIODevice::WriteOnly) || file.write(workbook) < 0) {
        return {};
    }
    file.close();
    QProcess::execute(CMAKE_PROGRAM, {"-E", "chdir", folder.path(), CMAKE_PROGRAM, "-E", "tar", "xf", "book.zip"});
    return contentOf(folder.filePath(part));
}

qsizetype pagesIn(const QByteArray& pdf) {
    return pdf.count("/Type /Page\n");
}

Document documentWithRows(int rows) {
    Table table{"flows", "Flows: a/b", {{"Name"}, {"Bus"}, {"Flow", "MW"}}};
    table.rows = {{{std::string("=1+1"), std::int64_t{7}, -1234.5}},
                  {{std::string("<script>Zürich, \"old\""), std::int64_t{8}, kUnknown}, {}, Severity::Alarm}};
    while (count(table.rows) < rows) {
        table.rows.push_back({{"row " + std::to_string(table.rows.size()), std::int64_t{9}, 0.25}});
    }
    return {.title = "<i>Title", .note = "<img src=x>", .findings = {.verdict = "Fine.", .tables = {table, table}}};
}

QByteArray svgOfPage(const Pages& pages, int page) {
    return svgOf({700, 400}, {}, [&](QPainter& painter) { pages.paint(painter, page); });
}

}  // namespace

class ReportTest : public QObject {
    Q_OBJECT

    QTemporaryDir folder_;

    QByteArray written(std::span<const Run> runs, const char* name, const ReportOptions& options = {}) const {
        writeReport(runs, folder_.filePath(name), options);
        return contentOf(folder_.filePath(name));
    }

private slots:
    void csvKeepsTextAsTextAndNumbersPlain() {
        QCOMPARE(csvOf(documentWithRows(2)),
                 "\xEF\xBB\xBFName,Bus,Flow (MW)\n'=1+1,7,-1234.5\n\"<script>Zürich, \"\"old\"\"\",8,\n");
    }

    void htmlEscapesEveryText() {
        Document document = documentWithRows(2);
        document.findings.verdict = document.findings.tables[0].title = "<script>";
        document.findings.actions = document.warnings = {"<script>"};
        document.findings.figures = {{"<script>", "<script>"}};
        const Chart chart{"", "<script>", "<script>", "<script>", {"<script>"}, {}, {{"<script>", {}, {1}}}};
        document.findings.charts = {chart};
        Exhibits exhibits;
        addCharts(exhibits, document);
        const QByteArray html = htmlOf(document, exhibits);
        for (const char* tag : {"<script", "<i>", "<img"}) {
            QVERIFY2(!html.contains(tag), tag);
        }
        QVERIFY(html.contains("&lt;script&gt;Zürich"));
    }

    void workbookHoldsEveryRowWithNumbersAsNumbers() {
        // Takes effect where the system has a locale with a decimal comma.
        std::setlocale(LC_NUMERIC, "de_DE.UTF-8");
        const QByteArray workbook = workbookOf(documentWithRows(3000));
        std::setlocale(LC_NUMERIC, "C");
        const QByteArray sheet = partOf(workbook, "xl/worksheets/sheet2.xml");
        QCOMPARE(sheet.count("<row "), 3001);
        for (const char* piece : {"<v>-1234.5</v>", "<t>=1+1</t>", "Flow (MW)", "state=\"frozen\""}) {
            QVERIFY2(sheet.contains(piece), piece);
        }
        QVERIFY(!sheet.contains("<f>") && !sheet.toLower().contains("nan"));
        const QByteArray sheets = partOf(workbook, "xl/workbook.xml");
        QVERIFY(sheets.contains("\"Flows a b\"") && sheets.contains("\"Flows a b 2\""));
    }

    void aTableTooWideForASheetGoesOnInTheNext() {
        Table table{"year", "Year", std::vector<Column>(20'001, {"Hour"}), {{{std::string("Unit A")}}}};
        table.rows[0].cells.resize(20'001, 7.5);
        const QByteArray workbook = workbookOf({.findings = {.tables = {table}}});
        const QByteArray first = partOf(workbook, "xl/worksheets/sheet2.xml");
        const QByteArray second = partOf(workbook, "xl/worksheets/sheet3.xml");
        QCOMPARE(first.count("<v>7.5</v>") + second.count("<v>7.5</v>"), 20'000);
        QVERIFY(first.contains("Unit A") && second.contains("Unit A"));
    }

    void aTableOfOverAMillionCellsReachesTheWorkbook() {
        Run run = runStudy(demoRequest(StudyKind::Schedule));
        auto network = std::make_shared<Network>(*run.network);
        auto& result = std::get<ScheduleResult>(run.result);
        const int branches = 1'000'000 / result.periods() + 1;
        network->branches.resize(branches, network->branches.front());
        result.branchFlowMw.resize(branches, result.branchFlowMw.front());
        for (int branch = 0; branch < branches; ++branch) {
            network->branches[branch].circuit = std::to_string(branch);
        }
        run.network = network;
        Document document = documentOf({&run, 1});
        const auto flows = std::ranges::find(document.findings.tables, "flow_mw", &Table::id);
        QVERIFY(flows != document.findings.tables.end());
        QVERIFY(cellText(*flows, flows->rows.at(0), 0).contains("workbook"));
        addBulkData(document, run);
        QCOMPARE(count(flows->rows), branches);
        QCOMPARE(count(flows->rows.back().cells), 1 + result.periods());
    }

    void htmlBreaksOnlyLongCells() {
        Document document = documentWithRows(2);
        document.findings.tables = {
            {"periods",
             "Periods",
             {{"Time"}, {"Branch"}},
             {{{std::string("2026-09-15 06:00"), std::string("Ravensmoor 400 (103) to Kingsferry 400 (201)")}}}}};
        QVERIFY(htmlOf(document, {}).contains("<td class=\"s\">2026-09-15 06:00</td><td>Ravensmoor"));
    }

    void workbookPrintsOnePageWideAndShowsLongNotes() {
        Document document = documentWithRows(2);
        document.note = QString(250, u'x');
        const QByteArray workbook = workbookOf(document);
        const QByteArray sheet = partOf(workbook, "xl/worksheets/sheet2.xml");
        QVERIFY(sheet.contains("fitToPage=\"1\"") && sheet.contains("orientation=\"landscape\""));
        QVERIFY(partOf(workbook, "xl/workbook.xml").contains("Print_Titles"));
        // Three lines of 15 points.
        QVERIFY(partOf(workbook, "xl/worksheets/sheet1.xml").contains("ht=\"45\""));
    }

    void pdfCutsLongTablesShort() {
        QVERIFY(pagesIn(pdfOf(documentWithRows(10000), {}, Paper::A4)) <= 2);
        Pages pages({700, 1000});
        addTable(pages, documentWithRows(10000).findings.tables[0], 20);
        QVERIFY(svgOfPage(pages, 0).contains("The first 20 of 10,000 rows"));
    }

    void theFirstPageCountsTheRowsThatAreCut() {
        const QByteArray html = htmlOf(documentWithRows(250), {});
        QVERIFY(html.left(html.indexOf("<table")).contains("Flows: a/b, 50 of 250"));
        QVERIFY(!htmlOf(documentWithRows(200), {}).contains("left out"));
    }

    void aComparisonListsTheChangesOfOneRunApartFromItsFiles() {
        Request changed = demoRequest(StudyKind::PowerFlow);
        changed.set(Role::Changes, {"changes.csv", "change,factor\nscale_loads,0.9\n"});
        const std::vector runs{runStudy(demoRequest(StudyKind::PowerFlow)), runStudy(changed)};
        for (const Table& table : documentOf(runs).provenance) {
            for (const Row& row : table.rows) {
                QCOMPARE(row.cells.size(), table.columns.size());
            }
        }
    }

    void tablesRepeatTheirHeaderAndLoseNoRow() {
        Pages pages({700, 400});
        addTable(pages, documentWithRows(60).findings.tables[0], 60);
        QVERIFY(pages.size() >= 3);
        qsizetype rows = 0;
        for (int page = 0; page < pages.size(); ++page) {
            QCOMPARE(svgOfPage(pages, page).count("Flow (MW)"), 1);
            rows += svgOfPage(pages, page).count(">row ");
        }
        QCOMPARE(rows, 58);
    }

    void wideTablesContinueBelow() {
        Table table{"wide", "Wide", std::vector<Column>(31, {"Period"}), {{{std::string("Unit A")}}}};
        table.rows[0].cells.resize(31, 123456.7);
        Pages pages({700, 400});
        addTable(pages, table, 10);
        QCOMPARE(svgOfPage(pages, 0).count(">123,456.7<"), 30);
        QVERIFY(svgOfPage(pages, 0).count("Unit A") >= 3);
    }

    void aChartOfOneValueOrOfNoneIsDrawn() {
        for (const double value : {0.0, -5.0, 1e300, kUnknown}) {
            Document document;
            document.findings.charts = {
                {"", "Flat", "", "MW", {"North", "South"}, {}, {{"Output", Series::Style::Bars, {value, value}}}}};
            Exhibits exhibits;
            addCharts(exhibits, document);
            const QByteArray html = htmlOf(document, exhibits);
            QVERIFY(html.contains(">North<") && html.contains(">Output<") && !html.contains("nan"));
        }
    }

    void noControlCharacterReachesAReport() {
        Request request = demoRequest(StudyKind::PowerFlow);
        auto network = std::make_shared<Network>(*readNetwork(request));
        for (Bus& bus : network->buses) {
            bus.name = "Red\x1b[31m\a\x7f\xC2\x9B";
        }
        std::vector runs{runStudy(request, {}, network)};
        runs[0].title = runs[0].note = network->buses[0].name;
        const QByteArray workbook = written(runs, "r.xlsx");
        for (const QByteArray& text :
             {written(runs, "r.html"), written(runs, "r.csv"), partOf(workbook, "xl/worksheets/sheet1.xml"),
              partOf(workbook, "xl/worksheets/sheet2.xml")}) {
            QVERIFY(text.contains("Red [31m"));
            QVERIFY(!QString::fromUtf8(text).contains(QRegularExpression(R"([^\P{Cc}\n]|_x001B_)")));
        }
    }

    void aWorkbookIsWholeOrRefusedOnAFullDisk() {
#ifdef Q_OS_UNIX
        const Document document = documentWithRows(400);
        rlimit usual{};
        getrlimit(RLIMIT_FSIZE, &usual);
        std::signal(SIGXFSZ, SIG_IGN);
        const auto workbookWithin = [&](rlim_t bytes) {
            const rlimit tight{bytes, usual.rlim_max};
            setrlimit(RLIMIT_FSIZE, &tight);
            const auto restore = qScopeGuard([&] { setrlimit(RLIMIT_FSIZE, &usual); });
            return workbookOf(document);
        };
        const QByteArray whole = workbookOf(document);
        const auto sheet = static_cast<rlim_t>(partOf(whole, "xl/worksheets/sheet2.xml").size());
        // Too little for the rows, and enough for them but not for the sheet around them.
        for (const rlim_t bytes : {sheet / 2, sheet - 100}) {
            QVERIFY_THROWS_EXCEPTION(std::runtime_error, workbookWithin(bytes));
        }
        QVERIFY(partOf(workbookWithin(sheet + 100), "xl/worksheets/sheet2.xml").endsWith("</worksheet>"));
        QVERIFY(isWholeWorkbook(whole) && !isWholeWorkbook(whole.chopped(30)));
#else
        QSKIP("Needs a limit on the size of files.");
#endif
    }

    void reportsEachStudyInEachFormat() {
        for (const StudyKind study : {StudyKind::Dispatch, StudyKind::Estimate, StudyKind::Schedule,
                                      StudyKind::PowerFlow, StudyKind::Security}) {
            const std::vector runs{runStudy(demoRequest(study))};
            const Findings findings = findingsOf(runs[0]);
            const QByteArray verdict = QString::fromStdString(findings.verdict).toHtmlEscaped().toUtf8();
            const QByteArray html = written(runs, "r.html");
            QVERIFY(html.contains(verdict) && html.contains("<title>Network map") && html.contains("SHA-256"));
            QVERIFY(!html.contains("NOT SOLVED") && !html.contains("href") && !html.contains("<image"));
            QCOMPARE(written(runs, "r.csv").count('\n'), 1 + count(findings.tables.front().rows));
            QVERIFY(partOf(written(runs, "r.xlsx"), "xl/worksheets/sheet1.xml").contains(verdict));
            const QByteArray pdf = written(runs, "r.PDF");
            QVERIFY(pagesIn(pdf) >= 2 && pagesIn(pdf) <= 6);
            QVERIFY(pdf.contains("/MediaBox [0 0 595") && !pdf.contains("/Subtype /Image"));
        }
    }

    void anUnsolvedRunSaysSoFirst() {
        Request request = demoRequest(StudyKind::Dispatch);
        request.solver.maxIterations = 3;
        const std::vector runs{runStudy(request)};
        QVERIFY(written(runs, "r.html").contains("<body><p class=\"unsolved\">NOT SOLVED (iteration limit)"));
        QVERIFY(written(runs, "r.csv").left(20).contains("Not solved"));
        QVERIFY(partOf(written(runs, "r.xlsx"), "xl/worksheets/sheet1.xml").contains("NOT SOLVED"));
    }

    void comparesRunsOnLetterPaper() {
        const std::vector runs{demoDispatch(Security::None), demoDispatch(Security::Preventive)};
        QCOMPARE(written(runs, "c.csv").count('\n'), 3);
        QVERIFY(written(runs, "c.html").contains("Convergence: Primal residual"));
        QVERIFY(written(runs, "c.pdf", {Paper::Letter}).contains("/MediaBox [0 0 612"));
    }

    void refusesWithoutLeavingAFile() {
        const QTemporaryDir folder;
        const std::vector runs{demoDispatch(Security::None)};
        QVERIFY_THROWS_EXCEPTION(InputError, writeReport(runs, folder.filePath("r.doc")));
        QVERIFY_THROWS_EXCEPTION(InputError, writeReport(runs, folder.filePath("missing/r.pdf")));
        QVERIFY_THROWS_EXCEPTION(InputError, writeReport({}, folder.filePath("r.pdf")));
        QVERIFY(QDir(folder.path()).isEmpty());
    }
};

QTEST_MAIN(ReportTest)
#include "report_test.moc"
