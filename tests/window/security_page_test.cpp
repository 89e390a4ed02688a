#include <QAbstractButton>
#include <QComboBox>
#include <QProgressBar>
#include <QSlider>
#include <QTest>

#include "core/formats/case.h"
#include "core/formats/files.h"
#include "core/study/chain.h"
#include "tests/support/lattice_grid.h"
#include "tests/support/near.h"
#include "tests/window/driver.h"
#include "tests/window/two_towns.h"

using namespace gridsplit;
using namespace gridsplit::test;
using namespace gridsplit::ui;
using Kind = Subject::Kind;

/// The security study, and the buttons that lead to it and from it.
class SecurityPageTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> user;

    void openTwoTowns() { user->open(user->write("towns.m", kTwoTowns)); }
    const MapScene& scene() { return user->map().scene(); }
    Run lastRun() { return user->store().load(user->store().list().front().id); }
    QString tone() { return user->find<QWidget>("verdict").property("tone").toString(); }

    void scaleLoads(const char* percent) {
        user->window().findChild<QAction*>("scaleLoads")->trigger();
        user->type("percent", percent);
        user->click("submit");
    }

    /// The loading of the one line that is left, as the map has it.
    double loadingLeft() { return scene().loading.at(1 - scene().outages.at(0).index); }

