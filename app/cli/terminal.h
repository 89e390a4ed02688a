#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base/findings.h"
#include "core/base/json.h"
#include "core/study/run.h"

namespace gridsplit::cli {

// All but printVerbatim and the JSON replace control characters, so that a user's text cannot steer the terminal.

void printVerbatim(std::string_view text);
void printLine(std::string_view text = {});
/// On standard error, after the program's name.
void printError(std::string_view message);
void printJson(const Json& json);
/// The text of a run's JSON object, with its `run_id` added unless that is 0.
void printRunJson(std::string_view json, RunId id);

/// The verdict, the figures and the actions.
void printOverview(const Findings& findings);
/// Nothing for a table without rows. Columns without any value are left out.
void printTable(const Table& table, size_t mostRows = std::string::npos);
void printWarnings(const std::vector<std::string>& warnings);
void printRun(const Run& run);
void printComparison(const Findings& findings);

/// Throws if some of the output could not be written, so that a script does not take a part for the whole.
void finishOutput();

}  // namespace gridsplit::cli
