#include "core/feeds/iec104/endpoint.h"
#include "core/feeds/open_feed.h"
#include "tests/feeds/loopback_server.h"
#include "tests/study/samples.h"

using namespace gridsplit;
using namespace gridsplit::iec104;
using samples::errorOf;

namespace {

std::string bytesOf(const char* hex) {
    return QByteArray::fromHex(hex).toStdString();
}

std::string informationFrame(int sent, int received, const char* unit) {
    const std::string body = bytesOf(unit);
    return std::string{'\x68',
                       static_cast<char>(4 + body.size()),
                       static_cast<char>(sent << 1),
                       static_cast<char>(sent >> 7),
                       static_cast<char>(received << 1),
                       0} +
           body;
}

constexpr const char* kStartAct = "68 04 07 00 00 00";
constexpr const char* kStartCon = "68 04 0B 00 00 00";
constexpr const char* kInterrogation = "68 0E 00 00 00 00 64 01 06 00 07 00 00 00 00 14";
constexpr const char* kInterrogationEnds = "64 01 0A 00 07 00 00 00 00 14";
constexpr const char* kFloatOfOne = "0D 01 03 00 07 00 01 00 00 00 00 80 3F 00";

/// A session with station 7 that has answered its interrogation with frame 0.
struct StartedSession {
    explicit StartedSession(const Parameters& parameters = {})
        : session(parameters, {7},
                  {[this](int, const PointValue& value) { values.push_back(value.value); },
                   [this](const std::string& fault) { faults.push_back(fault); }},
                  0) {
        session.receive(bytesOf(kStartCon), 0);
        session.receive(informationFrame(0, 1, kInterrogationEnds), 0);
        opening = session.takeOutput();
    }

    std::vector<double> values;
    std::vector<std::string> faults;
    Session session;
    std::string opening;
};

/// Takes a connection, and answers its interrogation: 1 p.u., −35 MW scaled by ten, and an open breaker.
void serve(test::LoopbackServer& server) {
    server.pickUp();
    server.expect(bytesOf(kStartAct));
    server.say(bytesOf(kStartCon));
    server.expect(bytesOf(kInterrogation));
    server.say(informationFrame(0, 1, kFloatOfOne) + informationFrame(1, 1, "0B 01 14 00 07 00 02 00 00 A2 FE 00") +
               informationFrame(2, 1, "03 01 14 00 07 00 03 00 00 01") + informationFrame(3, 1, kInterrogationEnds));
}

FeedScan firstScan(Feed& feed, bool withReadings) {
    for (int tries = 0; tries < 3000; ++tries) {
        if (FeedScan scan = feed.next({}).value_or(FeedScan()); scan.scan.readings.empty() != withReadings) {
            return scan;
        }
    }
    throw std::runtime_error("no such scan came");
}

}  // namespace

class Iec104Test : public QObject {
    Q_OBJECT

private slots:
    /// After the header: an address of three bytes, the element, and any time tag.
    void eachTypeIsRead_data() {
        QTest::addColumn<double>("value");
        QTest::addColumn<bool>("isGood");
        QTest::newRow("01 01 03 00 07 00 03 02 01 01") << 1.0 << true;
        QTest::newRow("1E 01 03 00 07 00 03 02 01 00 00 00 00 00 01 01 1A") << 0.0 << true;
        QTest::newRow("03 01 03 00 07 00 03 02 01 02") << 1.0 << true;
        QTest::newRow("1F 01 03 00 07 00 03 02 01 03 00 00 00 00 01 01 1A") << 0.0 << false;
        QTest::newRow("09 01 03 00 07 00 03 02 01 00 C0 00") << -0.5 << true;
        QTest::newRow("15 01 03 00 07 00 03 02 01 00 40") << 0.5 << true;
        QTest::newRow("22 01 03 00 07 00 03 02 01 00 40 01 00 00 00 00 01 01 1A") << 0.5 << false;
        QTest::newRow("0B 01 03 00 07 00 03 02 01 FF FF 40") << -1.0 << false;
        QTest::newRow("23 01 03 00 07 00 03 02 01 2C 01 20 00 00 00 00 01 01 1A") << 300.0 << true;
        QTest::newRow("0D 01 03 00 07 00 03 02 01 00 00 C8 42 80") << 100.0 << false;
        QTest::newRow("24 01 03 00 07 00 03 02 01 00 00 20 C0 00 00 00 00 00 01 01 1A") << -2.5 << true;
    }

    void eachTypeIsRead() {
        QFETCH(double, value);
        QFETCH(bool, isGood);
        const DataUnit unit = readDataUnit(bytesOf(QTest::currentDataTag()));
        QCOMPARE(unit.station, 7);
        QCOMPARE(unit.values.at(0).address, 0x010203);
        QCOMPARE(unit.values[0].value, value);
        QCOMPARE(unit.values[0].isGood, isGood);
    }

