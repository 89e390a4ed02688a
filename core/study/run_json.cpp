// A run's JSON: its result's fields, between the name of the study and those that any run may have.

#include <fmt/core.h>

#include "core/base/parallel.h"
#include "core/security/fields.h"
#include "core/study/early_runs.h"
#include "core/study/run_fields.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

const Study& studyNamedIn(Fields& fields) {
    StudyKind kind{};
    fields.require({"study"});
    fields.choice("study", kind, studyName, studyNamed);
    return studyOf(kind);
}

/// Findings index the case by the rows of the result.
void checkRows(const Fields& fields, const Network& network) {
    for (const auto& [key, rows] : {std::pair{"buses", count(network.buses)},
                                    {"generators", count(network.generators)},
                                    {"branches", count(network.branches)}}) {
        if (const int found = fields.sizeOf(key); found != 0 && found != rows) {
            throw InputError(fmt::format("the result has {} {}, but its case has {}", found, key, rows));
        }
    }
}

}  // namespace

void describe(Fields& fields, Run& run) {
    const Network none;
    const Network& network = run.network ? *run.network : none;
    fields.show("study", studyName(run.request.study));
    checkRows(fields, network);
    studyOf(run.request.study).describe(fields, run.result, network);
    fields.object("ac_check", run.acCheck, [&](Fields& item, AcCheckResult& check) { describe(item, check, network); });
    if (fields.includes(run.warmStarted)) {
        std::optional<RunId> start = run.startedFrom > 0 ? std::optional(run.startedFrom) : std::nullopt;
        fields("started_from", start);
        if (fields.has("started_from")) {
            run.warmStarted = true;
            run.startedFrom = start.value_or(0);
        }
    }
    if (fields.includes(!run.ranks.empty())) {
        fields.list("ranks", run.ranks, [](Fields& item, RankShare& rank) {
            item("blocks", rank.blocks);
            item("seconds", rank.seconds);
            item("waiting_seconds", rank.waitingSeconds);
            item("bytes_sent", rank.bytesSent);
        });
    }
}

std::string toJsonText(const Verdict& verdict) {
    return writeJsonText([&](Fields& fields) { describe(fields, forWriting(verdict)); });
}

void writeRun(Fields& fields, const Run& run, const Verdict& verdict, RunId id) {
    describe(fields, forWriting(run));
    fields.object("verdict", [&](Fields& item) { describe(item, forWriting(verdict)); });
    if (id > 0) {
        fields.show("run_id", id);
    }
}

std::string toJsonText(const Run& run, const Verdict& verdict, RunId id) {
    std::string text;
    withThreads(run.request.solver.threads,
                [&] { text = writeJsonText([&](Fields& fields) { writeRun(fields, run, verdict, id); }); });
    return text;
}

std::string toJsonText(const Run& run) {
    return toJsonText(run, verdictOf(run), run.id);
}

JudgedRun judgeAndWrite(const Run& run) {
    JudgedRun judged;
    withThreads(run.request.solver.threads, [&] {
        parallelFor(2, [&](int task) {
            if (task == 0) {
                judged.verdict = verdictOf(run);
            } else {
                judged.json = writeJsonText([&](Fields& fields) { describe(fields, forWriting(run)); });
            }
        });
    });
    judged.json.back() = ',';
    judged.json += "\"verdict\":" + toJsonText(judged.verdict) + '}';
    return judged;
}

Result resultFromJson(const Json& json) {
    Result result;
    readJson(json, [&](Fields& fields) { studyNamedIn(fields).describe(fields, result, Network()); });
    return result;
}

Run restoreRun(Request request, const Json& json) {
    Run run{std::move(request)};
    if (studyOf(run.request.study).takes(Role::Case)) {
        run.network = networkOfStoredRun(run.request);
    }
    readJson(json, [&](Fields& fields) {
        describe(fields, run);
        if (!fields.has("verdict")) {
            run.summary().notChecked = gapsOfEarlyRun(run);
        }
    });
    return run;
}

}  // namespace gridsplit
