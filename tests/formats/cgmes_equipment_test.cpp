#include <complex>

#include "tests/formats/cim.h"
#include "tests/support/near.h"

using namespace gridsplit;

namespace {

/// From A to C, rated 420/100 kV, with 176.4 ohms, which are 0.1 p.u. at 420 kV, on the first end.
const QString kTransformer = R"(PowerTransformer T@A@C
    PowerTransformerEnd T1 PowerTransformer=#T endNumber=1 Terminal=#T.1 ratedU=420 x=176.4 b=-1e-5
    PowerTransformerEnd T2 PowerTransformer=#T endNumber=2 Terminal=#T.2 ratedU=100 x=0
    )";
const QString kLimitTypes = R"(OperationalLimitType Always kind=@patl
    OperationalLimitType Long kind=@tatl acceptableDuration=1200
    OperationalLimitType Short limitType=@tatl acceptableDuration=60
    OperationalLimitType Trip limitType=@tc
    )";
const double kRoot3 = std::sqrt(3.0);

Network withTap(const QString& changer, const QString& steadyState = {}) {
    return CimYard{kTransformer + changer, steadyState}.read();
}

}  // namespace

class CgmesEquipmentTest : public QObject {
    Q_OBJECT

private slots:
    void readsALineALoadAndAUnit() {
        const Network grid = CimYard{"ACLineSegment L@A@B name=North r=16 x=160 bch=1e-4 gch=1e-5\nConformLoad Town@B",
                                     "ConformLoad #_Town p=90 q=30"}
                                 .read();
        QCOMPARE(grid.buses.size(), 2);
        const Branch& line = grid.branches[0];
        QVERIFY(line.name == "North" && line.fileId == "_L" && line.tap == 0);
        QVERIFY(test::near(std::vector{line.r, line.x, line.charging, line.toConductance},
                           std::vector{0.01, 0.1, 0.16, 0.008}, 1e-12));
        const Generator& unit = grid.generators[0];
        QVERIFY(unit.pMw == 100 && unit.qMvar == 20 && unit.pMin == 10 && unit.pMax == 200 && unit.qMin == -50);
        QVERIFY(unit.fuel == "hydro" && !unit.hasDefaultLimits && !unit.remote);
        QCOMPARE(unit.vmSet, 1.02);
        QVERIFY(grid.buses[0].type == BusType::Reference && grid.buses[0].vmMax == 1.05 && grid.buses[0].vmMin == 0.95);
        QVERIFY(grid.buses[1].loadMw == 90 && grid.buses[1].fileId == "_B" && grid.omissions.empty());
    }

    /// 1 mS at each end of 500 ohms: the open end rises to twice the voltage, so 3 mS are drawn, or 480 Mvar.
    void aLineOpenAtOneEndStillDrawsItsCharging() {
        const Network grid = CimYard{"ACLineSegment L@A@B x=500 bch=2e-3", "Terminal #L.2 connected=false"}.read();
        QVERIFY(!grid.branches[0].inService && !grid.buses[1].inService());
        QCOMPARE(grid.buses[0].shuntMvar, 480.0);
    }

    void aTapOnTheFirstEndScalesTheRatio() {
        const Network grid =
            withTap("RatioTapChanger R TransformerEnd=#T1 lowStep=1 highStep=5 neutralStep=3 stepVoltageIncrement=5",
                    "RatioTapChanger #R step=5");
        const Branch& branch = grid.branches[0];
        QCOMPARE(branch.tap, 1.05 * 1.1);
        QCOMPARE(branch.x, 0.1);
        QCOMPARE(branch.fromSusceptance, -0.016 / 1.21);
        QVERIFY(grid.tapChangers[0].position == 4 && grid.tapChangers[0].firstNumber == 1);
    }

