#include "core/study/study.h"

#include <QDateTime>
#include <nlohmann/json.hpp>

#include "core/study/case_info.h"
#include "core/study/compare.h"
#include "core/study/provenance.h"
#include "tests/study/samples.h"
#include "tests/support/near.h"

using namespace gridsplit;
using namespace gridsplit::test;
using samples::errorOf;

namespace {

const Table& tableOf(const Findings& findings, std::string_view id) {
    static const Table none;
    const auto found = std::ranges::find(findings.tables, id, &Table::id);
    return found == findings.tables.end() ? none : *found;
}

void set(Request& request, std::string_view name, std::string_view text) {
    const std::vector<Option> options = optionsOf(request);
    std::ranges::find(options, name, &Option::name)->parse(text);
}

}  // namespace

class StudyTest : public QObject {
    Q_OBJECT

private slots:
    void optionsReachTheStudies() {
        Request request = samples::of(StudyKind::Dispatch);
        QVERIFY(near(runStudy(request).objective(), 1800, relative(1e-4)));
        set(request, "security", "corrective");
        QVERIFY(near(runStudy(request).objective(), 1400, relative(1e-4)));
        set(request, "ramp", "0.05");
        QVERIFY(near(runStudy(request).objective(), 1600, relative(1e-4)));
        QVERIFY(near(runStudy(samples::of(StudyKind::Schedule)).objective(), 2500, relative(1e-4)));
        QVERIFY(near(runStudy(samples::of(StudyKind::Solve)).objective(), 1.5, relative(1e-4)));
    }

    void everyStudyIsRestoredFromItsJson() {
        for (const Study& study : allStudies()) {
            Request request = samples::of(study.kind);
            request.acCheck = true;
            Run run = runStudy(request);
            run.ranks = {{3, 0.5, 0.25, 1234}};
            QCOMPARE(run.summary().status, Status::Solved);
            QCOMPARE(run.acCheck.has_value(), study.kind == StudyKind::Dispatch);
            const Run restored = restoreRun(run.request, Json::parse(toJsonText(run)));
            QCOMPARE(toJsonText(restored), toJsonText(run));
            QCOMPARE(findingsOf(restored).verdict, findingsOf(run).verdict);
            QVERIFY(
                std::ranges::all_of(run.request.inputs, [&](const Input& input) { return study.takes(input.role); }));
        }
    }

    void longListsAreWrittenAsByOneThread() {
        for (const int blocks : {0, 128, 129, 256, 1000}) {
            Run run = runStudy(samples::of(StudyKind::Solve));
            std::get<CanonicalResult>(run.result).x.clear();
            for (int block = 0; block < blocks; ++block) {
                std::get<CanonicalResult>(run.result).x.push_back({block / 7.0});
            }
            QCOMPARE(Json::parse(toJsonText(run)).dump(), toJson(run).dump());
        }
    }

    void everyOptionSurvivesItsJson() {
        for (const Study& study : allStudies()) {
            Request changed{study.kind};
            for (const Option& option : optionsOf(changed)) {
                const std::string_view lastChoice = option.placeholder.substr(option.placeholder.rfind('|') + 1);
                option.parse(lastChoice != option.placeholder ? lastChoice : option.text() == "no" ? "yes" : "7");
            }
            Request restored{study.kind};
            const Json usual = optionsToJson(restored);
            applyOptions(Json::parse(optionsToJson(changed).dump()), restored);
            const Json after = optionsToJson(restored);
            QVERIFY(after == optionsToJson(changed));
            for (const auto& option : usual.items()) {
                QVERIFY2(after[option.key()] != option.value(), option.key().c_str());
            }
        }
    }

    void badOptionsNameTheirFlag() {
        Request request;
        VERIFY_MENTIONS(errorOf([&] { set(request, "max_iterations", "1.5"); }), "--max-iterations: \"1.5\" is not");
        VERIFY_MENTIONS(errorOf([&] { set(request, "rho", "nan"); }), "--rho");
        VERIFY_MENTIONS(errorOf([&] { set(request, "seed", "-1"); }), "--seed");
        VERIFY_MENTIONS(errorOf([&] { set(request, "security", "total"); }), "--security");
        VERIFY_MENTIONS(errorOf([&] { runStudy(request); }), "dispatch needs a case file");
    }

    void aWhatIfHoldsTheEditedNetwork() {
        Request request = samples::of(StudyKind::Dispatch);
        std::vector<Run> runs{runStudy(request)};
        Network edited = *runs[0].network;
        edited.buses[1].loadMw = 110;
        setEditedCase(request, edited);
        setEditedCase(request, edited);
        request.start = std::make_shared<Run>(runs[0]);
        runs.push_back(runStudy(request));
        QCOMPARE(caseName(runs[1].request), "two-buses (edited)");
        QVERIFY(runs[1].warmStarted && !runs[1].request.start);

        // The dear unit serves the 10 MW more.
        const Findings findings = compareRuns(runs);
        VERIFY_MENTIONS(findings.verdict.c_str(), "300.00 $/h above");
        for (const char* id : {"changed_load", "changed_output"}) {
            const Table& table = tableOf(findings, id);
            QCOMPARE(table.rows.size(), 1);
            QCOMPARE(table.rows[0].subject.index, 1);
            QVERIFY(near(std::get<double>(table.rows[0].cells.back()), 10, relative(1e-4)));
        }
        QVERIFY(tableOf(findings, "changed_flow").rows.empty());
    }

