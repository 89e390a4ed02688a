#include <nlohmann/json.hpp>

#include "core/schedule/typical_day.h"
#include "core/study/chain.h"
#include "tests/study/samples.h"
#include "tests/support/demo_runs.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;
using samples::errorOf;
using Level = Verdict::Level;

namespace {

/// 100 MW, then 130 MW.
Request dayWith(Security security, const std::string& outages = {}) {
    Request request = samples::of(StudyKind::Schedule);
    request.schedule = {.ramp = 1, .security = security};
    if (!outages.empty()) {
        request.set(Role::Outages, {"works.csv", "kind,bus,to_bus,circuit,first_period,last_period,limit\n" + outages});
    }
    return request;
}

}  // namespace

class SecureDayTest : public QObject {
    Q_OBJECT

private slots:
    /// One line carries 60 MW at 10 $/MWh; the other 40 and 70 MW cost 30 $/MWh.
    void everyMethodFindsTheSecureDay() {
        for (const MethodInfo& method : availableMethods()) {
            for (const NetworkForm form : {NetworkForm::Grid, NetworkForm::Lines}) {
                Request request = dayWith(Security::Preventive);
                request.solver.method = method.name;
                request.schedule.form = form;
                const Run run = runStudy(request);
                const auto& result = std::get<ScheduleResult>(run.result);
                // The plain Jacobian method need not converge, but must say so.
                if (method.name == "jacobian" && result.summary.status == Status::Diverged) {
                    continue;
                }
                QVERIFY2(result.summary.status == Status::Solved, request.solver.method.c_str());
                VERIFY_NEAR(run.objective(), 2 * 600 + 110 * 30, relative(1e-3));
                QVERIFY(result.lowerBound <= 4500.001 && result.lowerBound > 4490);
            }
        }
    }

    void theHourAndTheOutageThatBindAreNamed() {
        const Run run = runStudy(dayWith(Security::Preventive));
        const auto& result = std::get<ScheduleResult>(run.result);
        double saved = 0;
        for (const PeriodLimit& limit : result.binding) {
            QCOMPARE(result.contingencies.at(limit.contingency).branches, std::vector{1 - limit.branch});
            saved += limit.period == 1 ? limit.shadowPrice : 0;
        }
        VERIFY_NEAR(saved, 30 - 10, 0.1);
        QCOMPARE(toJsonText(restoreRun(run.request, toJson(run))), toJsonText(run));
    }

    void aListTakesThePlaceOfEveryBranch() {
        Request request = dayWith(Security::Preventive);
        request.set(Role::Changes, {"ratings.csv", "change,bus,to_bus,circuit,mva\nrating,1,2,2,80"});
        request.set(Role::Contingencies,
                    {"one.con", "CONTINGENCY 'A'\nOPEN BRANCH FROM BUS 1 TO BUS 2 CKT 1\nEND\nEND\n"});
        VERIFY_NEAR(runStudy(request).objective(), 2 * 800 + 70 * 30, relative(1e-3));
    }

    /// Unhindered, the two periods cost 1000 and 1500 $.
    void aPlannedOutageCostsItsPeriodsAlone_data() {
        QTest::addColumn<double>("cost");
        QTest::newRow("branch,1,2,2,2,2") << 1000 + 600 + 70 * 30.0;
        QTest::newRow("branch,1,2,2,1,1,20") << 400 + 60 * 30.0 + 1500;
        QTest::newRow("generator,1,,,1,1,50") << 500 + 50 * 30.0 + 1500;
        QTest::newRow("generator,1,,,2,2") << 1000 + 130 * 30.0;
    }

    void aPlannedOutageCostsItsPeriodsAlone() {
        QFETCH(double, cost);
        for (const NetworkForm form : {NetworkForm::Grid, NetworkForm::Lines}) {
            Request request = dayWith(Security::None, QTest::currentDataTag());
            request.schedule.form = form;
            VERIFY_NEAR(runStudy(request).objective(), cost, relative(1e-3));
        }
    }

    void aBadOutageIsRefusedAtItsLine_data() {
        QTest::addColumn<QString>("cause");
        QTest::newRow("branch,1,2,3,1,1") << "no circuit";
        QTest::newRow("branch,1,2,1,2,1") << "before";
        QTest::newRow("branch,1,2,1,7,9") << "from 1 to 2";
        QTest::newRow("generator,1,,,1,1,-5") << "limit";
    }

    void aBadOutageIsRefusedAtItsLine() {
        QFETCH(QString, cause);
        const QString error = errorOf([] { runStudy(dayWith(Security::None, QTest::currentDataTag())); });
        VERIFY_MENTIONS(error, "works.csv, line 2");
        VERIFY_MENTIONS(error, cause);
    }

    /// A separate analysis of each hour's state, which has the planned outage of that hour.
    void eachHourOfTheDemonstrationGridIsSecure() {
        Request request = demoRequest(StudyKind::Schedule);
        request.schedule.security = Security::Preventive;
        request.set(Role::Outages,
                    {"works.csv", "kind,bus,to_bus,circuit,first_period,last_period\nbranch,103,201,1,9,16\n"});
        const Run run = runStudy(request);
        QVERIFY2(verdictOf(run).level == Level::Ok, verdictOf(run).text.c_str());
        const int branch = std::get<ScheduleResult>(run.result).plannedOutages.at(0).subject.index;
        for (int period = 0; period < 24; ++period) {
            Request check = requestFrom(run, StudyKind::Security, period);
            check.security.model = GridModel::Dc;
            const Run hour = runStudy(check);
            QCOMPARE(hour.network->branches[branch].inService, period < 8 || period > 15);
            QVERIFY2(verdictOf(hour).level != Level::Alarm, verdictOf(hour).text.c_str());
        }
    }

    /// The units cannot give less than 80 MW of the case's 100.
    void aTypicalDayIsFlattenedUntilTheUnitsCanFollow() {
        Request request = samples::of(StudyKind::Schedule);
        Network network = *readNetwork(request);
        network.generators[0].pMin = network.generators[1].pMin = 40;
        setEditedCase(request, network);
        request.set(Role::Profiles, openInput(kTypicalDay));
        QCOMPARE(runStudy(request).summary().status, Status::Infeasible);
        request.set(Role::Profiles, fitDayTo(network, openInput(kTypicalDay), request.schedule));
        QCOMPARE(runStudy(request).summary().status, Status::Solved);
        const double lowest = std::ranges::min(readProfiles(request.require(Role::Profiles), network).loadScale);
        QVERIFY(lowest >= 0.8 && lowest < 0.9);
    }
};

QTEST_APPLESS_MAIN(SecureDayTest)
#include "secure_day_test.moc"
