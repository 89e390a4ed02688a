#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/ac/ac_check.h"
#include "core/admm/canonical.h"
#include "core/base/run_control.h"
#include "core/monitor/result.h"
#include "core/study/request.h"
#include "core/study/verdict.h"

namespace gridsplit {

/// A run's number in its store, from 1 and never used twice. 0 marks a run that is not stored.
using RunId = std::int64_t;

using Result = std::variant<DispatchResult, EstimateResult, ScheduleResult, CanonicalResult, PowerFlowResult,
                            SecurityResult, MonitorResult>;

/// One process's part in a run on a cluster.
struct RankShare {
    int blocks = 0;
    double seconds = 0;
    double waitingSeconds = 0;  ///< Of those, spent in exchanges.
    std::int64_t bytesSent = 0;
};

/// A request with its outcome.
struct Run {
    Request request;                         ///< Without `start`, and without files that the study has no use for.
    std::shared_ptr<const Network> network;  ///< Null for `solve`.
    Result result;
    std::optional<AcCheckResult> acCheck;
    std::vector<RankShare> ranks;  ///< Empty for a run in one process.
    bool warmStarted = false;
    RunId startedFrom = 0;  ///< The run that gave it a warm start, if that was stored.

    RunId id = 0;
    std::string title;  ///< The user's, like the note; empty until given.
    std::string note;
    std::string version;  ///< Of the program that made it.
    std::string time;     ///< When it began, in local time with the zone: "2026-03-29T14:05:09+02:00".

    const Summary& summary() const;
    Summary& summary();
    /// What the study minimises; for a power flow, the losses.
    double objective() const;
};

/// Reads the inputs and runs the study. Throws InputError for bad input; any other outcome is the run's status.
/// A caller that holds the readNetwork() of this request already may pass it, to save reading it again.
Run runStudy(Request request, const RunControl& control = {}, std::shared_ptr<const Network> network = {});

/// Checks a finished dispatch in AC, into `run.acCheck`. Throws InputError for a run that holds no dispatch.
void checkInAc(Run& run, const RunControl& control = {});

/// What the command line prints: the study's result, with `study`, `verdict` and any `ac_check`, `ranks` and `run_id`.
Json toJson(const Run& run);
/// Compact text, in which bytes that are not UTF-8 are replaced.
std::string jsonText(const Json& json);
std::string toJsonText(const Run& run);
/// The result alone, which is enough to start from.
Result resultFromJson(const Json& json);
/// The run of that request whose JSON this is. Its id, title, note, version, time and history are left to the caller.
Run restoreRun(Request request, const Json& json);

/// The study's findings, with the run's verdict: that admits what was left out, and says so when the run is not solved.
Findings findingsOf(const Run& run);

/// The name of the case or problem file, without folder and ending.
std::string caseName(const Request& request);
/// "Run 12: " if stored, then the user's title, else the study and the case.
std::string runLabel(const Run& run);

std::string_view programVersion();

}  // namespace gridsplit