private slots:
    void init() { user = std::make_unique<Driver>(); }
    void cleanup() { user.reset(); }

    void aRowShowsItsContingencyOnTheMap() {
        openTwoTowns();
        scaleLoads("120");
        user->click("run");
        QCOMPARE(tone(), "alarm");
        QCOMPARE(user->text("verdict").toStdString(), verdictOf(lastRun()).text);
        QCOMPARE(user->map().layer(), MapLayer::WorstLoading);
        QVERIFY(scene().outages.empty());
        const double worst = scene().worstLoading[0];
        for (const char* view : {"contingencies", "violations"}) {
            user->choose("contingency", 0);
            user->clickRow(user->openTable(QString("Security/table/") + view), view[0] == 'c' ? 1 : 0);
            // The line carries the 130 MW that the town lacks, and its share of some 2 MW of losses.
            QVERIFY(loadingLeft() > 1.30 && loadingLeft() < 1.35);
            VERIFY_NEAR(loadingLeft(), worst, 1e-4);
            QCOMPARE(std::ranges::count(scene().marks, "Overloaded", &Mark::meaning), 1);
            QCOMPARE(count(scene().voltagePu), 2);
        }
        user->choose("model", 1);
        user->click("run");
        VERIFY_NEAR(loadingLeft(), 1.30, 1e-9);
        QVERIFY(scene().voltagePu.empty());
    }

    void aCollapseShowsWhereReactivePowerLacks() {
        Network network = readCase({"towns.m", kTwoTowns});
        // One line of 0.5 p.u. carries at most 100 MW to a bus that has no Mvar of its own.
        network.generators[1].inService = false;
        network.buses[1].loadMw = 110;
        network.buses[1].loadMvar = 0;
        for (Branch& branch : network.branches) {
            branch.x = 0.5;
            branch.rateA = branch.rateB = branch.rateC = 500;
        }
        user->open(user->write("weak.m", writeMatpower(network)));
        user->click("run");
        TableView& table = user->openTable("Security/table/contingencies");
        QCOMPARE(cellText(table, 0, "Outcome"), "Collapse");
        user->clickRow(table, 0);
        QVERIFY(scene().caption.startsWith("Collapse"));
        QCOMPARE(scene().marks.at(0).meaning, "Lacks reactive power");
        VERIFY_NEAR(scene().voltagePu[1], 0.9, 1e-4);
    }

    void anAcOverloadIsLabelledWithItsAcFigure() {
        openTwoTowns();
        user->chooseDcDispatch();
        user->click("run");
        VERIFY_NEAR(scene().worstLoading[0], 1, 1e-4);
        user->click("checkAc");
        // The dispatch fills the line with MW, so its Mvar and losses overload it.
        QCOMPARE(tone(), "alarm");
        QVERIFY(scene().worstLoading[0] > 1.005);
        TableView& table = user->openTable("Dispatch/table/ac_violations");
        user->clickRow(table, 0);
        VERIFY_NEAR(100 * loadingLeft(), cellText(table, 0, "Of the limit").toDouble(), 0.051);
        user->clickRow(user->openTable("Dispatch/table/binding"), 0);
        VERIFY_NEAR(loadingLeft(), 1, 1e-4);
    }

    void aStateGoesDownTheChainWithItsEditsMadeOnce() {
        openTwoTowns();
        scaleLoads("120");
        user->chooseStudy("AC flow");
        user->click("run");
        user->click("checkSecurity");
        QCOMPARE(lastRun().request.study, StudyKind::Security);
        QCOMPARE(startingState(lastRun().request)->origin, "run 1 (powerflow)");
        VERIFY_NEAR(lastRun().network->buses[1].loadMw, 180, 1e-9);
        QCOMPARE(tone(), "alarm");

        user->click("findDispatch");
        QCOMPARE(lastRun().request.dispatch.model, GridModel::Ac);
        QCOMPARE(tone(), "normal");
        QCOMPARE(count(scene().voltagePu), 2);
        QVERIFY(user->pageKeys().contains("Dispatch/chart/voltage_profile"));
        user->choose("contingency", 1);
        VERIFY_NEAR(loadingLeft(), 1, 2e-3);

        scaleLoads("50");
        QVERIFY(!user->find<QAbstractButton>("checkSecurity").isEnabled());
        user->click("run");
        VERIFY_NEAR(lastRun().network->buses[1].loadMw, 90, 1e-9);
        user->click("undo");
        user->click("undo");
        user->click("run");
        QVERIFY2(user->text("error").contains("since been undone"), qPrintable(user->text("error")));
        user->begin("clear", &user->find<QWidget>("state"));
        user->click("run");
        VERIFY_NEAR(lastRun().network->buses[1].loadMw, 150, 1e-9);
    }

    void aScheduleHandsOnTheHourThatIsShown() {
        openTwoTowns();
        user->chooseStudy("Schedule");
        user->chooseFile("profiles", user->write("day.csv", "time,bus:2\n00:00,80\n01:00,95\n02:00,130\n"));
        user->click("run");
        QVERIFY(!user->find<QAbstractButton>("checkSecurity").isEnabled());
        for (const auto& [period, load, level] : {std::tuple(1, 80, "normal"), std::tuple(3, 130, "alarm")}) {
            user->chooseStudy("Schedule");
            user->find<QSlider>("period").setValue(period);
            user->click("checkSecurity");
            VERIFY_NEAR(lastRun().network->buses[1].loadMw, load, 1e-6);
            QCOMPARE(tone(), level);
        }
    }

    void aStoredWhatIfKeepsTheFileAndReopensWithItsEdits() {
        openTwoTowns();
        scaleLoads("120");
        user->click("run");
        QCOMPARE(lastRun().request.require(Role::Case).bytes, kTwoTowns);
        const QString verdict = user->text("verdict");
        user->restart();
        user->click("showHistory");
        user->clickRow(user->find<TableView>("historyTable"), 0);
        user->click("reopen");
        QCOMPARE(user->text("verdict"), verdict);
        QVERIFY(user->text("edits").contains("120"));
        user->click("undo");
        QCOMPARE(scene().network->buses[1].loadMw, 150.0);
    }

    void aButtonGoesOnWithoutDeadBuses() {
        Network network = readCase({"towns.m", kTwoTowns});
        network.buses.push_back(network.buses[1]);
        network.buses[2].number = 3;
        network.buses[2].type = BusType::Load;
        network.buses[2].loadMw = 13;
        user->open(user->write("dead.m", writeMatpower(network)));
        user->chooseDcDispatch();
        user->click("run");
        QCOMPARE(lastRun().summary().status, Status::Infeasible);
        user->click("goOnWithoutDeadBuses");
        VERIFY_NEAR(lastRun().objective(), 2500, 0.01);
        QCOMPARE(tone(), "alarm");
        QVERIFY(user->text("verdict").contains("13"));
    }

    void theBannerTheHistoryAndTheReportShowOneVerdict() {
        openTwoTowns();
        scaleLoads("80");
        user->chooseFile(
            "contingencies",
            user->write("list.csv", "name,kind,bus,to_bus,circuit\nEast circuit,branch,1,2,1\nGhost,branch,1,9,1\n"));
        user->click("run");
        const QString verdict = user->text("verdict");
        QCOMPARE(tone(), "notice");
        QVERIFY(user->summary().contains("Not checked") && user->summary().contains("Ghost"));
        user->click("exportReport");
        user->giveFile(user->path("report.html"));
        const QString page = QString::fromStdString(readFile(user->path("report.html").toStdString()).bytes);
        const QString head = page.left(page.indexOf("<figure"));
        for (const QString& words : {verdict.toHtmlEscaped(), QString("verdict notice"), QString("What-if changes"),
                                     QString("80%"), QString("East circuit")}) {
            QVERIFY2(head.contains(words), qPrintable(words));
        }
        user->chooseStudy("AC flow");
        user->click("run");
        user->click("showHistory");
        auto& history = user->find<TableView>("historyTable");
        QCOMPARE(cellText(history, 1, "Verdict"), "Incomplete");
        user->clickRow(history, 1);
        QCOMPARE(user->text("historyVerdict"), verdict);
        for (int column = 0; column < history.model()->columnCount(); ++column) {
            for (int row = 0; row < 2; ++row) {
                QVERIFY(history.columnWidth(column) >=
                        history.sizeHintForIndex(history.model()->index(row, column)).width());
            }
        }
    }

    void aLongRunShowsItsCountAndCanBeStopped() {
        Network network = latticeGrid(80, 80);
        for (int bus = 0; bus < count(network.buses); bus += 3) {
            network.buses[bus].type = bus == 0 ? BusType::Reference : BusType::Voltage;
            network.generators.push_back({.bus = bus, .pMw = 30, .pMax = 60, .qMin = -50, .qMax = 50});
        }
        user->open(user->write("lattice.m", writeMatpower(network)));
        user->begin("run");
        user->waitUntil(
            [this] { return user->text("progress").contains(QRegularExpression("^[0-9,]+ of .* contingencies")); });
        QVERIFY(user->find<QProgressBar>().maximum() > 1000);
        user->click("stop");
        const Run run = lastRun();
        const auto& result = std::get<SecurityResult>(run.result);
        QVERIFY(count(result.contingencies) < result.contingenciesListed);
        QVERIFY(tone() != "normal");
    }
};

QTEST_MAIN(SecurityPageTest)
#include "security_page_test.moc"
