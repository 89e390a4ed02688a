#include <QApplication>
#include <QClipboard>
#include <QDialog>
#include <QDropEvent>
#include <QHeaderView>
#include <QLabel>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QSplitter>
#include <QStyledItemDelegate>
#include <QTabBar>
#include <QTest>
#include <QTextBrowser>
#include <QTranslator>

#include "core/formats/case.h"
#include "core/formats/files.h"
#include "tests/window/driver.h"
#include "tests/window/two_towns.h"
#include "ui/widgets/look.h"

using namespace gridsplit;
using namespace gridsplit::ui;
using Kind = Subject::Kind;

class DesktopTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> user;

    void openTwoTowns() {
        user->open(user->write("towns.m", kTwoTowns));
        user->chooseDcDispatch();
    }

    QString contentOf(const QString& name) {
        return QString::fromStdString(readFile(user->path(name).toStdString()).bytes);
    }

    void changeTownLoad(const QString& mw) {
        user->clickRow(user->openTable("Case/table/buses"), 1);
        user->press(Qt::CTRL | Qt::Key_L);
        user->type("mw", mw);
        user->click("submit");
    }

    TableView& openHistory() {
        user->click("showHistory");
        return user->find<TableView>("historyTable");
    }

    /// Run 1 is preventive, and run 2 has no security.
    void storeTwoRuns() {
        openTwoTowns();
        user->click("run");
        user->choose("security", 0);
        user->click("run");
    }

