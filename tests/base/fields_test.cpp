#include "core/base/fields.h"

#include <QTest>
#include <cmath>

#include "core/base/input.h"
#include "core/base/parallel.h"

using namespace gridsplit;

namespace {

struct Meter {
    std::string name;
    int bus = -1;
    double mw = 0;
};

struct Station {
    Status status = Status::Solved;
    double kv = 110;
    std::vector<double> levels;
    std::optional<Meter> spare;
    std::vector<Meter> meters;
};

void describeMeter(Fields& fields, Meter& meter) {
    fields.ifAny("name", meter.name);
    fields.index("bus", meter.bus);
    fields("mw", meter.mw);
}

Fields::Describe fieldsOf(Station& station) {
    return [&](Fields& fields) {
        fields.require({"status"});
        fields.choice("status", station.status, statusName, statusNamed);
        fields("kv", station.kv);
        fields.show("meter_count", count(station.meters));
        fields("levels", station.levels);
        fields.object("spare", station.spare, describeMeter);
        fields.list("meters", station.meters, describeMeter);
    };
}

Station stationIn(std::string_view text) {
    Station station;
    readJsonText(text, fieldsOf(station));
    return station;
}

}  // namespace

class FieldsTest : public QObject {
    Q_OBJECT

private slots:
    void oneDescriptionWritesAndReads() {
        Station station{Status::Diverged, 400, {0.1, kInfinity, -2e-7, 1e15}, {}, {{"a", 0, 1.5}, {"", -1, kUnknown}}};
        const std::string text = R"({"status":"diverged","kv":400.0,"meter_count":2,"levels":[0.1,null,-2e-07,1e+15],)"
                                 R"("meters":[{"name":"a","bus":1,"mw":1.5},{"bus":null,"mw":null}]})";
        QCOMPARE(writeJsonText(fieldsOf(station)), text);
        Station read = stationIn(text);
        QCOMPARE(read.meters[0].bus, 0);
        QVERIFY(std::isnan(read.meters[1].mw) && !read.spare);
        QCOMPARE(writeJsonText(fieldsOf(read)), text);
    }

    void aMissingFieldKeepsItsValueUnlessRequired() {
        const Station station = stationIn(R"({"status":"solved","spare":{"mw":3},"unheard_of":1})");
        QCOMPARE(station.kv, 110.0);
        QCOMPARE(station.spare.value_or(Meter()).mw, 3.0);
        for (const char* damaged : {R"({"kv":1})", R"({"status":"solved","kv":"high"})",
                                    R"({"status":"solved","meters":7})", R"({"status":)", "[]"}) {
            QVERIFY_THROWS_EXCEPTION(InputError, stationIn(damaged));
        }
    }

    void aLongListKeepsItsOrderAndEveryDigit() {
        Station station;
        for (int row = 0; row < 2000; ++row) {
            station.meters.push_back({"", row, std::sin(row) * std::pow(10, row % 60 - 30)});
        }
        std::string text;
        withThreads(2, [&] { text = writeJsonText(fieldsOf(station)); });
        QVERIFY(std::ranges::equal(stationIn(text).meters, station.meters, [](const Meter& one, const Meter& other) {
            return one.bus == other.bus && one.mw == other.mw;
        }));
    }

    void controlsAreEscapedAndBadBytesReplaced() {
        QCOMPARE(jsonString("\x1b[2J \x7f \xc2\x9b \"é\" \xff"),
                 "\"\\u001b[2J \\u007f \\u009b \\\"é\\\" \xef\xbf\xbd\"");
    }
};

QTEST_APPLESS_MAIN(FieldsTest)
#include "fields_test.moc"
