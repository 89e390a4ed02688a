// take_screenshots FOLDER        writes the pictures of the docs.
// take_screenshots FOLDER CASE   writes every screen of a case in both themes, to look through after a change.

#include <QApplication>
#include <QDialog>
#include <QDir>
#include <QSlider>
#include <QTest>
#include <cstdio>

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
    user.click("try:dispatch");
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
    take("history");
    user.click("showHistory");
    user.click("showStart");
    user.click("example:counter-example");
    take("comparison");
}

void everyScreen(const QDir& folder, const QString& address) {
    const Driver user;
    const auto take = [&](const QString& name) {
        for (const char* theme : {"-light", "-dark"}) {
            save(user.window(), folder.filePath(name + theme));
            user.press(kOtherTheme);
        }
    };
    const auto takeResult = [&](const QString& study) {
        take(study);
        for (QString key : user.pageKeys().filter(study + '/')) {
            user.openPage(key);
            save(user.find<QWidget>("results"), folder.filePath(key.replace('/', '-')));
        }
    };
    take("Start");
    user.open(address);
    takeResult("Case");
    user.click("run");
    takeResult("Dispatch");
    user.choose("contingency", 1);
    user.click("advanced");
    take("Contingency");
    user.click("advanced");
    user.press(Qt::Key_F7);
    save(user.find<QDialog>(), folder.filePath("Simulate"));
    user.click("submit");
    user.waitUntil(
        [&] { return user.window().findChild<QDialog*>() == nullptr || !user.text("dialogError").isEmpty(); });
    if (!user.text("dialogError").isEmpty()) {
        user.find<QDialog>().reject();
    }
    user.settle();
    takeResult("Estimate");
    for (const char* study : {"Schedule", "AC flow"}) {
        user.chooseStudy(study);
        user.click("run");
        takeResult(study);
    }
    user.click("showHistory");
    take("History");
    user.click("showHistory");
    user.chooseStudy("Dispatch");
    user.click("showComparison");
    user.type("secondsEach", "0.5");
    user.click("compare");
    take("Comparison");
    user.press(Qt::Key_F1);
    save(user.find<QDialog>(), folder.filePath("Help"));
}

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
        } else {
            everyScreen(arguments[1], arguments[2]);
        }
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
    return 0;
}
