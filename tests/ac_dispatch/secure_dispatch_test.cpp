// Secure AC dispatches, against values worked out by hand and against a security analysis of their own.

#include <QTest>
#include <nlohmann/json.hpp>

#include "core/dispatch/aftermath.h"
#include "core/security/security.h"
#include "tests/ac_dispatch/ac_grids.h"
#include "tests/support/near.h"
#include "tests/support/thread_cluster.h"

using namespace gridsplit;
using namespace gridsplit::test;

namespace {

/// A cheap unit feeds 100 MW over two short lines of 60 MVA; a dear one stands at the load. Mvar hardly count.
Network corridor() {
    Network network = gridWithLoads({0, 100});
    addLine(network, 0, 1, 0.01, 60);
    addLine(network, 0, 1, 0.01, 60).circuit = "2";
    addRegulatingUnit(network, 0, 200, 10).pMw = 100;
    addRegulatingUnit(network, 1, 200, 30);
    return network;
}

SecurityResult analyse(const Network& network, const DispatchResult& result, bool generatorOutages = false) {
    const auto redispatch = [&](const Contingency& contingency) {
        Redispatch planned{std::vector<double>(network.generators.size(), 0)};
        const auto add = [&](const auto& report) {
            for (const Move& move : report.generatorMoves) {
                planned.unitMw[move.index] += report.contingency.name == contingency.name ? move.mw : 0;
            }
        };
        std::ranges::for_each(result.contingencies, add);
        std::ranges::for_each(result.islanding, add);
        return planned;
    };
    return analyseSecurity(dispatchedNetwork(network, result), {.generatorOutages = generatorOutages},
                           {.redispatch = redispatch});
}

bool isSecure(const SecurityResult& analysis) {
    return analysis.summary.status == Status::Solved && analysis.overloads.empty() && analysis.voltages.empty() &&
           std::ranges::all_of(analysis.contingencies, [](const ContingencyResult& each) {
               return each.outcome == ContingencyOutcome::Secure;
           });
}

bool says(const std::string& text, const char* part) {
    return text.find(part) != std::string::npos;
}

bool advises(const Findings& findings, const char* part) {
    return std::ranges::any_of(findings.actions, [&](const std::string& action) { return says(action, part); });
}

}  // namespace

class SecureDispatchTest : public QObject {
    Q_OBJECT

private slots:
    void preventiveLeavesRoomForTheLossOfALine() {
        const Network network = corridor();
        const DispatchResult result = dispatch(network, inAc(Security::Preventive));
        QCOMPARE(result.summary.status, Status::Solved);
        VERIFY_NEAR(result.objective, 600 + 1200, 0.5);
        VERIFY_NEAR(result.plainGenerationCost, 1000, 0.01);
        VERIFY_NEAR(result.prices[1].lmp - result.prices[0].lmp, 20, 0.01);
        const Findings findings = findingsOf(result, network);
        QCOMPARE(findings.severity, Severity::Normal);
        QVERIFY(advises(findings, "by 40.0 MW, to 60.0 MW, which relieves branch"));
    }

    void correctiveCountsOnTheRamp() {
        const DispatchResult result = dispatch(corridor(), inAc(Security::Corrective));
        VERIFY_NEAR(result.objective, 800 + 600, 0.5);
        QCOMPARE(count(result.contingencies), 2);
        VERIFY_NEAR(result.contingencies[0].generatorMoves[0].mw, -20, 0.02);
        VERIFY_NEAR(result.contingencies[0].overloadBeforeMw, 20, 0.02);
    }