    /// The current into C, through an ideal transformer at each end and through our single one.
    void aTapOnTheSecondEndIsInvertedAndMovesTheImpedance() {
        const Network grid = withTap(
            R"(PhaseTapChangerTabular P TransformerEnd=#T2 lowStep=0 highStep=1 normalStep=1 PhaseTapChangerTable=#Table
            PhaseTapChangerTable Table
            PhaseTapChangerTablePoint P1 PhaseTapChangerTable=#Table step=1 ratio=1.1 angle=10 x=20)");
        using Complex = std::complex<double>;
        const Branch& branch = grid.branches[0];
        const Complex a = 1.02, c = std::polar(0.97, -0.3), turn = std::polar(1.1, 10 * kRadiansPerDegree);
        const Complex expected = (c / turn - a / 1.05) / Complex(0, 0.12) / std::conj(turn);
        const Complex found =
            (c - a / std::polar(branch.tap, branch.shiftDeg * kRadiansPerDegree)) / Complex(branch.r, branch.x);
        VERIFY_NEAR(std::abs(found - expected), 0, 1e-12);
        const std::vector<TapChanger::Step>& steps = grid.tapChangers[0].steps;
        QCOMPARE(branch.x * steps[0].reactance / steps[1].reactance, 0.1);
    }

    void phaseShiftersFollowTheirFormulas() {
        const QString range = " P TransformerEnd=#T1 lowStep=-2 highStep=2 neutralStep=0 normalStep=2 ";
        QCOMPARE(withTap("PhaseTapChangerLinear" + range + "stepPhaseShiftIncrement=-3").branches[0].shiftDeg, -6.0);
        // tan(α/2) is 0.1, and xMin of 0 stands for the winding's own reactance.
        const Network symmetrical =
            withTap("PhaseTapChangerSymmetrical" + range + "voltageStepIncrement=10 xMin=0 xMax=264.6");
        VERIFY_NEAR(symmetrical.branches[0].shiftDeg, 11.421186, 1e-6);
        QCOMPARE(symmetrical.branches[0].x, 0.15);
        QCOMPARE(symmetrical.tapChangers[0].steps[2].reactance, 1.0);
        // 1 + 0.75j is 1.25 at 36.87°.
        const Branch quadrature =
            withTap("PhaseTapChangerAsymmetrical" + range + "voltageStepIncrement=37.5 windingConnectionAngle=90")
                .branches[0];
        QCOMPARE(quadrature.tap, 1.05 * 1.25);
        VERIFY_NEAR(quadrature.shiftDeg, 36.869898, 1e-6);
    }

    void aNormalStepOutOfRangeGivesWayToNeutral() {
        QCOMPARE(withTap("RatioTapChanger R TransformerEnd=#T1 lowStep=1 highStep=5 neutralStep=3 normalStep=0 "
                         "stepVoltageIncrement=5")
                     .branches[0]
                     .tap,
                 1.05);
    }

    void regulatesOnlyTowardsATarget() {
        const auto regulated = [](const QString& control) {
            return withTap(
                "RatioTapChanger R TransformerEnd=#T1 lowStep=1 highStep=5 TapChangerControl=#TC\nTapChangerControl TC "
                "Terminal=#T.2 " +
                control);
        };
        const Regulation voltage =
            regulated("mode=@voltage enabled=true targetValue=102 targetDeadband=2").tapChangers[0].regulation.value();
        QVERIFY(voltage.bus == 1 && test::near(voltage.low, 1.01) && test::near(voltage.high, 1.03));
        const Regulation flow = regulated("mode=@activePower enabled=true targetValue=-65 targetDeadband=10")
                                    .tapChangers[0]
                                    .regulation.value();
        QVERIFY(flow.quantity == Regulation::Quantity::ActivePower && flow.bus == 1 && flow.branch == 0 &&
                flow.low == -70);
        const Network aimless = regulated("mode=@voltage enabled=true targetValue=0");
        QVERIFY(!aimless.tapChangers[0].regulation);
        VERIFY_CONTAINS(joined(aimless.warnings), "no usable target");
    }

    void threeWindingsMeetAtAStarPoint() {
        const Network grid = CimYard{R"(PowerTransformer T@A@C@D name=Main
            PowerTransformerEnd T3 PowerTransformer=#T endNumber=3 Terminal=#T.3 ratedU=22 x=1.452
            PowerTransformerEnd T1 PowerTransformer=#T endNumber=1 Terminal=#T.1 ratedU=400 x=160
            PowerTransformerEnd T2 PowerTransformer=#T endNumber=2 Terminal=#T.2 ratedU=100 x=20)",
                                     "Terminal #T.2 connected=false"}
                                 .read();
        QVERIFY(grid.threeWindingTransformers[0].name == "Main" && grid.threeWindingTransformers[0].starBus == 3);
        QVERIFY(
            test::near(std::vector{grid.branches[0].x, grid.branches[1].x, grid.branches[2].x, grid.branches[2].tap},
                       std::vector{0.1, 0.2, 0.3, 1.1}, 1e-12));
        QVERIFY(!grid.branches[1].inService && grid.branches[2].inService);
    }

    void amperesCountAtTheirOwnEnd() {
        const Branch branch = withTap(kLimitTypes + R"(OperationalLimitSet S1 Terminal=#T.1
            OperationalLimitSet S2 Terminal=#T.2
            CurrentLimit I1 OperationalLimitSet=#S1 OperationalLimitType=#Always normalValue=300
            CurrentLimit I2 OperationalLimitSet=#S1 OperationalLimitType=#Short normalValue=500
            CurrentLimit I3 OperationalLimitSet=#S1 OperationalLimitType=#Long normalValue=320
            CurrentLimit I4 OperationalLimitSet=#S2 OperationalLimitType=#Always normalValue=900
            CurrentLimit I5 OperationalLimitSet=#S2 OperationalLimitType=#Long normalValue=1500
            CurrentLimit I6 OperationalLimitSet=#S2 OperationalLimitType=#Trip normalValue=1)",
                                      "CurrentLimit #I4 value=1000")
                                  .branches[0];
        QCOMPARE(branch.rateA, kRoot3 * 100);
        QCOMPARE(branch.emergencyRating(), kRoot3 * 128);
        QVERIFY(branch.ratedByCurrent);
    }

    void limitsMayLackAPermanentValueOrSitOnASwitch() {
        const QString limits = kLimitTypes + R"(OperationalLimitSet Summer Equipment=#S
            OperationalLimitSet Winter Terminal=#S.2
            ApparentPowerLimit M1 OperationalLimitSet=#Summer OperationalLimitType=#Long value=700
            ApparentPowerLimit M2 OperationalLimitSet=#Winter OperationalLimitType=#Always value=800
            )";
        const Branch coupler = CimYard{limits + "Breaker S@A@B retained=true"}.read().branches[0];
        QVERIFY(coupler.rateA == 700 && !coupler.ratedByCurrent && coupler.x == 0);
        QVERIFY(CimYard{limits + "Breaker S@A@B"}.read().omissions.at(0).couldHideAlarm);
    }

