#include <csignal>

#include "tests/cli/shell.h"
#include "tests/support/near.h"

using namespace gridsplit::test;

class CliTest : public QObject {
    Q_OBJECT

private slots:
    void dispatchesWithEachFlag_data() {
        QTest::addColumn<QString>("flags");
        QTest::addColumn<double>("cost");
        QTest::newRow("default") << "" << 1800.0;
        QTest::newRow("none") << "--security none --threads 1" << 1000.0;
        QTest::newRow("ramp") << "--security=corrective --ramp 0.15" << 1200.0;
        // 40 MW over the limit in each of two states is cheaper than the dear unit.
        QTest::newRow("penalty") << "--penalty 5" << 1400.0;
        QTest::newRow("costs") << "--costs costs.csv" << 60 * 20 + 40 * 50.0;
        QTest::newRow("contingencies") << "--contingencies unit.csv" << 1000.0;
        QTest::newRow("method") << "--method random-order --seed 5 --generator-outages --ac-check" << 1800.0;
    }

    void dispatchesWithEachFlag() {
        QFETCH(QString, flags);
        QFETCH(double, cost);
        const Shell shell;
        shell.write("costs.csv", "gen,c2,c1,c0\n1,0,20,0\n2,0,50,0\n");
        shell.write("unit.csv", "name,kind,bus\nHill unit,generator,1\n");
        const Outcome outcome = shell.run("dispatch two-buses.m --json --no-store " + flags);
        QVERIFY2(outcome.code == 0 && outcome.errors.isEmpty(), qPrintable(outcome.errors + outcome.output));
        QVERIFY2(near(outcome.objective(), cost, relative(1e-4)), qPrintable(outcome.output));
        QVERIFY(!outcome.object().contains("run_id") && !QFile::exists(shell.path("runs.db")));
    }

    void refusesBadUsage_data() {
        QTest::addColumn<QString>("message");
        QTest::newRow("--json") << "a command is needed";
        QTest::newRow("dispach two-buses.m") << "dispach";
        QTest::newRow("dispatch") << "gridsplit-cli dispatch --help";
        QTest::newRow("dispatch absent.m") << "absent.m";
        QTest::newRow("dispatch two-buses.m --beta 2") << "--beta";
        QTest::newRow("dispatch two-buses.m --rho -1") << "rho";
        QTest::newRow("dispatch two-buses.m --ramp much") << "--ramp: \"much\" is not a number";
        QTest::newRow("dispatch two-buses.m --start 9") << "there is no run 9";
        QTest::newRow("estimate two-buses.m") << "needs --measurements";
        QTest::newRow("estimate two-buses.m --measurements two-buses.m") << "two-buses.m";
        QTest::newRow("estimate example:demo --switch-off nobody") << "no reading has the id \"nobody\"";
        QTest::newRow("compare dispatch two-buses.m --methods auto,newton") << "newton";
        QTest::newRow("simulate two-buses.m --out two-buses.m") << "must name a .csv file";
        QTest::newRow("runs show last") << "\"last\" is not a run's id";
        QTest::newRow("report 1 --out report.pdf") << "there is no run 1";
    }

    void refusesBadUsage() {
        QFETCH(QString, message);
        const Outcome outcome = Shell().run(QTest::currentDataTag());
        QCOMPARE(outcome.code, 2);
        QCOMPARE(outcome.output, "");
        VERIFY_MENTIONS(outcome.errors, message);
    }

    void explainsItself() {
        const Shell shell;
        VERIFY_MENTIONS(shell.run("runs rerun --help").output, "--max-iterations");
        VERIFY_MENTIONS(shell.run("compare estimate --help").output, "--no-zero-injections");
        VERIFY_MENTIONS(shell.run("dispatch --version").output, QString::fromUtf8(gridsplit::programVersion()));
        QCOMPARE(shell.run("--json methods").list().size(), 8);
        for (const auto example : shell.run("examples --json").list()) {
            const QJsonObject entry = example.toObject();
            QCOMPARE(shell.run((entry["kind"] == "grid" ? "info " : "solve ") + entry["address"].toString()).code, 0);
        }
    }

    void summarisesEveryStudy() {
        const Shell shell;
        for (const QString study : {"dispatch", "estimate", "schedule", "powerflow"}) {
            const Outcome outcome = shell.run(study + " example:demo");
            QCOMPARE(outcome.code, 0);
            VERIFY_MENTIONS(outcome.output, "Status solved");
            QVERIFY(outcome.output.count('\n') < 70);
        }
    }

    void aWideTableGoesOnBelow() {
        const QStringList lines = Shell().run("schedule example:demo --no-store").output.split('\n');
        const QStringList headings = lines.filter("  Period  ");
        QCOMPARE(headings.size(), 2);
        QVERIFY(headings[0].size() <= 120 && headings[1].size() <= 120);
        VERIFY_MENTIONS(headings.value(0), "Fixed load");
        VERIFY_MENTIONS(headings.value(1), "Highest price");
    }

