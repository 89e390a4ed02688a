#include "tests/cli/shell.h"
#include "tests/support/near.h"

class WatchingTest : public QObject {
    Q_OBJECT

private slots:
    void aKillLosesNoScanThatWasPrinted() {
        const Shell shell;
        const auto monitor = shell.start("monitor example:demo --interval 0.05 --no-security --json-lines");
        QByteArray printed;
        while (printed.count('\n') < 3 && monitor->waitForReadyRead(300'000)) {
            printed += monitor->readAllStandardOutput();
        }
        monitor->kill();
        printed += Shell::finish(*monitor).output.toUtf8();
        QVERIFY(printed.count('\n') >= 3);
        QVERIFY(shell.run("runs show 1 --json").object()["scans"].toArray().size() >= printed.count('\n'));
    }

    /// The load of 100 MW grows by 20 in the third scan.
    void aWrittenStreamIsWatchedAndAScanHandedOn() {
        const Shell shell;
        shell.write("events.csv", "event,first_scan,last_scan,bus,size\nload_step,3,4,2,20\n");
        QCOMPARE(shell.run("simulate two-buses.m --events events.csv --out day.csv --step 60").code, 0);
        const QJsonArray scans = shell.run("monitor two-buses.m --feed day.csv --json").object()["scans"].toArray();
        QCOMPARE(scans.size(), 4);
        VERIFY_MENTIONS(scans[3].toObject()["time"].toString(), "00:03");
        // The meters see what bus 2 takes from the lines, and the dear unit there has taken up 3 tenths of the step.
        const QJsonArray units = shell.run("powerflow two-buses.m --state 1:4 --json").object()["generators"].toArray();
        VERIFY_NEAR(units[0].toObject()["p_mw"].toDouble(), 70 + 0.7 * 20, 3);
        VERIFY_MENTIONS(shell.run("powerflow two-buses.m --state 1:9").errors, "from 1 to 4");
        QCOMPARE(shell.run("runs acknowledge 1 --alarms 99").code, 2);
    }

    /// Two equal lines share a transfer, and each takes over the other's flow.
    void factorsAndReliefOfTwoLines() {
        const Shell shell;
        const QJsonObject factors = shell.run("factors two-buses.m --branch 1,2,2 --json").object();
        VERIFY_NEAR(factors["buses"][1]["ptdf"].toDouble(), -0.5, 1e-9);
        VERIFY_NEAR(factors["branches"][0]["lodf"].toDouble(), 1, 1e-9);
        const QJsonObject relief = shell.run("relief two-buses.m --branch 2 --after 1 --model dc --json").object();
        VERIFY_NEAR(relief["pairs"][0]["cost"].toDouble(), 10 * (30 - 10), 2);
        QCOMPARE(shell.run("relief two-buses.m --branch 1,7").code, 2);
    }
};

QTEST_GUILESS_MAIN(WatchingTest)
#include "watching_test.moc"
