#include <QAbstractButton>
#include <QDialog>
#include <QLineEdit>
#include <QSlider>
#include <QTest>

#include "tests/support/near.h"
#include "tests/window/driver.h"
#include "tests/window/two_towns.h"
#include "ui/plots/chart_view.h"
#include "ui/plots/convergence_plot.h"

using namespace gridsplit;
using namespace gridsplit::test;
using namespace gridsplit::ui;
using Kind = Subject::Kind;

class StudiesTest : public QObject {
    Q_OBJECT

    std::unique_ptr<Driver> user;

    void openTwoTowns() {
        user->open(user->write("towns.m", kTwoTowns));
        user->chooseDcDispatch();
    }

    /// A run that ends only when it is stopped.
    void beginEndlessRun() {
        user->open("example:ieee118");
        user->chooseDcDispatch();
        user->choose("method", 5);
        user->click("advanced");
        user->type("rho", "1e-9");
        user->type("iterations", "2000000000");
        user->begin("run");
        user->waitUntil([this] { return user->text("progress").startsWith("Iteration"); });
    }

    void submitSimulation() {
        user->begin("submit");
        user->waitUntil([this] { return user->window().findChild<QDialog*>() == nullptr; });
        user->settle();
    }

private slots:
    void init() { user = std::make_unique<Driver>(); }
    void cleanup() { user.reset(); }

    void oneClickFromTheStartGivesEachStudy() {
        for (const QString study : {"dispatch", "estimate", "schedule"}) {
            user->click("showStart");
            user->click("try:" + study);
            QCOMPARE(user->text("error"), "");
            const Run stored = user->store().load(user->store().list().front().id);
            QCOMPARE(studyName(stored.request.study), study.toStdString());
            QCOMPARE(stored.summary().status, Status::Solved);
            QCOMPARE(user->text("verdict").toStdString(), findingsOf(stored).verdict);
            QVERIFY(!static_cast<ConvergencePlot&>(user->find<QWidget>("residuals")).curves().isEmpty());
            QCOMPARE(count(user->map().scene().positions), count(stored.network->buses));
        }
    }

    void eachKindOfSecurityCostsWhatTheHandCalculationSays() {
        openTwoTowns();
        const std::pair<int, const char*> costs[] = {{0, "1,500"}, {1, "2,500"}, {2, "2,100"}};
        for (const auto& [security, cost] : costs) {
            user->choose("security", security);
            user->press(Qt::Key_F5);
            QVERIFY2(user->summary().contains(cost), qPrintable(user->summary()));
        }
        QCOMPARE(static_cast<ConvergencePlot&>(user->find<QWidget>("residuals")).curves().mid(0, 2),
                 (QStringList{"Primal", "Dual"}));
        user->click("objectiveChoice");
        QCOMPARE(static_cast<ConvergencePlot&>(user->find<QWidget>("objective")).curves(),
                 (QStringList{"Objective", "Lower bound"}));
    }

    void aContingencyShowsItsFlowsBeforeAndAfterRedispatch() {
        openTwoTowns();
        user->choose("security", 2);
        user->click("run");
        QVERIFY(std::abs(user->map().scene().flowMw[0] - 60) < 0.01);
        user->choose("contingency", 1);
        const int left = 1 - user->map().scene().outages.at(0).index;
        QVERIFY(std::abs(user->map().scene().flowMw[left] - 100) < 0.01);
        user->click("beforeRedispatch");
        QVERIFY(std::abs(user->map().scene().flowMw[left] - 120) < 0.01);
    }

    void chosenCostsAndContingenciesAreUsed() {
        openTwoTowns();
        user->chooseFile("costs", user->write("costs.csv", "gen,c2,c1,c0\n1,0,20,0\n2,0,30,0\n"));
        user->click("run");
        QVERIFY2(user->summary().contains("3,500"), qPrintable(user->summary()));  // 100 × 20 + 50 × 30
        user->chooseFile("contingencies", user->write("outages.csv", "name,kind,bus\nTown unit,generator,2\n"));
        user->click("run");
        QVERIFY2(user->summary().contains("3,000"), qPrintable(user->summary()));  // 150 × 20
    }

    void theAcCheckChangesTheVerdict() {
        user->open("example:demo");
        user->chooseDcDispatch();
        user->click("run");
        QVERIFY(user->text("verdict").contains("DC only"));
        user->click("checkAc");
        QVERIFY(!user->text("verdict").contains("DC only"));
        QVERIFY(user->text("verdict").contains("AC"));
        QVERIFY(user->store().load(2).acCheck.has_value());
        QVERIFY(!user->find<QAbstractButton>("checkAc").isEnabled());
    }

