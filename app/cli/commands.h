#pragma once

#include "app/cli/invocation.h"
#include "core/study/compare.h"

namespace gridsplit::cli {

enum class Exit { Done = 0, NoAnswer = 1, BadInput = 2, Failure = 3 };

inline Exit exitFor(Status status) {
    return status == Status::Solved ? Exit::Done : Exit::NoAnswer;
}

// Every rank of a cluster makes these calls.

/// A study from files, or again from the store.
Exit runOneStudy(const Invocation& invocation);
Exit compareMethods(const Invocation& invocation);

// The rest are for the first rank alone.

Exit showCaseInfo(const Invocation& invocation);
Exit convertCase(const Invocation& invocation);
Exit simulateScan(const Invocation& invocation);
Exit showRelief(const Invocation& invocation);
Exit showFactors(const Invocation& invocation);
Exit runMonitorCommand(const Invocation& invocation);
Exit acknowledgeAlarms(const Invocation& invocation);
Exit listExamples(const Invocation& invocation);
Exit listMethods(const Invocation& invocation);

Exit listRuns(const Invocation& invocation);
Exit showRun(const Invocation& invocation);
Exit annotateRun(const Invocation& invocation);
Exit deleteRuns(const Invocation& invocation);
Exit compareStoredRuns(const Invocation& invocation);
Exit confirmReport(const Invocation& invocation);

std::vector<Run> storedRuns(const Invocation& invocation);
/// There is an answer if some run is solved, unless the last was cancelled.
Exit showComparison(std::span<const Contender> contenders, const Invocation& invocation);

}  // namespace gridsplit::cli
