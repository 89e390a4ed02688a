#include <QTest>

#include "tests/schedule/small_day.h"

using namespace gridsplit;
using namespace gridsplit::test;

class DayInputsTest : public QObject {
    Q_OBJECT

private slots:
    void busOverridesAreaAndAreaOverridesScale() {
        Network network = cheapAndDear();
        network.buses.push_back({.number = 7, .loadMw = 10, .area = 2});
        network.buses.push_back({.number = 8, .loadMw = 30, .area = 2});
        const Profiles profiles =
            readProfiles({"p.csv", "time,load_scale,area:2,bus:1\n00:00,0.5,80,3\n00:15,1,20,-4\n"}, network);
        QCOMPARE(profiles.stepHours, 0.25);
        QCOMPARE(busLoadsIn(network, profiles, 0), (std::vector<double>{3, 50, 20, 60}));
        QCOMPARE(busLoadsIn(network, profiles, 1), (std::vector<double>{-4, 100, 5, 15}));
    }

    void readsBothClockChanges() {
        for (const char* times :
             {"time,load_scale\n2026-03-29T01:00+01:00,1\n2026-03-29T03:00+02:00,1\n2026-03-29T04:00+02:00,1\n",
              "time,load_scale\n2026-10-25T02:00+02:00,1\n2026-10-25T02:00+01:00,1\n2026-10-25T03:00+01:00,1\n"}) {
            const Profiles profiles = readProfiles({"p.csv", times}, cheapAndDear());
            QCOMPARE(profiles.periods(), 3);
            QCOMPARE(profiles.stepHours, 1.0);
        }
    }

    void warnsOfWhatItDoesNotUse() {
        const Profiles profiles =
            readProfiles({"p.csv", "time,demand,gen:1\n00:00,1,120\n01:00,1,0\n"}, cheapAndDear());
        QCOMPARE(count(profiles.warnings), 2);
        QVERIFY(profiles.warnings[1].find("demand") != std::string::npos);
        QVERIFY(profiles.warnings[0].find("Pmax") != std::string::npos);
    }

    void fillsInWhatADeviceLeavesOut() {
        const auto devices =
            dayOf(cheapAndDear(), hourly({1, 2, 3}), ",Deferrable,2,5,10\nB,storage,1,5,10,,90%\n").devices.devices;
        QCOMPARE(devices[0].name, "deferrable 1");
        QCOMPARE(devices[0].firstPeriod, 0);
        QCOMPARE(devices[0].lastPeriod, 2);
        QCOMPARE(devices[1].initialMwh, 0.0);
        QCOMPARE(devices[1].efficiency, 0.9);
    }

    void refusesBadInputWithItsLine_data() {
        QTest::addColumn<QString>("profiles");
        QTest::addColumn<QString>("devices");
        QTest::addColumn<QString>("place");
        QTest::addColumn<QString>("cause");
        const auto profiles = [](const char* text, int line, const char* cause) {
            QTest::newRow(cause) << text << "" << QString("profiles.csv, line %1:").arg(line) << cause;
        };
        profiles("time,load_scale\n", 1, "no periods");
        profiles("time,bus:9\n00:00,1\n", 1, "no bus 9");
        profiles("time,gen:3\n00:00,1\n", 1, "no unit 3");
        profiles("time,gen:0\n00:00,1\n", 1, "no unit 0");
        profiles("time,area:4\n00:00,1\n", 1, "no area 4");
        profiles("time,bus:x\n00:00,1\n", 1, "no bus \"x\"");
        profiles("time,area:x\n00:00,1\n", 1, "whole number");
        profiles("time,bus:2,bus:02\n00:00,1,1\n", 1, "twice");
        profiles("time,gen:1\n00:00,1\n01:00,-1\n", 3, "gen:1 is -1");
        profiles("time,load_scale\n00:00,1\n01:00,1\n01:30,1\n", 4, "evenly spaced");
        profiles("time\n2026-03-29 00:00\n2026-03-29 01:00\n2026-03-29 03:00\n", 4, "UTC offset");
        profiles("time\n2026-03-29 01:00\n2026-03-29 01:00\n", 3, "does not come after");
        const auto device = [](const char* row, const char* cause) {
            QTest::newRow(cause) << QString::fromStdString(hourly({1, 2, 3}))
                                 << QString("A,curtailable,1,1,,,,,,5\n") + row << "devices.csv, line 3:" << cause;
        };
        device("B,storage,9,5,10", "9");
        device("B,flywheel,1,5,10", "storage, deferrable, curtailable");
        device("B,storage,1,-5,10", "p_max_mw is -5");
        device("B,storage,1,5", "energy_mwh is missing");
        device("B,storage,1,5,10,11", "more than energy_mwh");
        device("B,storage,1,5,10,0,0", "efficiency is 0");
        device("B,storage,1,5,10,0,1.01", "efficiency is 1.01");
        device("B,deferrable,1,5,1,,,0,2", "first_period 0");
        device("B,deferrable,1,5,1,,,2,4", "outside the horizon");
        device("B,deferrable,1,5,1,,,3,2", "comes before");
        device("B,deferrable,1,5,10.1,,,2,3", "at most 10 MWh");
        device("B,curtailable,1,5", "price is missing");
    }

    void refusesBadInputWithItsLine() {
        QFETCH(QString, profiles);
        QFETCH(QString, devices);
        QFETCH(QString, place);
        QFETCH(QString, cause);
        try {
            dayOf(cheapAndDear(), profiles.toStdString(), devices.toStdString());
            QFAIL("accepted");
        } catch (const InputError& error) {
            QVERIFY2(QString(error.what()).startsWith(place) && QString(error.what()).contains(cause), error.what());
        }
    }
};

QTEST_APPLESS_MAIN(DayInputsTest)
#include "day_inputs_test.moc"
