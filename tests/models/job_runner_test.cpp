#include "ui/session/job_runner.h"

#include <QElapsedTimer>
#include <QTest>
#include <atomic>

using namespace gridsplit;
using namespace gridsplit::ui;

namespace {

void waitForStop(const Job& job) {
    while (!job.stopToken().stop_requested()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

}  // namespace

class JobRunnerTest : public QObject {
    Q_OBJECT

private slots:
    void worksElsewhereAndDeliversHere() {
        std::thread::id worked;
        std::thread::id delivered;
        JobRunner runner;
        runner.start([&](Job&) {
            worked = std::this_thread::get_id();
            return [&] { delivered = std::this_thread::get_id(); };
        });
        QVERIFY(runner.busy());
        QTRY_VERIFY(!runner.busy());
        QVERIFY(worked != std::this_thread::get_id());
        QVERIFY(delivered == std::this_thread::get_id());
    }

    void aNewJobStopsTheOldOneAndDropsItsOutcome() {
        QStringList delivered;
        std::atomic<bool> oldEnded = false;
        JobRunner runner;
        runner.start([&](Job& job) {
            waitForStop(job);
            oldEnded = true;
            return [&] { delivered << "old"; };
        });
        runner.start([&](Job& job) {
            waitForStop(job);
            return [&] { delivered << "new"; };
        });
        QTRY_VERIFY(oldEnded);
        QTest::qWait(20);
        QVERIFY(runner.busy());
        runner.stop();
        QTRY_COMPARE(delivered, QStringList{"new"});
    }

    void progressComesWholeInOrderAndInFewBatches() {
        constexpr int kIterations = 20000;
        QList<int> seen;
        int batches = 0;
        QElapsedTimer clock;
        clock.start();
        JobRunner runner;
        connect(&runner, &JobRunner::progressed, this, [&](const std::vector<Tick>& ticks) {
            ++batches;
            for (const Tick& tick : ticks) {
                seen << tick.progress.iteration;
            }
        });
        runner.start([](Job& job) {
            for (int iteration = 0; iteration < kIterations; ++iteration) {
                job.report(0, {iteration});
            }
            return JobRunner::Delivery();
        });
        QTRY_VERIFY(!runner.busy());
        QCOMPARE(seen.size(), kIterations);
        QVERIFY(std::is_sorted(seen.begin(), seen.end()));
        QVERIFY(batches <= 1 + clock.elapsed() * 30 / 1000);
    }

    void anExceptionBecomesAFailure() {
        QString cause;
        JobRunner runner;
        connect(&runner, &JobRunner::failed, this, [&](const QString& text) { cause = text; });
        runner.start([](Job&) -> JobRunner::Delivery { throw std::runtime_error("no such bus"); });
        QTRY_COMPARE(cause, "no such bus");
        QVERIFY(!runner.busy());
    }

    void destructionStopsTheJobAndWaitsForIt() {
        bool ended = false;
        bool delivered = false;
        {
            JobRunner runner;
            runner.start([&](Job& job) {
                waitForStop(job);
                ended = true;
                return [&] { delivered = true; };
            });
        }
        QVERIFY(ended);
        QCoreApplication::processEvents();
        QVERIFY(!delivered);
    }
};

QTEST_GUILESS_MAIN(JobRunnerTest)
#include "job_runner_test.moc"
