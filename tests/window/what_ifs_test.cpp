#include <QApplication>
#include <QDialog>
#include <QSlider>
#include <QTest>

#include "tests/study/samples.h"
#include "tests/support/near.h"
#include "tests/window/driver.h"

using namespace gridsplit;
using namespace gridsplit::test;
using namespace gridsplit::ui;

namespace {

constexpr Subject kCheapUnit{Subject::Kind::Generator, 0};
constexpr Subject kSecondLine{Subject::Kind::Branch, 1};

double lastCost(const Driver& user) {
    return user.store().list().front().objective;
}

void openTwoBuses(const Driver& user) {
    user.open("tests/study/two-buses.m");
    user.chooseDcDispatch();
}

}  // namespace

/// On two-buses.m, whose secure dispatch takes 60 MW at 10 $/MWh and 40 MW at 30.
class WhatIfsTest : public QObject {
    Q_OBJECT

private slots:
    void aDeratingIsSavedAndLoaded() {
        const Driver user;
        openTwoBuses(user);
        user.clickOnMap(kCheapUnit);
        user.trigger("derate");
        user.type("mw", "-1");
        user.click("submit");
        user.type("mw", "50");
        user.click("submit");
        user.trigger("saveWhatIfs");
        user.giveFile(user.path("noon.csv"));
        user.trigger("undo");
        user.trigger("loadWhatIfs");
        user.giveFile(user.write("bad.csv", "change,kind,bus,mw\nderate,generator,1,10\nderate,generator,9,10\n"));
        VERIFY_MENTIONS(user.text("error"), "bad.csv, line 3");
        VERIFY_MENTIONS(user.text("edits"), "Right-click");
        user.trigger("loadWhatIfs");
        user.giveFile(user.path("noon.csv"));
        user.click("run");
        VERIFY_NEAR(lastCost(user), 50 * 10 + 50 * 30, 1);
    }

    void anAreaIsScaledInPercent() {
        const Driver user;
        openTwoBuses(user);
        user.clickOnMap({Subject::Kind::Bus, 1});
        user.trigger("scaleArea");
        user.type("percent", "120");
        user.click("submit");
        user.click("run");
        VERIFY_NEAR(lastCost(user), 60 * 10 + 60 * 30, 1);
    }

    void anExportIsLimitedAndTheMapShowsWhatChanged() {
        const Driver user;
        openTwoBuses(user);
        user.click("run");
        user.trigger("limitExport");
        user.type("mw", "40");
        user.click("submit");
        VERIFY_NEAR(lastCost(user), 40 * 10 + 60 * 30, 1);
        VERIFY_MENTIONS(user.text("verdict"), "interface");
        user.type("margin", "50");
        VERIFY_MENTIONS(user.text("verdict"), "Out of date");

        user.click("showHistory");
        user.clickRow(user.find<TableView>("historyTable"), 0);
        user.clickRow(user.find<TableView>("historyTable"), 1, Qt::ControlModifier);
        user.click("compareRuns");
        QCOMPARE(user.map().layer(), MapLayer::Change);
        QVERIFY(near(user.map().scene().flowChangeMw, {-10, -10}, 0.05));
        QVERIFY(near(user.map().scene().redispatchMw, {-20, 20}, 0.05));
    }

    void anOutageIsPlannedAndItsHourChecked() {
        const Driver user;
        user.open("tests/study/two-buses.m");
        user.chooseStudy("Schedule");
        user.chooseFile("profiles", user.write("day.csv", "time,load_scale\n08:00,1\n09:00,1\n10:00,1\n"));
        user.clickOnMap(kCheapUnit);
        user.trigger("planOutage");
        user.choose("outageFrom", 1);
        user.choose("outageUntil", 1);
        user.type("outageLimit", "45");
        user.click("submit");
        VERIFY_NEAR(lastCost(user), 2 * 1800 + 45 * 10 + 55 * 30, 2);
        user.find<QSlider>("period").setValue(2);
        user.settle();
        user.click("checkSecurity");
        VERIFY_MENTIONS(user.text("verdict"), "in AC");
        VERIFY_NEAR(user.map().scene().generatorMw.at(0), 45, 0.1);
    }

    /// The intact grid is within its ratings, so the answer is for the outage that overloads the line.
    void anOverloadedLineHasItsRelief() {
        const Driver user;
        user.open("tests/study/two-buses.m");
        user.click("run");
        user.clickOnMap(kSecondLine);
        user.trigger("findRelief");
        VERIFY_MENTIONS(user.text("reliefVerdict"), "After the loss of");
        VERIFY_MENTIONS(user.text("reliefVerdict"), "move 10.");
    }
};

QTEST_MAIN(WhatIfsTest)
#include "what_ifs_test.moc"