    void anAttackOnTheSelectedBusIsFound() {
        user->open("example:ieee14");
        user->chooseStudy("Estimate");
        user->click("run");
        QVERIFY(user->text("error").contains("needs a scan"));
        user->clickOnMap({Kind::Bus, 3});
        user->click("simulate");
        QCOMPARE(user->find<QLineEdit>("attack").text(), "4");
        user->type("pmu", "200");
        user->click("submit");
        QVERIFY(user->text("dialogError").contains("0 to 100"));
        user->type("pmu", "0");
        submitSimulation();
        const auto result = std::get<EstimateResult>(user->store().load(1).result);
        QVERIFY(result.score && result.score->hits > 0);
        QVERIFY2(user->summary().contains("truth", Qt::CaseInsensitive), qPrintable(user->summary()));
        QVERIFY(std::ranges::count(user->map().scene().marks, Subject{Kind::Bus, 3}, &Mark::subject) > 0);
        user->openPage("Estimate/chart/voltage_profile");
        const Chart& profile = static_cast<ChartView&>(user->find<QWidget>("chart")).chart();
        QCOMPARE(profile.series.at(2).values.at(3), result.buses[3].vm);
    }

    void aFalseReadingCanBeSwitchedOff() {
        user->click("try:estimate");
        auto& table = user->find<TableView>("table");
        const Subject worst = table.rows().table().rows.at(0).subject;
        QVERIFY(std::get<EstimateResult>(user->store().load(1).result).readings.at(worst.index).flagged);
        user->clickRow(table, 0);
        user->press(Qt::CTRL | Qt::Key_D);
        QVERIFY(!std::get<EstimateResult>(user->store().load(2).result).readings.at(worst.index).used);
        QVERIFY(table.rows().table().rows.at(0).subject != worst);
        user->click("switchReadingsOn");
        user->click("run");
        QVERIFY(table.rows().table().rows.at(0).subject == worst);
    }

    void theTimeSliderAndTheChartDriveTheMap() {
        openTwoTowns();
        user->chooseStudy("Schedule");
        user->chooseFile("profiles", user->write("day.csv", "time,bus:2\n00:00,100\n01:00,120\n02:00,140\n"));
        user->click("run");
        QVERIFY2(user->summary().contains("4,800"), qPrintable(user->summary()));  // 300 MWh × 10 + 60 × 30
        user->choose("scheduleSecurity", 0);
        user->click("run");
        QVERIFY2(user->summary().contains("3,600"), qPrintable(user->summary()));  // 360 MWh × 10
        QTest::keyClick(&user->find<QSlider>("period"), Qt::Key_Right);
        user->settle();
        QVERIFY(std::abs(user->map().scene().flowMw[0] - 50) < 0.05);

        user->openPage("Schedule/chart/supply");
        auto& chart = static_cast<ChartView&>(user->find<QWidget>("chart"));
        QCOMPARE(chart.marked(), 0);
        QTest::mouseClick(chart.childAt(chart.pointOf(2)), Qt::LeftButton, {}, chart.pointOf(2));
        user->settle();
        QCOMPARE(user->text("time"), "02:00");
        QVERIFY(std::abs(user->map().scene().flowMw[0] - 70) < 0.05);
    }

    void aWhatIfStartsFromTheLastSchedule() {
        openTwoTowns();
        user->chooseStudy("Schedule");
        user->chooseFile("profiles", user->write("day.csv", "time,bus:2\n00:00,80\n01:00,120\n02:00,140\n"));
        user->click("run");
        user->clickRow(user->openTable("Case/table/branches"), 0);
        user->press(Qt::CTRL | Qt::Key_T);
        user->click("run");
        QVERIFY2(user->text("progress").endsWith("warm start"), qPrintable(user->text("progress")));
        // One line carries 80 + 100 + 100 MWh at 10 $/MWh, and the town makes the other 60 at 30.
        QVERIFY2(user->summary().contains("4,600"), qPrintable(user->summary()));
        const auto result = std::get<ScheduleResult>(user->store().load(2).result);
        QVERIFY(test::near(result.buses[1].lmp, {10, 30, 30}, 0.05));
        QVERIFY(!static_cast<ConvergencePlot&>(user->find<QWidget>("residuals")).curves().isEmpty());
    }

    void anyGridCanBePlannedForATypicalDay() {
        openTwoTowns();
        user->chooseStudy("Schedule");
        user->click("run");
        QVERIFY(user->text("error").startsWith("A schedule needs profiles"));
        user->click("typicalDay");
        user->click("run");
        // The town takes 150 MW, and the day runs from 70% of that at midnight to all of it at 19:00.
        TableView& periods = user->openTable("Schedule/table/periods");
        QCOMPARE(cellText(periods, 0, "Fixed load"), "105.0");
        QCOMPARE(cellText(periods, 19, "Fixed load"), "150.0");
    }

