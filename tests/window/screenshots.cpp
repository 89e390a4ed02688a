// take_screenshots FOLDER        writes the pictures of the docs.
// take_screenshots FOLDER CASE   writes every screen of a case in both themes, to look through after a change.

#include <QAction>
#include <QApplication>
#include <QDialog>
#include <QDir>
#include <QSlider>
#include <QTest>
#include <cstdio>

#include "cases/bundled.h"
#include "core/estimation/simulate.h"
#include "core/formats/case.h"
#include "tests/window/driver.h"

using namespace gridsplit;
using namespace gridsplit::ui;

namespace {

constexpr QKeyCombination kOtherTheme = Qt::CTRL | Qt::SHIFT | Qt::Key_D;

void save(QWidget& widget, const QString& path) {
    QTest::qWait(150);
    if (!widget.grab().save(path + ".png")) {
        throw std::runtime_error("Cannot write " + path.toStdString());
    }
}

void picturesOfTheDocs(const QDir& folder) {
    const Driver user;
    const auto take = [&](const char* name) { save(user.window(), folder.filePath(name)); };
    take("start");
    user.click("try:security");
    user.clickRow(user.openTable("Security/table/contingencies"), 0);
    user.map().select({});
    take("security");
    user.click("findDispatch");
    take("dispatch");
    user.choose("security", 2);
    user.click("run");
    user.choose("contingency", 1);
    user.click("beforeRedispatch");
    take("contingency");
    user.chooseStudy("Estimate");
    user.click("run");
    take("estimate");
    user.press(kOtherTheme);
    user.chooseStudy("Schedule");
    user.click("run");
    auto& slider = user.find<QSlider>("period");
    slider.setValue(slider.maximum() * 4 / 5);
    user.settle();
    take("schedule");
    user.press(kOtherTheme);
    user.click("showHistory");
    user.clickRow(user.find<TableView>("historyTable"), 4);
    take("history");
    user.click("showHistory");
    user.click("showStart");
    user.click("example:counter-example");
    take("comparison");
}

void picturesOfTheLevers(const QDir& folder) {
    const Driver user;
    const auto take = [&](const char* name) { save(user.window(), folder.filePath(name)); };
    user.open("example:demo");
    user.click("showMonitor");
    user.type("interval", "");
    user.click("startMonitor");
    user.find<QSlider>("timeLine").setValue(115);
    user.settle();
    take("monitor");

    user.click("showNetwork");
    user.click("run");
    user.clickRow(user.openTable("Security/table/contingencies"), 0);
    const Subject overloaded = user.map().scene().marks.at(0).subject;
    user.choose("contingency", 0);
    user.clickOnMap(overloaded);
    user.trigger("findRelief");
    save(user.find<QDialog>(), folder.filePath("relief"));
    user.find<QDialog>().close();

    user.trigger("planOutage");
    user.choose("outageFrom", 8);
    user.choose("outageUntil", 15);
    user.click("submit");
    user.find<QSlider>("period").setValue(13);
    user.map().select({});
    user.settle();
    take("planned-outage");

    user.chooseStudy("Dispatch");
    user.click("run");
    user.trigger("limitExport");
    user.type("mw", "1100");
    user.click("submit");
    user.click("showHistory");
    user.clickRow(user.find<TableView>("historyTable"), 0);
    user.clickRow(user.find<TableView>("historyTable"), 1, Qt::ControlModifier);
    user.click("compareRuns");
    take("change");
}

/// A scan with no meter within three branches of the last bus.
std::string scanWithBlindBuses(const QString& address) {
    const Network network = readCase(openInput(address.toStdString()));
    std::vector<bool> isNear(network.buses.size(), false);
    isNear.back() = true;
    for (int step = 0; step < 3; ++step) {
        const std::vector<bool> wasNear = isNear;
        for (const Branch& branch : network.branches) {
            if (wasNear[branch.from] || wasNear[branch.to]) {
                isNear[branch.from] = isNear[branch.to] = true;
            }
        }
    }
    Scan scan = simulate(network, {.badShare = 0.003}).scan;
    std::erase_if(scan.readings, [&](const Reading& reading) { return isNear[reading.bus]; });
    return writeScan(scan, network);
}

/// Every screen of one case.
class Tour {
public:
    Tour(const QDir& folder, const QString& address) : folder_(folder), address_(address.toStdString()) {
        take("Start");
        user_.open(address);
        takeResult("Case");
        security();
        dispatch();
        estimate(address);
        scheduleAndPowerFlow();
        comparisonAndHistory();
        whatIf();
        midRun();
        user_.press(Qt::Key_F1);
        take("Help", &user_.find<QDialog>());
    }

private:
    void take(const QString& name, QWidget* part = nullptr) const {
        for (const char* theme : {"-light", "-dark"}) {
            save(part != nullptr ? *part : user_.window(), folder_.filePath(name + theme));
            user_.window().findChild<QAction*>("darkTheme")->trigger();
        }
    }

