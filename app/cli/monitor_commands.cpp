#include <fmt/core.h>

#include <set>
#include <utility>

#include "app/cli/attendant.h"
#include "app/cli/commands.h"
#include "app/cli/requests.h"
#include "app/cli/terminal.h"
#include "core/base/wording.h"
#include "core/monitor/fields.h"
#include "core/store/recording.h"
#include "core/store/scan_archive.h"
#include "core/study/run_fields.h"

namespace gridsplit::cli {
namespace {

/// Of the scans that are printed as they come, the summary at the end needs few.
constexpr int kScansForSummary = 1000;

/// A line for each alarm that begins or ends, and for each change of level.
class Commentary {
public:
    void tell(const WatchedScan& scan) {
        const ScanResult& result = scan.result;
        for (const AlarmEpisode& episode : scan.episodes) {
            if (episode.active && active_.insert(episode.number).second) {
                printLine(fmt::format("{}  ALARM {}  {}", result.time, episode.number, episode.alarm.text));
            } else if (!episode.active && active_.erase(episode.number) > 0) {
                printLine(
                    fmt::format("{}  ended {}  {}", result.time, episode.number, alarmKindTitle(episode.alarm.kind)));
            }
        }
        if (std::exchange(level_, result.verdict.level) != result.verdict.level && result.alarms.empty()) {
            printLine(fmt::format("{}  {}", result.time, result.verdict.text));
        }
    }

private:
    std::set<int> active_;
    Verdict::Level level_ = Verdict::Level::Alarm;
};

}  // namespace

Exit runMonitorCommand(const Invocation& invocation) {
    if (invocation.json && invocation.jsonLines) {
        throw InputError("--json-lines stands in place of --json; give one of them");
    }
    Request request = requestOf(invocation, Cluster::alone());
    Attendant attendant(Attendant::Show::Never);
    Commentary commentary;
    MonitorObserver observer{.scansHeld = invocation.json ? std::nullopt : std::optional(kScansForSummary)};
    observer.onScan = [&](const Run& run, const WatchedScan& scan) {
        if (invocation.jsonLines) {
            printVerbatim(writeJsonText([&](Fields& fields) {
                              describe(fields, forWriting(scan.result), *run.network);
                              if (run.id > 0) {
                                  fields.show("run_id", run.id);
                              }
                          }) +
                          '\n');
        } else if (!invocation.json) {
            commentary.tell(scan);
        }
        finishOutput();
    };
    const Recording recording{
        invocation.store, invocation.title.value_or(""), invocation.note.value_or(""), [](const std::string& fault) {
            printError(fault.empty() ? "The scans are being saved again." : "The scans are not being saved: " + fault);
        }};
    const RunControl control = attendant.control(Cluster::alone(), "monitor");
    const Run run = invocation.noStore ? runMonitor(std::move(request), observer, control)
                                       : recordMonitor(std::move(request), recording, observer, control);
    if (invocation.json) {
        printVerbatim(toJsonText(run) + '\n');
    } else if (!invocation.jsonLines) {
        printLine();
        printRun(run);
    }
    return exitFor(run.summary().status);
}

Exit acknowledgeAlarms(const Invocation& invocation) {
    ScanArchive archive(invocation.store, invocation.runs.front());
    std::vector<int> numbers;
    for (const std::string& text : invocation.alarms) {
        Option{.name = "alarms", .field = &numbers.emplace_back()}.parse(text);
    }
    for (const AlarmEpisode& episode : numbers.empty() ? archive.episodes() : std::vector<AlarmEpisode>()) {
        if (episode.acknowledged.empty()) {
            numbers.push_back(episode.number);
        }
    }
    const std::string time = archive.acknowledge(numbers, invocation.note.value_or(""));
    if (invocation.json) {
        printVerbatim(writeJsonText([&](Fields& fields) {
                          fields.show("acknowledged", numbers);
                          fields.show("time", time);
                      }) +
                      '\n');
    } else {
        printLine(fmt::format("Acknowledged {}.", counted(count(numbers), "alarm")));
    }
    return Exit::Done;
}

}  // namespace gridsplit::cli