    void readsShuntsAndCompensators() {
        const Network grid =
            CimYard{kTransformer + R"(LinearShuntCompensator Bank@C bPerSection=1e-3 maximumSections=3
            NonlinearShuntCompensator Coil@A
            NonlinearShuntCompensatorPoint N2 NonlinearShuntCompensator=#Coil sectionNumber=2 b=-2e-4
            NonlinearShuntCompensatorPoint N1 NonlinearShuntCompensator=#Coil sectionNumber=1 b=-1e-4
            StaticVarCompensator Svc@C capacitiveRating=100 inductiveRating=-200 RegulatingControl=#SC
            RegulatingControl SC mode=@voltage Terminal=#G.1 enabled=true targetValue=404)",
                    "LinearShuntCompensator #Bank sections=2\nNonlinearShuntCompensator #Coil sections=2"}
                .read();
        QCOMPARE(grid.buses[1].shuntMvar, 20.0);
        QCOMPARE(grid.buses[0].shuntMvar, -48.0);
        QCOMPARE(grid.shunts[0].steps.size(), 4);
        const Generator& svc = grid.generators[1];
        QVERIFY(svc.pMax == 0 && svc.qMax == 100 && svc.qMin == -50 && svc.remote->bus == 0);
        QCOMPARE(svc.remote->vm, 1.01);
    }

    void readsCapabilityCurvesAndUnitsThatDoNotRegulate() {
        const Network grid = CimYard{R"(ReactiveCapabilityCurve Curve
            CurveData C1 Curve=#Curve xvalue=200 y1value=-20 y2value=40
            CurveData C0 Curve=#Curve xvalue=0 y1value=-60 y2value=80
            SynchronousMachine #G InitialReactiveCapabilityCurve=#Curve
            ExternalNetworkInjection Grid@A)",
                                     "ExternalNetworkInjection #Grid p=5 q=7"}
                                 .read();
        QVERIFY(grid.generators[0].qMin == -40 && grid.generators[0].qMax == 60);
        const Generator& outside = grid.generators[1];
        QVERIFY(outside.hasDefaultLimits && outside.qMin == -7 && outside.qMax == -7 &&
                outside.vmSet == grid.generators[0].vmSet);
    }

    /// 100 MW at 500 kV is 0.2 kA, which loses 0.4 MW in 10 ohms.
    void readsADcLink() {
        const QString link = R"(VsConverter Far@B idleLoss=1
            VsConverter Near@A idleLoss=0.5
            DCLineSegment Cable resistance=10
            DCNode N1
            DCNode N2
            ACDCConverterDCTerminal D1 DCConductingEquipment=#Near DCNode=#N1
            DCTerminal D2 DCConductingEquipment=#Cable DCNode=#N1
            DCTerminal D3 DCConductingEquipment=#Cable DCNode=#N2
            ACDCConverterDCTerminal D4 DCConductingEquipment=#Far DCNode=#N2
            )";
        const QString setting =
            R"(VsConverter #Near pPccControl=@udc targetUdc=500 qPccControl=@reactivePcc targetQpcc=15
            VsConverter #Far pPccControl=@pPcc targetPpcc=-100 qPccControl=@voltagePcc targetUpcc=404)";
        const DcLine line = CimYard{link, setting}.read().dcLines.at(0);
        QVERIFY(line.from == 0 && line.name == "_Cable" && line.qFromMax == -15 && line.vmTo == 1.01 &&
                line.qToMax == kInfinity);
        QCOMPARE(line.pMw, 101.9);
        QCOMPARE(line.deliveredMw(line.pMw), 100.0);
        const Network meshed =
            CimYard{link + "VsConverter Third@C\nACDCConverterDCTerminal D5 DCConductingEquipment=#Third DCNode=#N2",
                    setting}
                .read();
        QVERIFY(meshed.dcLines.empty() && meshed.buses[1].loadMw == -100 && meshed.omissions.at(0).couldHideAlarm);
    }

    void countsWhatItDoesNotModel() {
        const Network grid =
            CimYard{"FrequencyConverter F@A\nBusbarSection Bar@A\nEnergyConsumer Unset@A", "ConformLoad #Stranger p=1"}
                .read();
        QCOMPARE(std::ranges::count_if(grid.omissions, &Omission::couldHideAlarm), 3);
        VERIFY_CONTAINS(joined(grid.warnings), "\"FrequencyConverter\" are not modelled (1 ");
    }
};

QTEST_APPLESS_MAIN(CgmesEquipmentTest)
#include "cgmes_equipment_test.moc"