    // With 1.1 p.u. at the source and 0.9 at the load, one line brings 1.1·0.9 − 0.9² over x, or 45 Mvar, of 70.
    void pricesTheSupportThatNoSetPointSpares() {
        Network network = gridWithLoads({0, 0});
        network.buses[1].loadMvar = 70;
        addLine(network, 0, 1, 0.4);
        addLine(network, 0, 1, 0.4).circuit = "2";
        addRegulatingUnit(network, 0, 100, 10).pMin = -10;
        const DispatchResult result = dispatch(network, inAc(Security::Preventive));
        VERIFY_NEAR(result.objective, 2 * 25 * 2000, relative(1e-3));
        VERIFY_NEAR(result.contingencies[0].support[0].mvar, 25, 0.02);
        const Findings findings = findingsOf(result, network);
        QCOMPARE(findings.severity, Severity::Alarm);
        QVERIFY2(says(findings.verdict, "bus 2 needs 25.0 Mvar"), findings.verdict.c_str());
        QVERIFY(advises(findings, "from 1.000 to 1.100 p.u., which relieves the voltage at bus 2"));
        QCOMPARE(findings.tables[1].id, "uncured");
    }

    // The switch from the cheap unit to the load opens, and 1 p.u. of reactance is left between buses at 1.1 p.u.
    // Each 100 MVA line then carries 2·1.21·sin(δ/2), and sin δ of 1.21 are MW.
    void securesTheLossOfASwitch() {
        Network network = networkAt("tests/reported/tiny_reactance.m");
        network.buses[1].type = network.buses[2].type = BusType::Voltage;
        const DispatchResult result = dispatch(network, inAc(Security::Preventive));
        QCOMPARE(result.summary.status, Status::Solved);
        VERIFY_NEAR(result.generatorMw[0], 121 * std::sin(2 * std::asin(1 / 2.42)), 0.2);
    }

    void saysWhenThePenaltyMayBeTooLow() {
        const Network network = networkAt("tests/reported/dear_units.m");
        QVERIFY(advises(findingsOf(dispatch(network, inAc(Security::Preventive)), network), "Raise the penalty"));
    }

    // The loss of the large unit leaves one of 50 MW for 500 MW of load.
    void shedsWhatNoReserveCovers() {
        const Network network = networkAt("tests/reported/genloss.m");
        for (const Security security : {Security::Preventive, Security::Corrective}) {
            DispatchOptions options = inAc(security);
            options.generatorOutages = true;
            options.ramp = 1;
            const DispatchResult result = dispatch(network, options);
            VERIFY_NEAR(result.penaltyCost, 450 * 2000, relative(1e-3));
            QVERIFY(says(findingsOf(result, network).verdict, "450.0 MW of load are shed"));
        }
    }

    // The loss of the converter's line stops 150 MW, which two lines of 110 MVA must then carry too.
    void anOutageThatSplitsTheGridIsCheckedAndCanBeSecured() {
        const Network network = networkAt("tests/reported/dc_feed_lost.m");
        DispatchOptions options = inAc(Security::Preventive);
        const Findings left = findingsOf(dispatch(network, options), network);
        QCOMPARE(left.severity, Severity::Alarm);
        QVERIFY(advises(left, "--islanding"));
        options.islanding = true;
        const DispatchResult secured = dispatch(network, options);
        QCOMPARE(findingsOf(secured, network).severity, Severity::Normal);
        QVERIFY(isSecure(analyse(network, secured)));
    }

    void theDemonstrationGridIsSecuredAndItsCheapestDispatchIsNotSecure() {
        const Network network = networkAt("example:demo");
        QVERIFY(!isSecure(analyse(network, dispatch(network, inAc(Security::None)))));
        double dearer = kInfinity;
        for (const Security security : {Security::Preventive, Security::Corrective}) {
            const DispatchResult result = dispatch(network, inAc(security));
            const Findings findings = findingsOf(result, network);
            QVERIFY2(findings.severity == Severity::Normal, findings.verdict.c_str());
            QVERIFY(isSecure(analyse(network, result)));
            QVERIFY(result.objective < std::exchange(dearer, result.objective));
        }
    }