    void aVerdictIsMarkedWhileASettingDiffers() {
        openTwoTowns();
        user->click("run");
        const QString verdict = user->text("verdict");
        const auto isMarked = [this] { return user->text("verdict").startsWith("Out of date: a setting"); };
        user->click("unitOutages");
        QVERIFY(isMarked() && !user->find<QAbstractButton>("checkAc").isEnabled());
        user->click("unitOutages");
        QCOMPARE(user->text("verdict"), verdict);
        user->click("advanced");
        user->type("tolerance", "1e-");
        QVERIFY(isMarked());
        user->type("tolerance", "");
        QCOMPARE(user->text("verdict"), verdict);
        user->chooseFile("costs", user->write("costs.csv", "gen,c2,c1,c0\n1,0,20,0\n2,0,30,0\n"));
        QVERIFY(isMarked());
        user->click("run");
        user->chooseStudy("AC flow");
        user->chooseStudy("Dispatch");
        QVERIFY(!isMarked());
    }

    void eachStudyKeepsItsOwnResult() {
        user->click("try:dispatch");
        const QString verdict = user->text("verdict");
        user->chooseStudy("AC flow");
        QVERIFY(user->text("verdict").startsWith("No result yet"));
        user->click("run");
        QVERIFY(user->pageKeys().contains("AC flow/table/buses"));
        user->chooseStudy("Dispatch");
        QCOMPARE(user->text("verdict"), verdict);
    }

    void theCounterExampleShowsGaussSeidelDiverging() {
        user->click("example:counter-example");
        const auto& table = user->find<TableView>("table");
        QMap<QString, QString> status;
        for (int row = 0; row < table.rows().rowCount(); ++row) {
            status[cellText(table, row, "Run").section(',', 0, 0)] = cellText(table, row, "Status");
        }
        QCOMPARE(status["gauss-seidel"], "diverged");
        QCOMPARE(status["back-substitution"], "solved");
        QCOMPARE(status["two-block"], "refused");
        const QStringList curves = static_cast<ConvergencePlot&>(user->find<QWidget>("curves")).curves();
        QCOMPARE(curves.size(), status.size() - 1);
        QVERIFY(curves.contains("gauss-seidel (diverged)"));
    }

    void tickedMethodsRunWithEachRho() {
        openTwoTowns();
        user->click("showComparison");
        for (const MethodInfo& method : availableMethods()) {
            user->click(QString::fromUtf8(method.name));
        }
        user->click("compare");
        QCOMPARE(user->text("error"), "Tick at least one method.");
        user->click("auto");
        user->click("two-block");
        user->type("rhos", "0.1, 1");
        user->click("compare");
        QCOMPARE(user->text("error"), "");
        QVERIFY2(user->text("comparisonVerdict").startsWith("4 of 4 solved"),
                 qPrintable(user->text("comparisonVerdict")));
        QVERIFY(cellText(user->find<TableView>("table"), 3, "Run").endsWith("= 1"));
        QCOMPARE(count(user->store().list()), 4);
    }

    void stopEndsARunAndKeepsItAsStopped() {
        beginEndlessRun();
        QVERIFY(!static_cast<ConvergencePlot&>(user->find<QWidget>("residuals")).curves().isEmpty());
        user->click("stop");
        QVERIFY(user->text("verdict").startsWith("Not solved"));
        QCOMPARE(user->store().list().at(0).status, Status::Cancelled);
        QVERIFY(user->find<QAbstractButton>("run").isEnabled());
    }

    void closingDuringARunIsSafe() {
        beginEndlessRun();
        user->restart();
        QCOMPARE(user->store().list().at(0).status, Status::Cancelled);
    }

    void anotherCaseDropsTheRunOfTheOld() {
        beginEndlessRun();
        openTwoTowns();
        user->waitUntil([this] { return !user->store().list().empty(); });
        user->settle();
        QVERIFY(user->text("verdict").startsWith("No result yet"));
        QCOMPARE(count(user->map().scene().positions), 2);
    }

    void badSettingsAndFilesAreNamedInPlace() {
        openTwoTowns();
        user->click("advanced");
        user->type("tolerance", "0,5");
        user->click("run");
        QVERIFY(user->text("error").startsWith("Tolerance: “0,5” is not a number"));
        user->type("tolerance", "");
        user->chooseFile("costs", user->write("costs.csv", "gen,c2,c1,c0\n1,0,20,0\n2,0,dear,0\n"));
        user->click("run");
        QVERIFY2(user->text("error").contains(QRegularExpression("costs.csv.*3.*dear")),
                 qPrintable(user->text("error")));
        QVERIFY(user->store().list().empty());
    }
};

QTEST_MAIN(StudiesTest)
#include "studies_test.moc"