    void aStartThatDoesNotFitIsPassedOver() {
        Request request = samples::of(StudyKind::Dispatch);
        request.start = std::make_shared<Run>(runStudy(samples::of(StudyKind::Schedule)));
        const Run run = runStudy(request);
        QVERIFY(!run.warmStarted && near(run.objective(), 1800, relative(1e-4)));
        VERIFY_MENTIONS(run.summary().warnings.back().c_str(), "started cold");
    }

    void filesThatNoAnswerNeedsOnlyWarn() {
        Request request = samples::of(StudyKind::Estimate);
        request.set(Role::Truth, {"stale.json", "{}"});
        request.set(Role::Coordinates, {"places.csv", "town\nHill\n"});
        const Run run = runStudy(request);
        QCOMPARE(run.summary().status, Status::Solved);
        const QString warnings = toJson(run)["warnings"].dump().c_str();
        QVERIFY(warnings.contains("stale.json") && warnings.contains("places.csv"));
    }

    void comparesMethods() {
        const std::vector<std::string> methods{"auto", "jacobian"};
        const std::vector<double> rhos{1, 10};
        std::vector<Run> runs;
        for (const Request& request : variationsOf(samples::of(StudyKind::Solve), methods, rhos)) {
            runs.push_back(runStudy(request));
        }
        std::vector<Contender> contenders = contendersOf(runs);
        contenders.push_back({"two-block", nullptr, "needs three groups"});
        const Findings findings = compareRuns(contenders);
        const std::vector<Row>& rows = findings.tables[0].rows;
        QCOMPARE(rows.size(), 5);
        QVERIFY(rows[3].cells[0] == Cell("jacobian, ρ = 10") && rows[3].cells[1] == Cell("diverged"));
        QVERIFY(rows[4].cells[1] == Cell("refused"));
        VERIFY_MENTIONS(findings.verdict.c_str(), "2 of 5 solved; the fastest was auto");
        QVERIFY(comparisonToJson(contenders)[0]["distance_from_best"] < 1e-4);
        QVERIFY(std::isnan(distancesFromBest(contenders)[3]));
        QCOMPARE(variationsOf({}, {}).size(), availableMethods().size());
    }

    void anUnsolvedRunIsNeverTheBest() {
        std::vector<Run> runs(2, runStudy(samples::of(StudyKind::Solve)));
        std::get<CanonicalResult>(runs[0].result).objective = 4;
        std::get<CanonicalResult>(runs[1].result).objective = 1;
        runs[1].summary().status = Status::IterationLimit;
        QCOMPARE(distancesFromBest(contendersOf(runs)), (std::vector{0.0, 0.75}));
        VERIFY_MENTIONS(findingsOf(runs[1]).verdict.c_str(), "Not solved");
    }

    void comparesRunsOfDifferentStudies() {
        std::vector<Run> runs;
        for (const Study& study : allStudies()) {
            runs.push_back(runStudy(samples::of(study.kind)));
            const std::vector<Run> twice(2, runs.back());
            QCOMPARE(compareRuns(twice).tables.size(), 1);
        }
        VERIFY_MENTIONS(compareRuns(runs).verdict.c_str(), "different studies");
    }

    void describesACase() {
        Network network = *readNetwork(samples::of(StudyKind::Dispatch));
        network.branches[0].inService = network.branches[1].inService = network.generators[1].inService = false;
        QCOMPARE(describeCase(network).verdict,
                 "2 buses in 2 areas and 2 islands, with 100.0 MW of load and 200.0 MW of capacity.");
        const Json json = caseInfoToJson(network);
        QVERIFY(json["out_of_service"]["branch_count"] == 2 && json["islands"][1]["load_mw"] == 100);
    }

    void tellsWhereARunCameFrom() {
        // The example of FIPS 180.
        QCOMPARE(sha256("abc"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
        const Provenance provenance = provenanceOf(runStudy(samples::of(StudyKind::Dispatch)));
        QCOMPARE(provenance.files.size(), 1);
        QCOMPARE(provenance.options[0].value, "preventive");
        const QDateTime time = QDateTime::fromString(provenance.time.c_str(), Qt::ISODate);
        QVERIFY(time.timeSpec() != Qt::LocalTime && std::abs(time.secsTo(QDateTime::currentDateTimeUtc())) < 600);
    }
};

QTEST_APPLESS_MAIN(StudyTest)
#include "study_test.moc"
