#include <cmath>

#include "core/formats/changes.h"
#include "core/study/chain.h"
#include "tests/study/samples.h"
#include "tests/support/near.h"
#include "tests/support/small_grids.h"

using namespace gridsplit;
using namespace gridsplit::test;
using samples::errorOf;

namespace {

/// "HEADER|ROW"
InputFile tableOf(std::string text) {
    std::ranges::replace(text, '|', '\n');
    return {"what-if.csv", text};
}

Network twoBuses() {
    return *readNetwork(samples::of(StudyKind::PowerFlow));
}

/// A source at 1 p.u. and a transformer of 0.1 p.u. to a bus with nothing on it.
Network idleTransformer() {
    Network network = gridWithLoads({0, 0});
    addUnit(network, 0, 100, 10).qMin = -100;
    network.generators[0].qMax = 100;
    addLine(network, 0, 1, 0.1).tap = 1;
    return network;
}

/// Also checks that the table comes back from what is written of it.
PowerFlowResult flowAfter(const std::string& table, Network network) {
    Network again = network;
    const std::vector<Change> changes = applyChanges(tableOf(table), network);
    const bool comesBack = applyChanges({"again.csv", writeChanges(changes, network)}, again) == changes;
    return comesBack ? powerFlow(network) : throw std::runtime_error("another change was written");
}

}  // namespace

class LeversTest : public QObject {
    Q_OBJECT

private slots:
    /// Preventive: the unit at 10 $/MWh gives what one line carries, 60 MW, and the rest costs 30 $/MWh.
    void aDispatchFollows_data() {
        QTest::addColumn<double>("cost");
        QTest::newRow("change,area,factor|scale_area,2,1.2") << 60 * 10 + 60 * 30.0;
        QTest::newRow("change,kind,bus,mw|pin,generator,2,55") << 45 * 10 + 55 * 30.0;
        QTest::newRow("change,kind,bus,mw|derate,generator,1,50") << 50 * 10 + 50 * 30.0;
        QTest::newRow("change,kind,bus,mw|output,generator,2,55") << 60 * 10 + 40 * 30.0;
        QTest::newRow("change,bus,price|cost,2,5") << 100 * 5.0;
        // 10 + 2 × 0.25 × 40 = 30
        QTest::newRow("change,bus,price,c2|cost,1,10,0.25") << 40 * 10 + 0.25 * 40 * 40 + 60 * 30;
    }

    void aDispatchFollows() {
        QFETCH(double, cost);
        Request request = samples::of(StudyKind::Dispatch);
        request.set(Role::Changes, tableOf(QTest::currentDataTag()));
        VERIFY_NEAR(runStudy(request).objective(), cost, relative(1e-4));
    }

    void anOutputMovesTheFlow() {
        VERIFY_NEAR(flowAfter("change,kind,bus,mw|output,generator,2,45", twoBuses()).branches[0].fromMw, 55 / 2.0,
                    1e-5);
    }

    void aSetPointIsHeld() {
        const PowerFlowResult flow = flowAfter("change,bus,vm|set_point,2,1.02", twoBuses());
        VERIFY_NEAR(flow.buses[1].vm, 1.02, 1e-8);
        const double angle = std::asin(0.35 * 0.1 / 1.02);
        VERIFY_NEAR(flow.generators[1].mvar, 10 + 2 * 100 * 1.02 * (1.02 - std::cos(angle)) / 0.1, 1e-4);
    }

    void aDcLineIsSetOrPinned() {
        Network network = twoBuses();
        network.dcLines.push_back({.from = 0, .to = 1, .pMax = 30});
        VERIFY_NEAR(flowAfter("change,bus,to_bus,mw|transfer,1,2,20", network).branches[0].fromMw, 50 / 2.0, 1e-5);
        Request request = samples::of(StudyKind::Dispatch);
        setEditedCase(request, network);
        request.set(Role::Changes, tableOf("change,kind,bus,to_bus,mw|pin,dc_line,1,2,5"));
        VERIFY_NEAR(runStudy(request).objective(), 65 * 10 + 35 * 30, relative(1e-4));
    }

    void aRatioOrATapDividesTheVoltage() {
        Network network = idleTransformer();
        VERIFY_NEAR(flowAfter("change,bus,to_bus,ratio|ratio,1,2,1.05", network).buses[1].vm, 1 / 1.05, 1e-7);
        network.tapChangers.push_back({.steps = {{0.96}, {1}, {1.04}}, .position = 1, .firstNumber = -1});
        VERIFY_NEAR(flowAfter("change,bus,to_bus,position|tap,1,2,-1", network).buses[1].vm, 1 / 0.96, 1e-7);
        VERIFY_MENTIONS(errorOf([&] { flowAfter("change,bus,to_bus,position|tap,1,2,2", network); }), "-1 to 1");
    }

    /// 1° around a loop of 0.2 p.u. drives 100 × 0.017453 / 0.2 MW.
    void aPhaseShiftDrivesALoopFlow() {
        Network network = twoBuses();
        network.branches[1].tap = 1;
        VERIFY_NEAR(flowAfter("change,bus,to_bus,circuit,degrees|shift,1,2,2,1", network).branches[1].fromMw,
                    35 - 8.727, 0.01);
        network.tapChangers.push_back({.branch = 1, .kind = TapChanger::Kind::Phase, .steps = {{1, 0}, {1, -1}}});
        VERIFY_NEAR(flowAfter("change,bus,to_bus,circuit,position|phase_tap,1,2,2,2", network).branches[1].fromMw,
                    35 + 8.727, 0.01);
    }

    /// V = 1 / (1 − x b)
    void aCapacitorRaisesTheVoltage() {
        VERIFY_NEAR(flowAfter("change,bus,mvar|shunt,2,50", idleTransformer()).buses[1].vm, 1 / 0.95, 1e-7);
    }

    void anImpossibleValueChangesNothing_data() {
        QTest::addColumn<QString>("cause");
        QTest::newRow("scale_area,,,,,,7,1.1") << "area";
        QTest::newRow("pin,generator,1,,,250") << "200";
        QTest::newRow("derate,generator,1,,,-5") << "MW";
        QTest::newRow("set_point,,1,,,,,,230") << "per unit";
        QTest::newRow("ratio,,1,2,1,,,,,1.05") << "transformer";
    }

    void anImpossibleValueChangesNothing() {
        QFETCH(QString, cause);
        Network network = twoBuses();
        const QString error = errorOf([&] {
            applyChanges(tableOf(std::string("change,kind,bus,to_bus,circuit,mw,area,factor,vm,ratio|load,,2,,,7|") +
                                 QTest::currentDataTag()),
                         network);
        });
        VERIFY_MENTIONS(error, "what-if.csv, line 3");
        VERIFY_MENTIONS(error, cause);
        QCOMPARE(network.buses[1].loadMw, 100);
    }
};

QTEST_APPLESS_MAIN(LeversTest)
#include "levers_test.moc"
