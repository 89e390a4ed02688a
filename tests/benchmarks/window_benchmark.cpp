// Finds the longest stall of the window's event loop while it loads a case, runs studies and a monitor, and shows them.
// Usage: window_benchmark [CASE]. Exits with 1 if a stall exceeds the target.

#include <fmt/core.h>

#include <QApplication>
#include <QCheckBox>
#include <QElapsedTimer>
#include <QSlider>
#include <QTimer>

#include "tests/window/driver.h"

using namespace gridsplit;
using namespace gridsplit::ui;

namespace {

constexpr double kStallTargetMs = 100;

/// Does `act` from the event loop, and runs the loop until the window is idle and has drawn itself.
bool measure(const Driver& user, const char* step, const std::function<void()>& act) {
    constexpr int kIdleBeats = 50;
    QEventLoop loop;
    QElapsedTimer whole;
    QElapsedTimer sinceBeat;
    double longest = 0;
    int idle = 0;
    QTimer heart;
    heart.setTimerType(Qt::PreciseTimer);
    QObject::connect(&heart, &QTimer::timeout, &loop, [&] {
        longest = std::max(longest, static_cast<double>(sinceBeat.nsecsElapsed()) / 1e6);
        sinceBeat.start();
        idle = user.window().busy() ? 0 : idle + 1;
        if (idle == kIdleBeats) {
            loop.quit();
        }
    });
    whole.start();
    sinceBeat.start();
    heart.start(2);
    act();
    loop.exec();
    fmt::print("{:<24}{:>7.2f} s, longest stall {:>4.0f} ms\n", step, static_cast<double>(whole.elapsed()) / 1e3,
               longest);
    if (const QString error = user.text("error"); !error.isEmpty()) {
        throw std::runtime_error(error.toStdString());
    }
    return longest <= kStallTargetMs;
}

}  // namespace

int main(int argc, char** argv) try {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    const std::string address = QApplication::arguments().value(1, "example:pegase1354").toStdString();
    const Driver user;
    bool met = measure(user, "load and lay out", [&] { user.window().open(address); });
    met = measure(user, "security", [&] { user.begin("run"); }) && met;
    user.chooseDcDispatch();
    met = measure(user, "preventive dispatch", [&] { user.begin("run"); }) && met;
    met = measure(user, "show a contingency", [&] { user.choose("contingency", 1); }) && met;
    met = measure(user, "open the Monitor page", [&] { user.begin("showMonitor"); }) && met;
    user.chooseFile("events", user.write("events.csv", "event,first_scan,last_scan,size\nscale,1,300,1\n"));
    user.find<QCheckBox>("checkEachScan").setChecked(false);
    met = measure(user, "300 scans", [&] { user.begin("startMonitor"); }) && met;
    met = measure(user, "go back to a scan", [&] { user.find<QSlider>("timeLine").setValue(100); }) && met;
    met = measure(user, "trend of a bus", [&] { user.map().goToBus(0); }) && met;
    user.chooseFile("events", user.write("events.csv", "event,first_scan,last_scan,size\nscale,1,3,1\n"));
    user.find<QCheckBox>("checkEachScan").setChecked(true);
    met = measure(user, "3 scans with security", [&] { user.begin("startMonitor"); }) && met;
    return met ? 0 : 1;
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
}