    void aSequenceCountsItsAddressesOn() {
        const DataUnit unit = readDataUnit(bytesOf("0B 82 14 00 07 00 0A 00 00 01 00 00 02 00 00"));
        QVERIFY(unit.values.at(1).address == 11 && unit.values[1].value == 2);
    }

    void itSendsAStartAndAnInterrogationAndNoCommand() {
        QCOMPARE(StartedSession().opening, bytesOf(kStartAct) + bytesOf(kInterrogation));
    }

    void framesMayComeAByteAtATime() {
        StartedSession link;
        for (const char byte : informationFrame(1, 1, kFloatOfOne) + informationFrame(2, 1, kFloatOfOne)) {
            link.session.receive({&byte, 1}, 0);
        }
        QCOMPARE(link.values, (std::vector<double>{1, 1}));
    }

    void itAcknowledgesAfterWFramesOrT2() {
        StartedSession link({.w = 3});
        link.session.receive(informationFrame(1, 1, kFloatOfOne), 1);
        QVERIFY(link.session.takeOutput().empty());
        link.session.receive(informationFrame(2, 1, kFloatOfOne), 1);
        QCOMPARE(link.session.takeOutput(), bytesOf("68 04 01 00 06 00"));
        link.session.receive(informationFrame(3, 1, kFloatOfOne), 2);
        link.session.tick(11.9);
        QVERIFY(link.session.takeOutput().empty());
        link.session.tick(12);
        QCOMPARE(link.session.takeOutput(), bytesOf("68 04 01 00 08 00"));
    }

    void atMostKFramesWaitForAnAnswer() {
        Session session({.k = 2}, {1, 2, 3}, {}, 0);
        session.takeOutput();
        session.receive(bytesOf(kStartCon), 0);
        QCOMPARE(session.takeOutput().size(), 2 * 16);
        session.receive(bytesOf("68 04 01 00 02 00"), 0);
        QCOMPARE(session.takeOutput().size(), 16);
    }

    void silenceIsTestedAfterT3AndFailsAfterT1() {
        StartedSession link;
        link.session.tick(20);
        QVERIFY(link.session.takeOutput().ends_with(bytesOf("68 04 43 00 00 00")));
        link.session.tick(34);
        VERIFY_MENTIONS(errorOf<LinkFailure>([&] { link.session.tick(36); }), "15 s");
    }

    void aBadUnitIsAFaultAndABadFrameEndsTheConnection() {
        StartedSession link;
        link.session.receive(informationFrame(1, 1, "0D 05 03 00 07 00 01 00 00") + informationFrame(2, 1, kFloatOfOne),
                             0);
        QVERIFY(link.faults.size() == 1 && link.values.size() == 1);
        VERIFY_MENTIONS(errorOf<LinkFailure>([&] { link.session.receive(informationFrame(9, 1, kFloatOfOne), 0); }),
                        "data is lost");
        VERIFY_MENTIONS(errorOf<LinkFailure>([] { StartedSession().session.receive("GET /", 0); }), "0x68");
    }

    void anAddressCarriesItsParameters() {
        const Endpoint endpoint = endpointOf("iec104://[::1]?w=4&t3=5");
        QVERIFY(endpoint.host == "::1" && endpoint.port == 2404 && endpoint.parameters.w == 4 &&
                endpoint.parameters.t3 == 5);
        VERIFY_MENTIONS(errorOf([] { endpointOf("iec104://localhost:70000"); }), "port");
    }

    void aLostLinkIsAFaultAndIsTriedAgain() {
        test::LoopbackServer server;
        const InputFile points{"points.csv",
                               "id,kind,bus,to_bus,circuit,scale,station,address\n"
                               "v,vm,1,,,,7,1\np,p,2,1,1,0.1,7,2\nb,status,1,2,2,,7,3\n"};
        const auto feed = openFeed("iec104://127.0.0.1:" + std::to_string(server.port()), &points,
                                   readNetwork(samples::of(StudyKind::Monitor)), 0.01);
        for (int connection = 0; connection < 2; ++connection) {
            serve(server);
            const FeedScan scan = firstScan(*feed, true);
            QCOMPARE(scan.scan.readings.at(0).value, 1);
            QCOMPARE(scan.scan.readings.at(1).value, -35);
            QVERIFY(scan.breakers.at(0).branch == 1 && !scan.breakers[0].closed);
            server.hangUp();
            VERIFY_MENTIONS(firstScan(*feed, false).faults.at(0).c_str(), "no connection");
        }
    }
};

QTEST_APPLESS_MAIN(Iec104Test)
#include "iec104_test.moc"
