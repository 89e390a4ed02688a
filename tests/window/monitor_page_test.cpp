#include <QApplication>
#include <QComboBox>
#include <QDialog>
#include <QSlider>
#include <QTest>

#include "core/formats/files.h"
#include "tests/study/samples.h"
#include "tests/window/driver.h"
#include "ui/plots/chart_view.h"

using namespace gridsplit;
using namespace gridsplit::ui;

namespace {

/// Ten scans five minutes apart, at a load where the grid is secure, with a line out in the fifth to the seventh.
void watchATrip(const Driver& user, const QString& keptScans = {}) {
    user.open("example:demo");
    user.click("showMonitor");
    user.chooseFile("events", user.write("events.csv",
                                         "event,first_scan,last_scan,bus,to_bus,circuit,size\n"
                                         "scale,1,10,,,,0.7\ntrip,5,7,103,201,1\n"));
    user.type("interval", "");
    user.type("keepScans", keptScans);
    user.click("startMonitor");
}

void goTo(const Driver& user, int scan) {
    user.find<QSlider>("timeLine").setValue(scan);
    user.settle();
}

}  // namespace

class MonitorPageTest : public QObject {
    Q_OBJECT

private slots:
    void theCardPlaysADayAndLeavingItAsksFirst() {
        const Driver user;
        user.begin("try:monitor");
        user.waitUntil([&] { return user.text("scanVerdict").contains("Secure in AC"); });
        VERIFY_MENTIONS(user.text("monitorStatus"), "simulated");
        QVERIFY(!user.map().scene().loading.empty());
        QVERIFY(!user.window().close());
        user.find<QDialog>().reject();
        user.click("stopMonitor");
        VERIFY_MENTIONS(user.text("scanVerdict"), "Not watching");
        QCOMPARE(user.store().list().at(0).study, StudyKind::Monitor);
    }

    void anEarlierScanLeadsToASecureDispatch() {
        const Driver user;
        watchATrip(user);
        VERIFY_MENTIONS(user.text("scanVerdict"), "00:45");
        QVERIFY_THROWS_EXCEPTION(std::runtime_error, user.find<QWidget>("dispatchFromScan"));
        goTo(user, 6);
        VERIFY_MENTIONS(user.text("scanVerdict"), "00:25");
        QCOMPARE(std::ranges::count(user.map().scene().network->branches, false, &Branch::inService), 1);
        user.click("dispatchFromScan");
        VERIFY_MENTIONS(user.text("verdict"), "Secure");
        QCOMPARE(std::ranges::count(user.map().scene().network->branches, false, &Branch::inService), 1);
    }

    void aTrendFollowsTheSelection() {
        const Driver user;
        watchATrip(user);
        auto& alarms = user.find<TableView>("alarms");
        int row = 0;
        while (cellText(alarms, row, "Kind") != "Topology") {
            ++row;
        }
        user.clickRow(alarms, row);
        VERIFY_MENTIONS(user.find<QComboBox>("trended").currentText(), "Flow on Ravensmoor");
        const std::vector<double> flows = user.find<ChartView>("trend").chart().series.at(0).values;
        QCOMPARE(flows.size(), 10);
        QVERIFY(std::abs(flows[3]) > 100 && flows[4] == 0 && flows[6] == 0 && std::abs(flows[7]) > 100);
        user.click("goToAlarm");
        VERIFY_MENTIONS(user.text("scanVerdict"), "00:20");
    }

    void anAcknowledgementIsStoredAndReported() {
        Driver user;
        watchATrip(user);
        user.type("acknowledgementNote", "<b>Crew</b>");
        user.click("acknowledgeAll");
        QCOMPARE(user.text("alarmCount"), "Alarms");
        user.restart();
        user.click("showHistory");
        user.clickRow(user.find<TableView>("historyTable"), 0);
        user.click("reopen");
        QCOMPARE(cellText(user.find<TableView>("alarms"), 0, "Acknowledged"), "<b>Crew</b>");
        VERIFY_MENTIONS(user.text("scanVerdict"), "00:45");
        user.click("shiftReport");
        user.type("shiftFrom", "00:15");
        user.click("submit");
        user.giveFile(user.path("shift.html"));
        const QString report = readFile(user.path("shift.html").toStdString()).bytes.c_str();
        VERIFY_MENTIONS(report, "of 7 scans");
        VERIFY_MENTIONS(report, "&lt;b&gt;Crew");
    }

    void anAlarmOlderThanTheKeptScansCanBeAcknowledged() {
        const Driver user;
        watchATrip(user, "2");
        VERIFY_MENTIONS(user.text("alarmCount"), "not acknowledged");
        user.click("acknowledgeAll");
        QCOMPARE(user.text("alarmCount"), "Alarms");
    }

    void aFeedThatCannotBeOpenedIsAnError() {
        const Driver user;
        user.open("example:ieee14");
        user.click("showMonitor");
        user.click("startMonitor");
        VERIFY_MENTIONS(user.text("error"), "needs a feed");
        user.type("feed", user.path("nowhere.csv"));
        user.click("startMonitor");
        VERIFY_MENTIONS(user.text("error"), "nowhere.csv");
        QVERIFY(user.store().list().empty());
    }
};

QTEST_MAIN(MonitorPageTest)
#include "monitor_page_test.moc"