    void takeResult(const QString& study, const QString& variant = {}) const {
        take(study + variant);
        for (const QString& key : user_.pageKeys().filter(study + '/')) {
            user_.openPage(key);
            take(study + variant + '.' + key.section('/', 1).replace('/', '-'), &user_.find<QWidget>("results"));
        }
    }

    void security() const {
        user_.click("run");
        takeResult("Security");
        user_.clickRow(user_.openTable("Security/table/contingencies"), 0);
        take("SecurityContingency");
        user_.click("findDispatch");
        takeResult("Dispatch", "Ac");
    }

    void dispatch() const {
        user_.chooseDcDispatch();
        user_.click("run");
        takeResult("Dispatch");
        user_.choose("security", 2);
        user_.click("run");
        user_.choose("contingency", 1);
        user_.click("advanced");
        take("Contingency");
        user_.click("advanced");
        user_.choose("contingency", 0);
        user_.click("checkAc");
        takeResult("Dispatch", "InAc");
    }

    void estimate(const QString& address) const {
        user_.press(Qt::Key_F7);
        take("Simulate", &user_.find<QDialog>());
        user_.click("submit");
        user_.waitUntil([&] { return user_.window().findChild<QDialog*>() == nullptr; });
        user_.settle();
        takeResult("Estimate");
        user_.chooseFile("measurements", user_.write("thin.csv", scanWithBlindBuses(address)));
        user_.click("run");
        user_.openPage("Estimate/table/unobservable");
        take("Unobservable");
    }

    void scheduleAndPowerFlow() const {
        user_.chooseStudy("Schedule");
        if (findExample(address_) == nullptr) {
            user_.click("run");
            take("Error");
            user_.click("typicalDay");
        }
        user_.click("run");
        takeResult("Schedule");
        user_.find<QSlider>("period").setValue(20);
        user_.settle();
        user_.map().setLayer(MapLayer::Price);
        take("Period");
        user_.chooseStudy("AC flow");
        user_.click("run");
        takeResult("AC flow");
    }

    void comparisonAndHistory() const {
        user_.click("showHistory");
        take("History");
        user_.click("showHistory");
        user_.chooseStudy("Dispatch");
        user_.choose("security", 1);
        user_.click("showComparison");
        user_.type("secondsEach", "1");
        user_.click("compare");
        take("Comparison");
        user_.click("showNetwork");
    }

    void whatIf() const {
        user_.clickRow(user_.openTable("Dispatch/table/flows"), 0);
        user_.map().goToBus(user_.map().scene().network->branches[user_.map().selection()[0].index].from);
        user_.clickRow(user_.openTable("Dispatch/table/flows"), 0);
        user_.press(Qt::CTRL | Qt::Key_T);
        take("WhatIf");
        user_.press(Qt::CTRL | Qt::Key_Z);
    }

    void midRun() const {
        user_.choose("method", 5);
        user_.click("advanced");
        user_.type("rho", "1e-9");
        user_.type("iterations", "900000000");
        user_.begin("run");
        QTest::qWait(500);
        take("Running");
        user_.press(Qt::SHIFT | Qt::Key_F5);
        take("Stopped");
    }

    QDir folder_;
    std::string address_;
    Driver user_;
};

}  // namespace

int main(int argc, char** argv) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    const QStringList arguments = QApplication::arguments();
    if (arguments.size() < 2 || !QDir().mkpath(arguments[1])) {
        std::fputs("usage: take_screenshots FOLDER [CASE]\n", stderr);
        return 2;
    }
    try {
        if (arguments.size() == 2) {
            picturesOfTheDocs(arguments[1]);
            picturesOfTheLevers(arguments[1]);
        } else {
            const Tour tour(arguments[1], arguments[2]);
        }
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
    return 0;
}