    void aScheduleStartsFromAStoredOneWhateverItsDevicesAreCalled() {
        const Shell shell;
        shell.write("devices.csv", "name,kind,bus,p_max_mw,energy_mwh\n\"a,\"\"energy\"\":[\",storage,226,60,240\n");
        const QString day = "schedule example:demo --devices devices.csv --json";
        const Outcome cold = shell.run(day);
        const Outcome warm = shell.run(day + " --start 1");
        QCOMPARE(warm.object()["started_from"].toInt(), 1);
        QVERIFY(warm.object()["iterations"].toInt() < cold.object()["iterations"].toInt());
        QVERIFY(std::abs(warm.objective() - cold.objective()) <= 1e-5 * cold.objective());
    }

    void aRunOutlivesItsFiles() {
        const Shell shell;
        const Outcome first = shell.run("dispatch two-buses.m --security corrective --json --title \"\x1b[2JPeak\"");
        QCOMPARE(shell.run("dispatch two-buses.m --start 1 --json").object()["started_from"], 1);
        QVERIFY(QFile::remove(shell.path("two-buses.m")));
        QCOMPARE(shell.run("runs show 1 --json").output, first.output);
        const Outcome again = shell.run("runs rerun 1 --json --threads 1");
        QCOMPARE(again.object()["generators"], first.object()["generators"]);
        QCOMPARE(again.object()["run_id"], 3);

        QCOMPARE(shell.run("runs annotate 1 --note Checked").code, 0);
        const QString shown = shell.run("runs show 1").output;
        QVERIFY(shown.contains("Peak") && shown.contains("Checked") && !shown.contains('\x1b'));
        VERIFY_MENTIONS(shell.run("compare runs 1 2").output, "400.00 $/h above");

        QCOMPARE(shell.run("runs delete 1 8").code, 2);
        QCOMPARE(shell.run("runs list --json").list().size(), 3);
        QCOMPARE(shell.run("runs delete 1 2").code, 0);
        QCOMPARE(shell.run("runs list --json").list().size(), 1);
    }

    void writesReportsWithNoDisplay() {
        const Shell shell;
        QCOMPARE(shell.run("compare dispatch two-buses.m --methods auto,two-block").code, 0);
        const Outcome outcome = shell.run("report 1 --out run.pdf --paper letter --json");
        QCOMPARE(outcome.object()["out"], "run.pdf");
        QVERIFY2(!outcome.errors.contains("XDG_RUNTIME_DIR"), qPrintable(outcome.errors));
        QVERIFY(shell.read("run.pdf").startsWith("%PDF"));
        QCOMPARE(shell.run("report 1 2 --out both.csv").code, 0);
        VERIFY_MENTIONS(shell.read("both.csv"), "two-block");
        QCOMPARE(shell.run("report 1 --out run.doc").code, 2);
    }

    void showsTheResultWhenTheStoreFails() {
        const Shell shell;
        const Outcome outcome = shell.run("dispatch two-buses.m --store two-buses.m --json");
        QVERIFY(outcome.code == 0 && near(outcome.objective(), 1800, relative(1e-4)) &&
                !outcome.object().contains("run_id"));
        VERIFY_MENTIONS(outcome.errors, "not saved: two-buses.m: this is not a Gridsplit store");
        VERIFY_MENTIONS(outcome.object()["warnings"].toArray().last().toString(), "not saved");
    }

    void comparesMethodsOnTheCounterExample() {
        const Shell shell;
        const Outcome outcome = shell.run("compare solve example:counter-example --rho 1 --json");
        QMap<QString, QString> statuses;
        for (const auto run : outcome.object()["runs"].toArray()) {
            statuses[run.toObject()["label"].toString().section(',', 0, 0)] = run.toObject()["status"].toString();
        }
        QCOMPARE(outcome.code, 0);
        QCOMPARE(statuses["two-block"], "refused");
        QCOMPARE(statuses["gauss-seidel"], "diverged");
        QCOMPARE(statuses["back-substitution"], "solved");
        QCOMPARE(shell.run("compare solve example:counter-example --method jacobian,gauss-seidel --rho 1").code, 1);
    }

    void findsASimulatedAttack() {
        const Shell shell;
        QCOMPARE(shell.run("convert example:ieee14 --out grid.m --json").object()["bus_count"], 14);
        QCOMPARE(shell.run("simulate grid.m --out scan.csv --attack 4 --seed 3 --pmu 0.2").code, 0);
        const QJsonObject result = shell.run("estimate grid.m --measurements scan.csv --areas 2 --json").object();
        QVERIFY(result["buses"][3]["flagged"].toBool());
        VERIFY_MENTIONS(shell.run("runs show 1").output, "scan.truth.json");
    }

