#include <QTemporaryDir>

#include "core/feeds/open_feed.h"
#include "core/feeds/simulated_feed.h"
#include "tests/study/samples.h"

using namespace gridsplit;
using samples::errorOf;

namespace {

FeedScan nextOf(Feed& feed) {
    return feed.next({}).value_or(FeedScan{"the end"});
}

std::vector<double> valuesOf(const FeedScan& scan) {
    std::vector<double> values;
    std::ranges::transform(scan.scan.readings, std::back_inserter(values), &Reading::value);
    return values;
}

}  // namespace

class FileFeedsTest : public QObject {
    Q_OBJECT

    const std::shared_ptr<const Network> network_ = readNetwork(samples::of(StudyKind::Monitor));
    QTemporaryDir folder_;

    std::string write(const QString& name, const std::string& bytes) const {
        std::string path = folder_.filePath(name).toStdString();
        writeFile(path, bytes);
        return path;
    }

private slots:
    /// A large table is read as it is played, by other code than a small one.
    void aSimulatedStreamPlaysBackFromItsTable_data() {
        QTest::addColumn<int>("scans");
        QTest::newRow("small") << 3;
        QTest::newRow("large") << 2500;
    }

    void aSimulatedStreamPlaysBackFromItsTable() {
        QFETCH(int, scans);
        const auto simulated = simulatedFeed(network_, {}, {.scans = scans});
        std::vector<FeedScan> made;
        std::string table;
        while (const std::optional<FeedScan> scan = simulated->next({})) {
            table += tableRowsOf(*scan, *network_, made.empty());
            made.push_back(*scan);
        }
        QCOMPARE(count(made), scans);
        const auto feed = openFeed(write("stream.csv", table), nullptr, network_);
        for (const FeedScan& expected : made) {
            const FeedScan played = nextOf(*feed);
            QVERIFY(played.faults.empty() && played.time == expected.time);
            QCOMPARE(valuesOf(played), valuesOf(expected));
        }
        QCOMPARE(nextOf(*feed).time, "the end");
    }

    void aBadRowSpoilsItsScanAlone() {
        const auto feed =
            openFeed(write("rows.csv", "time,id,kind,bus,value\n1,a,vm,1,1.01\n2,a,vm,9,1.02\n3,a,vm,1,1.03\n"),
                     nullptr, network_);
        QVERIFY(nextOf(*feed).faults.empty());
        VERIFY_MENTIONS(nextOf(*feed).faults.at(0).c_str(), "rows.csv, line 3");
        QCOMPARE(valuesOf(nextOf(*feed)), std::vector{1.03});
    }

    void aFolderGivesItsFilesByNameAndOutlivesAHalfWrittenOne() {
        QVERIFY(QDir(folder_.path()).mkdir("watched"));
        const std::string rows = "id,kind,bus,value\na,vm,1,1.01\nb,vm,2,";
        write("watched/2.csv", rows + "0.9");
        write("watched/1.csv", rows + "0.98\n");
        write("watched/0.csv.tmp", "a draft");
        const auto feed = openFeed(folder_.filePath("watched").toStdString(), nullptr, network_);
        QCOMPARE(valuesOf(nextOf(*feed)), (std::vector{1.01, 0.98}));
        const FeedScan half = nextOf(*feed);
        VERIFY_MENTIONS(half.faults.at(0).c_str(), "half written");
        QVERIFY(half.scan.readings.back().markedBad);
        write("watched/3.csv", rows + "0.97\n");
        QCOMPARE(valuesOf(nextOf(*feed)), (std::vector{1.01, 0.97}));
        const std::stop_source stop;
        stop.request_stop();
        QVERIFY(!feed->next(stop.get_token()));
    }

    void aSourceThatIsNotThereIsRefused() {
        VERIFY_MENTIONS(errorOf([&] { openFeed("nowhere.csv", nullptr, network_); }), "nowhere.csv");
    }
};

QTEST_APPLESS_MAIN(FileFeedsTest)
#include "file_feeds_test.moc"
