#include <csignal>

#include "tests/cli/shell.h"
#include "tests/support/near.h"

using namespace gridsplit::test;

namespace {

/// Local ranks, kept to shared memory and loopback.
QStringList ranks(int count) {
    return QStringList{MPIRUN_PATH} + QProcess::splitCommand(
                                          "--oversubscribe --allow-run-as-root --mca pml ob1 --mca btl self,vader "
                                          "--mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 -n " +
                                          QString::number(count));
}

/// Each rank runs this shell command first, with its number in $RANK.
QStringList twoRanksAfter(const QString& command) {
    return ranks(2) + QStringList{"sh", "-c", "RANK=$OMPI_COMM_WORLD_RANK; " + command + R"( && exec "$0" "$@")"};
}

/// Gives each rank a folder with the case and only its own area's readings, as two control centres would have.
void splitScan(const Shell& shell) {
    shell.run("simulate two-buses.m --out scan.csv");
    const QStringList lines = shell.read("scan.csv").split('\n', Qt::SkipEmptyParts);
    for (const int area : {1, 2}) {
        QStringList own{lines.front()};
        std::copy_if(lines.begin(), lines.end(), std::back_inserter(own),
                     [&](const QString& line) { return line.section(',', 2, 2).toInt() == area; });
        const QString site = QString("site%1/").arg(area - 1);
        QDir().mkpath(shell.path(site));
        shell.write(site + QString("scan-%1.csv").arg(area), own.join('\n'));
        shell.write(site + "two-buses.m", shell.read("two-buses.m"));
    }
}

}  // namespace

class RanksTest : public QObject {
    Q_OBJECT

    static void checkRefusal(const Shell& shell, const Outcome& outcome, const QString& message) {
        QCOMPARE(outcome.code, 2);
        QCOMPARE(outcome.errors.count("gridsplit-cli: "), 1);
        VERIFY_MENTIONS(outcome.errors, message);
        QVERIFY(!QFile::exists(shell.path("runs.db")));
    }

private slots:
    void initTestCase() {
        if (QString(MPIRUN_PATH).isEmpty()) {
            QSKIP("Built without MPI");
        }
    }

    void agreesWithOneProcess_data() {
        QTest::addColumn<int>("count");
        QTest::newRow("dispatch example:demo --security corrective --ac-check") << 2;
        QTest::newRow("schedule example:demo") << 2;
        QTest::newRow("estimate example:demo") << 2;
        QTest::newRow("dispatch two-buses.m") << 4;
        QTest::newRow("estimate example:demo --areas 1") << 3;
    }

    void agreesWithOneProcess() {
        QFETCH(int, count);
        const Shell shell;
        const QString words = QTest::currentDataTag() + QString(" --json --threads 1");
        const Outcome many = shell.run(words, ranks(count));
        QVERIFY2(many.code == 0, qPrintable(many.errors));
        QVERIFY(!shell.run(words).object().contains("ranks"));
        const QJsonArray stored = shell.run("runs list --json").list();
        QCOMPARE(stored.size(), 2);
        QVERIFY(near(stored[1]["objective"].toDouble(-1), stored[0]["objective"].toDouble(-2), relative(1e-4)));
        const QJsonArray shares = many.object()["ranks"].toArray();
        QCOMPARE(shares.size(), count);
        QVERIFY(shares[1]["bytes_sent"].toDouble() > 0 && (count > 2 || shares[1]["blocks"].toInt() > 0));
    }

    void onlyTheFirstRankNeedsTheStore() {
        const Shell shell;
        shell.run("dispatch two-buses.m");
        const QStringList launcher = twoRanksAfter("if [ $RANK = 1 ]; then GRIDSPLIT_STORE=elsewhere.db; fi");
        QVERIFY(near(shell.run("runs rerun 1 --json", launcher).objective(), 1800, relative(1e-4)));
        QCOMPARE(shell.run("dispatch two-buses.m --start 1 --json", launcher).object()["started_from"], 1);
        QCOMPARE(shell.run("runs list --json", launcher).list().size(), 3);
    }

    void eachAreaKeepsItsOwnScan() {
        const Shell shell;
        splitScan(shell);
        const Outcome apart =
            shell.run("estimate two-buses.m --measurements scan-{area}.csv --json", twoRanksAfter("cd site$RANK"));
        QVERIFY2(apart.code == 0, qPrintable(apart.errors));
        const auto angle = [](const Outcome& outcome) {
            return outcome.object().value("buses")[1]["va_deg"].toDouble(99);
        };
        QVERIFY(near(angle(apart), angle(shell.run("estimate two-buses.m --measurements scan.csv --json")),
                     relative(1e-4)));
        QVERIFY(near(angle(apart), angle(shell.run("runs rerun 1 --json")), relative(1e-4)));
    }

    void badInputOnOneRankEndsAll() {
        const Shell shell;
        splitScan(shell);
        const auto run = [&] {
            return shell.run("estimate two-buses.m --measurements scan-{area}.csv", twoRanksAfter("cd site$RANK"));
        };
        shell.write("site1/scan-2.csv", "kind,bus,value\nvm,77,1\n");
        checkRefusal(shell, run(), "scan-2.csv, line 2");
        shell.write("site1/two-buses.m", shell.read("two-buses.m").replace("220", "400"));
        checkRefusal(shell, run(), "ranks 0 and 1 differ in their case file");
        QFile::remove(shell.path("site1/two-buses.m"));
        checkRefusal(shell, run(), "on rank 1: two-buses.m");
        checkRefusal(shell, shell.run("dispatch --no-such-flag", ranks(2)), "--help");
    }

    void aLimitEndsAllWithOneResult() {
        const Outcome outcome = Shell().run(Shell::endlessStudy().replace("limit 200", "limit 0.2"), ranks(2));
        QCOMPARE(outcome.code, 1);
        QCOMPARE(outcome.status(), "time_limit");
    }

    void aDeadRankEndsTheJob() {
#ifdef Q_OS_UNIX
        const Shell shell;
        const auto job = shell.start(Shell::endlessStudy(), twoRanksAfter("echo $$ > pid$RANK"));
        QVERIFY(Shell::isIterating(*job));
        const int victim = shell.read("pid1").toInt();
        QVERIFY(victim > 1 && kill(victim, SIGKILL) == 0);
        QVERIFY(Shell::finish(*job).code > 0);
        QVERIFY(!QFile::exists(shell.path("runs.db")));
#else
        QSKIP("Needs Unix signals");
#endif
    }
};

QTEST_GUILESS_MAIN(RanksTest)
#include "ranks_test.moc"
