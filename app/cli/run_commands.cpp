#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "core/base/wording.h"
#include "core/monitor/shift.h"
#include "core/store/store.h"
#include "core/study/provenance.h"
#include "core/study/run_fields.h"

namespace gridsplit::cli {
namespace {

constexpr size_t kRunsOnScreen = 30;

Json toJson(const RunEntry& entry) {
    Json json;
    json["run_id"] = entry.id;
    json["time"] = entry.time;
    json["study"] = studyName(entry.study);
    json["case"] = entry.caseName;
    json["method"] = entry.method;
    json["status"] = statusName(entry.status);
    json["iterations"] = entry.iterations;
    json["seconds"] = entry.seconds;
    json["objective"] = entry.objective;
    json["title"] = entry.title;
    json["note"] = entry.note;
    json["version"] = entry.version;
    json["verdict"] = writeJson([&](Fields& fields) { describe(fields, forWriting(entry.verdict)); });
    return json;
}

Table tableOf(const std::vector<RunEntry>& entries) {
    Table table{
        "runs",
        "Runs, newest first",
        {{"Id"}, {"Time"}, {"Study"}, {"Case"}, {"Method"}, {"Status"}, {"Verdict"}, {"Objective", "", 2}, {"Title"}}};
    for (const RunEntry& entry : entries) {
        table.rows.push_back({{entry.id, entry.time, std::string(studyName(entry.study)), entry.caseName, entry.method,
                               std::string(statusName(entry.status)),
                               std::string(verdictLevelName(entry.verdict.level)), entry.objective, entry.title}});
    }
    return table;
}

Exit confirm(const Invocation& invocation, const Json& json, const std::string& words) {
    if (invocation.json) {
        printJson(json);
    } else {
        printLine(words);
    }
    return Exit::Done;
}

Status statusOf(std::span<const Contender> contenders) {
    std::optional<Status> status;
    for (const Contender& contender : contenders) {
        if (contender.run != nullptr && status != Status::Solved) {
            status = contender.run->summary().status;
        }
    }
    const Run* last = contenders.back().run;
    return last != nullptr && last->summary().status == Status::Cancelled ? Status::Cancelled
                                                                          : status.value_or(Status::Cancelled);
}

}  // namespace

std::vector<Run> storedRuns(const Invocation& invocation) {
    Store store(invocation.store);
    std::vector<Run> runs;
    runs.reserve(invocation.runs.size());
    for (const RunId id : invocation.runs) {
        Run& run = runs.emplace_back(store.load(id));
        auto* monitor = std::get_if<MonitorResult>(&run.result);
        if (invocation.shift && monitor == nullptr) {
            throw InputError(fmt::format("--from and --to are for a monitor, and run {} is none", id));
        }
        if (invocation.shift) {
            *monitor = shiftOf(*monitor, *invocation.shift);
        }
    }
    return runs;
}

Exit listRuns(const Invocation& invocation) {
    const std::vector<RunEntry> entries = Store(invocation.store).list(invocation.limit);
    if (invocation.json) {
        Json list = Json::array();
        for (const RunEntry& entry : entries) {
            list.push_back(toJson(entry));
        }
        printJson(list);
        return Exit::Done;
    }
    printLine((entries.empty() ? "No runs yet in " : "Store: ") + invocation.store);
    printTable(tableOf(entries), invocation.limit > 0 ? entries.size() : kRunsOnScreen);
    return Exit::Done;
}

Exit showRun(const Invocation& invocation) {
    Store store(invocation.store);
    const RunId id = invocation.runs.front();
    if (invocation.json) {
        const Status status = store.entry(id).status;
        printRunJson(withControlsEscaped(store.resultJson(id)), id);
        return exitFor(status);
    }
    const Run run = store.load(id);
    printRun(run);
    if (!run.note.empty()) {
        printLine("Note: " + run.note);
    }
    for (const Table& table : provenanceTables(run)) {
        printTable(table);
    }
    return exitFor(run.summary().status);
}

Exit annotateRun(const Invocation& invocation) {
    if (!invocation.title && !invocation.note) {
        throw InputError("runs annotate needs --title or --note");
    }
    Store store(invocation.store);
    const RunEntry old = store.entry(invocation.runs.front());
    store.annotate(old.id, invocation.title.value_or(old.title), invocation.note.value_or(old.note));
    return confirm(invocation, toJson(store.entry(old.id)), fmt::format("Annotated run {}.", old.id));
}

Exit deleteRuns(const Invocation& invocation) {
    Store store(invocation.store);
    const std::set<RunId> ids(invocation.runs.begin(), invocation.runs.end());
    // A mistyped id deletes nothing.
    for (const RunId id : ids) {
        store.entry(id);
    }
    for (const RunId id : ids) {
        store.remove(id);
    }
    return confirm(invocation, {{"deleted", ids}}, fmt::format("Deleted {}.", counted(count(ids), "run")));
}

Exit showComparison(std::span<const Contender> contenders, const Invocation& invocation) {
    const Status status = statusOf(contenders);
    if (invocation.json) {
        printJson({{"status", statusName(status)}, {"runs", comparisonToJson(contenders)}});
    } else {
        printComparison(compareRuns(contenders));
    }
    return exitFor(status);
}

Exit compareStoredRuns(const Invocation& invocation) {
    const std::vector<Run> runs = storedRuns(invocation);
    return showComparison(contendersOf(runs), invocation);
}

Exit confirmReport(const Invocation& invocation) {
    return confirm(invocation, {{"out", invocation.out}, {"run_ids", invocation.runs}}, "Wrote " + invocation.out);
}

}  // namespace gridsplit::cli