    void aStateOutlivesTheRunThatItCameFrom() {
        const Shell shell;
        shell.write("day.csv", "time,load_scale\n00:00,1\n01:00,1.3\n");
        QCOMPARE(shell.run("schedule two-buses.m --profiles day.csv").code, 0);
        for (const char* state : {"1", "1:0", "1:3", "1:noon", "2:1"}) {
            QCOMPARE(shell.run(QString("powerflow two-buses.m --state ") + state).code, 2);
        }
        // In the second hour the two lines carry their 120 MW, so neither can be lost.
        QCOMPARE(shell.run("security two-buses.m --state 1:2 --json").object()["verdict"].toObject()["level"], "alarm");
        QCOMPARE(shell.run("runs delete 1").code, 0);
        const QJsonObject again = shell.run("runs rerun 2 --json").object();
        QVERIFY(near(again["generators"][0]["p_mw"].toDouble(), 120, 0.02));
        VERIFY_MENTIONS(shell.run("runs show 3").output, "run 1 (schedule), period 2");
    }

    void showsOneVerdictEverywhere() {
        const Shell shell;
        shell.write("unrated.m", shell.read("two-buses.m").replace("60\t60\t60", "0\t0\t0"));
        const QJsonObject verdict = shell.run("dispatch unrated.m --json").object()["verdict"].toObject();
        QCOMPARE(verdict["level"], "incomplete");
        QCOMPARE(shell.run("runs list --json").list()[0].toObject()["verdict"].toObject(), verdict);
        QCOMPARE(shell.run("runs show 1 --json").object()["verdict"].toObject(), verdict);
        VERIFY_MENTIONS(shell.run("runs show 1").output, verdict["text"].toString());
        VERIFY_MENTIONS(shell.run("runs list").output, "incomplete");
    }

    void namesCannotSteerTheTerminal() {
        const Shell shell;
        shell.write("names.m", shell.read("two-buses.m").replace("Hill", QString::fromUtf8("\x1b[2J\xc2\x9b\x7f")));
        const QString title = " --title " + QString::fromUtf8("\x1b]0;\xc2\x9b\x07");
        for (const QString& words : QStringList{"powerflow names.m" + title, "dispatch names.m --json", "info names.m",
                                                "runs list", "runs list --json", "runs show 1", "runs show 1 --json",
                                                "compare runs 1 2", "info \x1b[2J.m"}) {
            const Outcome outcome = shell.run(words);
            const QString all = outcome.output + outcome.errors;
            const auto steers = [](QChar sign) { return sign != '\n' && sign.category() == QChar::Other_Control; };
            QVERIFY2(!all.isEmpty() && std::ranges::none_of(all, steers), qPrintable(words));
        }
    }

    void answersAloneWhereAnotherLauncherSetsARank() {
        const Shell shell;
        for (const QString variable : {"PMI_RANK=1", "OMPI_COMM_WORLD_RANK=1"}) {
            QCOMPARE(shell.run("info absent.m", {"env", variable}).code, 2);
            QCOMPARE(shell.run("dispatch two-buses.m --json", {"env", variable}).status(), "solved");
        }
    }

    void aFullDiskLeavesTheOldFileAndFails() {
        const Shell shell;
        shell.write("grid.m", "old");
        const QStringList oneBlock{"sh", "-c", "ulimit -f 1; exec \"$@\" > output.txt", "-"};
        for (const char* words : {"convert example:demo --out grid.m", "simulate example:demo --out scan.csv",
                                  "powerflow example:demo --json --no-store"}) {
            const Outcome outcome = shell.run(words, oneBlock);
            QCOMPARE(outcome.code, 3);
            VERIFY_MENTIONS(outcome.errors, "be written");
        }
        QCOMPARE(shell.read("grid.m"), "old");
        QCOMPARE(QDir(shell.path(".")).entryList(QDir::Files | QDir::Hidden),
                 (QStringList{"grid.m", "output.txt", "two-buses.m"}));
        QCOMPARE(shell.run("convert two-buses.m --out absent/grid.m").code, 2);
    }

    void ctrlCCancelsCleanly() {
#ifdef Q_OS_UNIX
        const Shell shell;
        const auto process = shell.start(Shell::endlessStudy());
        QVERIFY(Shell::isIterating(*process));
        kill(static_cast<pid_t>(process->processId()), SIGINT);
        const Outcome outcome = Shell::finish(*process);
        QCOMPARE(outcome.code, 1);
        QCOMPARE(outcome.status(), "cancelled");
        QCOMPARE(shell.run("runs show 1 --json").status(), "cancelled");
#else
        QSKIP("Needs Unix signals");
#endif
    }
};

QTEST_GUILESS_MAIN(CliTest)
#include "cli_test.moc"