    void theVerdictIsThatOfASeparateAnalysis() {
        int secure = 0;
        for (unsigned seed = 1; seed <= 12; ++seed) {
            Network network = variedGrid(seed);
            for (Branch& branch : network.branches) {
                branch.rateC = branch.rateA * (seed % 3 == 0 ? 0.5 : 1.3);
            }
            DispatchOptions options = inAc(seed % 2 == 0 ? Security::Preventive : Security::Corrective);
            options.generatorOutages = options.islanding = seed % 4 < 2;
            options.ramp = 0.4;
            const DispatchResult result = dispatch(network, options);
            QCOMPARE(result.summary.status, Status::Solved);
            const bool isGreen = findingsOf(result, network).severity == Severity::Normal;
            QCOMPARE(isGreen, isSecure(analyse(network, result, options.generatorOutages)));
            secure += isGreen ? 1 : 0;
        }
        QVERIFY2(secure > 0 && secure < 12, qPrintable(QString::number(secure)));
    }

    void everyNamedMethodThatConvergesFindsTheSameDispatch() {
        for (const MethodInfo& method : availableMethods()) {
            const DispatchResult result =
                dispatch(corridor(), inAc(Security::Corrective), {.method = std::string(method.name)});
            if (!method.mayDiverge || result.summary.status == Status::Solved) {
                QCOMPARE(result.summary.status, Status::Solved);
                VERIFY_NEAR(result.objective, 1400, relative(1e-2));
                QVERIFY(result.summary.history.size() > 2);
            }
        }
    }

    void threadsAndRanksChangeNothing() {
        const Network network = variedGrid(3);
        for (const char* method : {"auto", "two-block"}) {
            const auto solve = [&](int threads, Cluster& cluster) {
                const SolverOptions solver{
                    .method = method, .maxIterations = method[0] == 'a' ? 300 : 20, .threads = threads};
                return dispatch(network, inAc(Security::Corrective), solver, {}, {.cluster = &cluster}).generatorMw;
            };
            const std::vector<double> alone = solve(1, Cluster::alone());
            QCOMPARE(solve(3, Cluster::alone()), alone);
            std::vector<std::vector<double>> byRank(3);
            ThreadCluster::run(3, [&](Cluster& cluster) { byRank[cluster.rank()] = solve(1, cluster); });
            QCOMPARE(byRank, std::vector(3, alone));
        }
    }

    void aStoppedRunGivesItsBestBalancedPoint() {
        const Network network = networkAt("example:demo");
        const int intactIterations = dispatch(network, inAc(Security::None)).summary.iterations;
        std::stop_source source;
        const auto stopSoon = [&](const Progress& progress) {
            if (progress.iteration > intactIterations + 2) {
                source.request_stop();
            }
        };
        const DispatchResult result =
            dispatch(network, inAc(Security::Preventive), {}, {}, {source.get_token(), stopSoon});
        QCOMPARE(result.summary.status, Status::Cancelled);
        VERIFY_NEAR(powerFlow(dispatchedNetwork(network, result)).lossesMw, result.ac.state.lossesMw, 1e-3);
        QVERIFY(result.penaltyCost > 0);
        QVERIFY(says(findingsOf(result, network).verdict, "With the best dispatch so far"));
    }

    void aWarmStartSavesIterations() {
        Network network = networkAt("example:demo");
        const DispatchResult earlier = dispatch(network, inAc(Security::Preventive));
        network.buses[10].loadMw += 1;
        const DispatchResult cold = dispatch(network, inAc(Security::Preventive));
        const DispatchResult warm = dispatch(network, inAc(Security::Preventive), {}, {.start = &earlier});
        VERIFY_NEAR(warm.objective, cold.objective, relative(1e-3));
        QVERIFY(warm.summary.iterations < cold.summary.iterations);
    }

    void aResultIsReadBackWhole() {
        const Network network = variedGrid(3);
        const DispatchResult result = dispatch(network, inAc(Security::Corrective));
        const DispatchResult read = dispatchResultFromJson(toJson(result, network));
        QCOMPARE(toJson(read, network).dump(), toJson(result, network).dump());
        QCOMPARE(findingsOf(read, network).verdict, findingsOf(result, network).verdict);
        QCOMPARE(findingsOf(read, network).actions, findingsOf(result, network).actions);
    }
};

QTEST_APPLESS_MAIN(SecureDispatchTest)
#include "secure_dispatch_test.moc"