private slots:
    void init() { user = std::make_unique<Driver>(); }
    void cleanup() { user.reset(); }

    void aDroppedCaseShowsItsTablesAndBecomesRecent() {
        QMimeData dragged;
        dragged.setUrls({QUrl::fromLocalFile(user->write("towns.m", kTwoTowns))});
        QDragEnterEvent enter({600, 400}, Qt::CopyAction, &dragged, Qt::LeftButton, {});
        QDropEvent drop({600, 400}, Qt::CopyAction, &dragged, Qt::LeftButton, {});
        QApplication::sendEvent(&user->window(), &enter);
        QApplication::sendEvent(&user->window(), &drop);
        user->settle();
        QCOMPARE(cellText(user->openTable("Case/table/buses"), 1, "Load (MW"), "150.0");
        QCOMPARE(user->openTable("Case/table/branches").rows().rowCount(), 2);
        QCOMPARE(user->openTable("Case/table/generators").rows().rowCount(), 2);

        user->restart();
        user->click("recent");
        QCOMPARE(user->text("caseTitle"), "towns");
    }

    void aBadCaseIsExplainedAndTheOpenOneStays() {
        openTwoTowns();
        user->click("open");
        user->giveFile(user->write("broken.m", "function mpc = broken\nmpc.baseMVA = 100;\nsystem('x');\n"));
        QVERIFY2(user->text("error").contains(QRegularExpression("broken.m.*3")), qPrintable(user->text("error")));
        QCOMPARE(user->text("caseTitle"), "towns");
        user->click("dismiss");
        QCOMPARE(user->text("error"), "");
    }

    void tablesSortFilterAndCopy() {
        user->open("example:ieee14");
        TableView& table = user->openTable("Case/table/buses");
        int load = 0;
        while (table.rows().table().columns.at(load).title != "Load") {
            ++load;
        }
        const QPoint heading(table.columnViewportPosition(load) + 15, 8);
        QTest::mouseClick(table.horizontalHeader()->viewport(), Qt::LeftButton, {}, heading);
        QTest::mouseClick(table.horizontalHeader()->viewport(), Qt::LeftButton, {}, heading);
        QCOMPARE(cellText(table, 0, "Load (MW"), "94.2");  // Bus 3, the largest load of the IEEE 14-bus system.
        user->type("filter", "47.8");
        QCOMPARE(table.rows().rowCount(), 1);
        user->clickRow(table, 0);
        QTest::keyClick(&table, Qt::Key_C, Qt::ControlModifier);
        QCOMPARE(QApplication::clipboard()->text().section('\n', 1, 1).section('\t', load, load), "47.8");
    }

    void aSelectionShowsInTheTableAndOnTheMap() {
        user->open("example:ieee14");
        TableView& table = user->openTable("Case/table/buses");
        user->clickOnMap({Kind::Bus, 8});
        QCOMPARE(table.selectedSourceRows(), std::vector{8});
        user->clickRow(table, 4);
        QCOMPARE(user->map().selectedBuses(), std::vector{4});
    }

    void aWhatIfIsRerunStoredAndUndone() {
        openTwoTowns();
        user->click("run");
        changeTownLoad("160");
        QVERIFY(user->text("verdict").contains("edited"));
        QVERIFY(user->text("edits").contains("Town & Co (2): load 160.0 MW"));
        user->click("run");
        QVERIFY2(user->summary().contains("2,800"), qPrintable(user->summary()));  // 100 × 10 + 60 × 30
        const Run stored = user->store().load(2);
        QCOMPARE(stored.network->buses[1].loadMw, 160.0);
        QCOMPARE(stored.startedFrom, 1);

        user->click("undo");
        QCOMPARE(cellText(user->openTable("Case/table/buses"), 1, "Load (MW"), "150.0");
        QVERIFY(user->text("verdict").contains("edited"));
        user->click("redo");
        QCOMPARE(user->text("verdict").toStdString(), findingsOf(stored).verdict);
    }

    void outagesAndRatingsAreSavedAsANewCase() {
        openTwoTowns();
        user->clickRow(user->openTable("Case/table/generators"), 0);
        user->press(Qt::CTRL | Qt::Key_T);
        user->clickRow(user->openTable("Case/table/branches"), 1);
        user->press(Qt::CTRL | Qt::Key_G);
        user->type("normal", "-5");
        user->click("submit");
        QVERIFY(user->text("dialogError").contains("negative"));
        user->type("normal", "80");
        user->type("emergency", "");
        user->click("submit");
        user->press(Qt::CTRL | Qt::Key_S);
        user->giveFile(user->path("new"));
        const Network saved = readCase(readFile(user->path("new.m").toStdString()));
        QVERIFY(!saved.generators[0].inService);
        QCOMPARE(saved.branches[1].emergencyRating(), 80.0);
        user->press(Qt::Key_F5);
        QVERIFY2(user->summary().contains("4,500"), qPrintable(user->summary()));  // 150 × 30
    }

    void theMapsContextMenuTakesABranchOut() {
        user->open("example:ieee14");
        const QPoint at = user->map().pointOf({Kind::Branch, 2}).toPoint();
        QContextMenuEvent rightClick(QContextMenuEvent::Mouse, at, user->map().mapToGlobal(at));
        QApplication::sendEvent(&user->map(), &rightClick);
        auto& menu = user->find<QMenu>();
        QTest::mouseClick(&menu, Qt::LeftButton, {},
                          menu.actionGeometry(user->window().findChild<QAction*>("switchElement")).center());
        user->settle();
        QVERIFY(!user->map().scene().network->branches[2].inService);
    }

    void savingSaysWhatMatpowerCannotHold() {
        user->open("tests/reported/nxfrat.raw");
        user->press(Qt::CTRL | Qt::Key_S);
        QVERIFY(user->find<QMessageBox>().text().contains("ratings as currents"));
        user->click("confirm");
        user->giveFile(user->path("plain.m"));
        QVERIFY(QFile::exists(user->path("plain.m")));
    }

    void editsAreNotLostWithoutAQuestion() {
        openTwoTowns();
        changeTownLoad("160");
        QVERIFY(!user->window().close());
        QTest::mouseClick(user->find<QMessageBox>().button(QMessageBox::Cancel), Qt::LeftButton);
        user->open("example:ieee14");
        QCOMPARE(user->text("caseTitle"), "towns");
        user->click("confirm");
        QCOMPARE(user->text("caseTitle"), "IEEE 14-bus");
    }

    void aRunIsReopenedAndRerunAfterItsFileIsGone() {
        storeTwoRuns();
        QVERIFY(QFile::remove(user->path("towns.m")));
        user->restart();
        user->clickRow(openHistory(), 1);
        user->click("reopen");
        QVERIFY2(user->summary().contains("2,500"), qPrintable(user->summary()));
        user->clickRow(openHistory(), 0);
        user->click("rerun");
        QCOMPARE(user->store().load(3).request.dispatch.security, Security::None);
        QVERIFY(std::abs(user->store().list().front().objective - 1500) < 0.01);
    }

    void runsAreAnnotatedFilteredAndDeleted() {
        storeTwoRuns();
        TableView& history = openHistory();
        user->clickRow(history, 1);
        user->click("annotate");
        user->type("title", "<i>Morning</i>");
        user->click("submit");
        user->type("historyFilter", "morning");
        QCOMPARE(history.rows().rowCount(), 1);
        QCOMPARE(cellText(history, 0, "Title"), "<i>Morning</i>");

        user->clickRow(history, 0);
        user->click("deleteRuns");
        QTest::keyClick(&user->find<QMessageBox>(), Qt::Key_Return);
        user->settle();
        QCOMPARE(count(user->store().list()), 2);
        user->click("deleteRuns");
        user->click("confirm");
        QCOMPARE(history.rows().rowCount(), 0);
        QCOMPARE(user->store().list().at(0).id, 2);
    }

    void storedRunsAreCompared() {
        storeTwoRuns();
        TableView& history = openHistory();
        user->clickRow(history, 0);
        user->clickRow(history, 1, Qt::ControlModifier);
        user->click("compareRuns");
        QVERIFY2(user->text("comparisonVerdict").contains("1,000"), qPrintable(user->text("comparisonVerdict")));
        QCOMPARE(cellText(user->openTable("Comparison/table/changed_settings"), 0, "Setting"), "security");
    }

    void reportsAndTheMapAreExported() {
        openTwoTowns();
        user->click("run");
        user->click("exportReport");
        user->giveFile(user->path("report"));
        QVERIFY(contentOf("report.pdf").startsWith("%PDF"));
        user->press(Qt::CTRL | Qt::SHIFT | Qt::Key_E);
        user->giveFile(user->path("map.svg"));
        QVERIFY(contentOf("map.svg").contains("<svg"));
        user->clickRow(openHistory(), 0);
        user->click("exportRuns");
        user->giveFile(user->path("units.csv"));
        QVERIFY(contentOf("units.csv").contains("Town & Co"));
        user->click("exportReport");
        user->giveFile(user->path("report.doc"));
        QVERIFY(user->text("error").contains("report.doc"));
    }

    void aResultIsShownWhenTheStoreIsUnusable() {
        user->write("runs.db", "These are my notes, and no database at all.");
        openTwoTowns();
        user->click("run");
        QVERIFY(user->summary().contains("2,500"));
        QVERIFY(user->text("error").contains("could not be stored"));
        QCOMPARE(contentOf("runs.db"), "These are my notes, and no database at all.");
    }

    void chosenCoordinatesAndDraggedBusesAreRemembered() {
        openTwoTowns();
        user->window().findChild<QAction*>("coordinates")->trigger();
        user->giveFile(user->write("places.csv", "bus,x,y\n1,10,20\n2,70,50\n"));
        QVERIFY(user->map().scene().positions[1] == (Position{70, 50}));
        const QPoint from = user->map().pointOf({Kind::Bus, 0}).toPoint();
        QTest::mousePress(&user->map(), Qt::LeftButton, {}, from);
        QTest::mouseMove(&user->map(), from + QPoint(40, -30));
        QTest::mouseRelease(&user->map(), Qt::LeftButton, {}, from + QPoint(40, -30));
        const std::vector<Position> moved = user->map().scene().positions;
        QVERIFY(moved[0].x > 10);
        user->restart();
        user->click("recent");
        QVERIFY(user->map().scene().positions == moved);
    }

    void theThemeAndTheLayoutAreRemembered() {
        openTwoTowns();
        user->click("darkTheme");
        user->find<QSplitter>("centre").setSizes({600, 450});
        const QList<int> sizes = user->find<QSplitter>("centre").sizes();
        applyTheme(Theme::light());
        user->restart();
        user->click("recent");
        QVERIFY(currentTheme().isDark);
        QVERIFY(std::abs(user->find<QSplitter>("centre").sizes()[1] - sizes[1]) <= 2);
    }

    void everyPageFitsASmallScreen() {
        user->click("try:dispatch");
        for (const char* page : {"showHistory", "showComparison", "showStart"}) {
            user->click(page);
            QCOMPARE(user->window().size(), QSize(1366, 768));
            QVERIFY(user->window().minimumSizeHint().height() <= 680);
        }
    }

    void noColumnOfADcDispatchIsOutOfView() {
        user->open("example:demo");
        user->chooseDcDispatch();
        user->click("run");
        for (const QString& key : user->pageKeys().filter("Dispatch/table/")) {
            const TableView& table = user->openTable(key);
            QVERIFY2(table.horizontalHeader()->length() <= table.viewport()->width(), qPrintable(key));
        }
    }

    void aTableOfPeriodsNamesItsRowsInFull() {
        user->click("try:schedule");
        const TableView& table = user->openTable("Schedule/table/flow_mw");
        QVERIFY(table.horizontalHeader()->length() > table.width());
        QVERIFY(table.columnWidth(0) >
                table.fontMetrics().horizontalAdvance(table.model()->index(0, 0).data().toString()));
    }

    void aListThatIsCutShortKeepsItsStart() {
        user->open("example:demo");
        user->chooseDcDispatch();
        user->choose("security", 2);
        user->click("run");
        const TableView& table = user->openTable("Dispatch/table/contingencies");
        const QModelIndex moves = table.model()->index(0, table.model()->columnCount() - 1);
        QStyleOptionViewItem option;
        option.textElideMode = table.textElideMode();
        struct Open : QStyledItemDelegate {
            using QStyledItemDelegate::initStyleOption;
        };
        (static_cast<QStyledItemDelegate*>(table.itemDelegate())->*&Open::initStyleOption)(&option, moves);
        QCOMPARE(option.textElideMode, Qt::ElideRight);
    }

    void everyMenuAndButtonGoesThroughTheTranslator() {
        struct Marker : QTranslator {
            bool isEmpty() const override { return false; }
            QString translate(const char* context, const char* text, const char*, int) const override {
                return context[0] == 'Q' ? QString() : u'¤' + QString::fromUtf8(text);
            }
        } marker;
        QCoreApplication::installTranslator(&marker);
        user->restart();
        QStringList words;
        for (const QAction* action : user->window().findChildren<QAction*>()) {
            words << (action->objectName().isEmpty() && action->menu() == nullptr ? QString() : action->text());
        }
        for (const QPushButton* button : user->window().findChildren<QPushButton*>()) {
            words << button->text();
        }
        for (const QLineEdit* field : user->window().findChildren<QLineEdit*>()) {
            words << field->placeholderText();
        }
        words.removeAll(QString());
        QVERIFY(words.size() > 60);
        QCOMPARE(words.filter(QRegularExpression("^[^¤]")), QStringList());
        openTwoTowns();
        const auto& tabs = user->find<QTabBar>("studies");
        QVERIFY(tabs.tabRect(tabs.count() - 1).right() < tabs.parentWidget()->width());
    }

    void noLabelTakesANameForMarkup() {
        openTwoTowns();
        user->clickRow(user->openTable("Case/table/branches"), 0);
        user->press(Qt::CTRL | Qt::Key_T);
        user->click("run");
        user->clickRow(user->openTable("Case/table/buses"), 0);
        user->press(Qt::CTRL | Qt::Key_L);
        int named = 0;
        for (const QLabel* label : user->window().findChildren<QLabel*>()) {
            if (label->text().contains("<b>Mill</b>")) {
                ++named;
                QCOMPARE(label->textFormat(), Qt::PlainText);
            }
        }
        QVERIFY(named >= 2);
    }

    void helpExplainsEveryMethod() {
        user->press(Qt::Key_F1);
        const QString help = user->find<QTextBrowser>().toPlainText();
        for (const MethodInfo& method : availableMethods()) {
            QVERIFY(help.contains(QString::fromUtf8(method.explanation)));
        }
        QVERIFY(help.contains("F5"));
    }
};

QTEST_MAIN(DesktopTest)
#include "desktop_test.moc"
