#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/feeds/simulated_feed.h"
#include "core/study/option.h"
#include "core/study/run.h"

namespace gridsplit::cli {

enum class Command {
    Study,
    CompareMethods,
    Rerun,
    Info,
    Convert,
    Simulate,
    Relief,
    Factors,
    Examples,
    Methods,
    ListRuns,
    ShowRun,
    AnnotateRun,
    AcknowledgeAlarms,
    DeleteRuns,
    CompareRuns,
    Report,
    Print,  ///< The help or the version.
};

/// The command line as it was given. No file has been opened yet.
struct Invocation {
    Command command = Command::Print;
    std::string text;  ///< To print.
    StudyKind study = StudyKind::Dispatch;
    std::map<Role, std::string> paths;
    std::map<std::string, std::string> settings;  ///< By the names of their options.
    std::vector<std::string> switchOff;           ///< Ids of readings.
    std::optional<RunId> start;
    std::optional<RunId> state;
    std::optional<int> statePeriod;  ///< From 0.
    std::vector<std::string> methods;
    std::vector<std::string> rhos;

    std::vector<RunId> runs;
    std::optional<std::string> title;
    std::optional<std::string> note;
    int limit = 0;
    std::vector<std::string> alarms;  ///< Their numbers.
    std::optional<ShiftSpan> shift;
    std::string branch;
    std::optional<std::string> after;
    std::string out;
    std::string paper = "a4";

    bool json = false;
    bool jsonLines = false;
    bool progress = false;
    std::string store;
    bool noStore = false;

    /// Sets those of the options that were given.
    void applyTo(const std::vector<Option>& options) const;
};

/// Throws InputError for bad usage.
Invocation parseArguments(int count, const char* const* arguments);

std::vector<Option> simulateOptionsOf(StreamOptions& stream);

}  // namespace gridsplit::cli
