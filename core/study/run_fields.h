#pragma once

#include "core/base/verdict_fields.h"
#include "core/study/run.h"

namespace gridsplit {

std::string toJsonText(const Verdict& verdict);

/// All but `verdict` and `run_id`. To be read, the run must have its request and its network already.
void describe(Fields& fields, Run& run);
/// Writes that and the verdict, and `run_id` unless `id` is 0.
void writeRun(Fields& fields, const Run& run, const Verdict& verdict, RunId id);
/// The same as text, for a caller that holds verdictOf(run) already.
std::string toJsonText(const Run& run, const Verdict& verdict, RunId id);

struct JudgedRun {
    Verdict verdict;
    std::string json;  ///< Without `run_id`.
};

/// Makes the two side by side, since each can take a tenth of a large run.
JudgedRun judgeAndWrite(const Run& run);

}  // namespace gridsplit
