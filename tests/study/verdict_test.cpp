#include <nlohmann/json.hpp>

#include "core/study/gaps.h"
#include "core/study/run_fields.h"
#include "core/study/study.h"
#include "tests/study/samples.h"

using namespace gridsplit;
using Level = Verdict::Level;

namespace {

/// The two-bus sample, which every study finds sound, after `edit`.
Run runOn(StudyKind study, const std::function<void(Network&)>& edit) {
    const Request request = samples::of(study);
    auto network = std::make_shared<Network>(*readNetwork(request));
    edit(*network);
    return runStudy(request, {}, network);
}

void dropRating(Branch& branch) {
    branch.rateA = branch.rateB = branch.rateC = 0;
}

/// The run as 0.1 would have stored it, with another file in that role.
Run asEarlyRun(const Run& run, Role role, const InputFile& file) {
    Json json = toJson(run);
    json.erase("verdict");
    Request request = run.request;
    request.set(role, file);
    return restoreRun(request, json);
}

}  // namespace

class VerdictTest : public QObject {
    Q_OBJECT

private slots:
    void aSoundGridIsOk() {
        for (const StudyKind study :
             {StudyKind::Dispatch, StudyKind::Estimate, StudyKind::Schedule, StudyKind::PowerFlow, StudyKind::Solve}) {
            const Verdict verdict = verdictOf(runStudy(samples::of(study)));
            QVERIFY2(verdict.level == Level::Ok && verdict.notChecked.empty(), verdict.text.c_str());
        }
    }

    void noStudyIsOkWithoutRatingsOrWithEquipmentLeftOut() {
        for (const Study& study : allStudies()) {
            if (!study.takes(Role::Case)) {
                continue;
            }
            const Verdict verdict = verdictOf(runOn(study.kind, [](Network& network) {
                std::ranges::for_each(network.branches, dropRating);
                network.omissions = {{"FACTS devices", 2}, {"owners", 5, false}};
            }));
            QCOMPARE(verdict.level, Level::Incomplete);
            QCOMPARE(verdict.notChecked.size(), 2);
            VERIFY_MENTIONS(verdict.text.c_str(), "2 of 2 branches");
            VERIFY_MENTIONS(verdict.text.c_str(), "FACTS devices (2)");
        }
    }

    void halfOfTheBranchesIsNotMost() {
        const Run run = runOn(StudyKind::PowerFlow, [](Network& network) { dropRating(network.branches[0]); });
        QCOMPARE(verdictOf(run).level, Level::Ok);
    }

    void defaultLimitsCountWhereTheStudyLeansOnThem() {
        const auto edit = [](Network& network) { network.generators[1].hasDefaultLimits = true; };
        QCOMPARE(verdictOf(runOn(StudyKind::Dispatch, edit)).level, Level::Incomplete);
        QCOMPARE(verdictOf(runOn(StudyKind::Estimate, edit)).level, Level::Ok);
    }

    void anAlarmKeepsItsTextAndListsItsGaps() {
        Findings findings{"", "A line is overloaded.", Severity::Alarm};
        findings.notChecked = {"one"};
        admitGaps(findings, {"two", "one"});
        QCOMPARE(verdictOf(findings), (Verdict{Level::Alarm, "A line is overloaded.", {"one", "two"}}));
    }

    void theTextNamesTheFirstOfManyGaps() {
        Findings findings{"", "All is well."};
        admitGaps(findings, {"a", "b", "c", "d", "e"});
        QCOMPARE(findings.verdict, "Incomplete. Not checked: a; b; c; and 2 more. Apart from that, all is well.");
        QCOMPARE(findings.notChecked.size(), 5);
    }

    void aRunThatIsNotSolvedIsAnAlarm() {
        for (const Study& study : allStudies()) {
            Run run = runStudy(samples::of(study.kind));
            run.summary().status = Status::TimeLimit;
            const Verdict verdict = verdictOf(run);
            QVERIFY(verdict.level == Level::Alarm && verdict.text.starts_with("Not solved"));
        }
    }

    void aStudysGapsSurviveItsJson() {
        Run run = runStudy(samples::of(StudyKind::Dispatch));
        run.summary().notChecked = {"contingency 'TOWER'"};
        Run restored{run.request, run.network};
        Verdict printed;
        readJsonText(toJsonText(run), [&](Fields& fields) {
            describe(fields, restored);
            fields.object("verdict", [&](Fields& item) { describe(item, printed); });
        });
        QCOMPARE(printed, verdictOf(restored));
        QCOMPARE(printed.level, Level::Incomplete);
        VERIFY_MENTIONS(printed.text.c_str(), "TOWER");
    }

    void anEarlyRunOpensThoughItsTablesAreNowRefused() {
        const Run dispatch =
            asEarlyRun(runStudy(samples::of(StudyKind::Dispatch)), Role::Costs, {"costs.csv", "gen,c1\n1,10\n2,\n"});
        QCOMPARE(verdictOf(dispatch).level, Level::Incomplete);
        VERIFY_MENTIONS(verdictOf(dispatch).text.c_str(), "costs, which is now refused");

        const Run day = runStudy(samples::of(StudyKind::Schedule));
        const auto verdictWith = [&](const char* table) {
            return verdictOf(asEarlyRun(day, Role::Profiles, {"day.csv", table}));
        };
        QCOMPARE(verdictWith("time,load_scale\n2026-01-01 00:00,1\n2026-01-01 01:00,1.3\n").level, Level::Ok);
        QCOMPARE(verdictWith("time,SYS.TAG7\n2026-01-01 00:00,1\n2026-01-01 01:00,1.3\n").level, Level::Incomplete);
        QCOMPARE(verdictWith("time,load_scale\n2026-01-01 00:00,1\n2026-01-01 02:00,1.3\n").level, Level::Incomplete);
    }
};

QTEST_APPLESS_MAIN(VerdictTest)
#include "verdict_test.moc"
