#include "core/study/verdict.h"

#include "core/estimation/findings.h"
#include "core/monitor/alarm_log.h"
#include "core/schedule/presentation.h"
#include "core/study/gaps.h"
#include "core/study/run.h"

namespace gridsplit {

Verdict verdictOf(const Run& run) {
    if (const auto* estimate = std::get_if<EstimateResult>(&run.result)) {
        Findings findings = estimation::verdictAlone(*estimate, *run.network);
        admitGaps(findings, gapsOf(run));
        return verdictOf(findings);
    }
    const auto withScopeAndGaps = [&](Findings findings) {
        nameScope(findings, *run.network);
        admitGaps(findings, gapsOf(run));
        return verdictOf(findings);
    };
    const bool isSolved = run.summary().status == Status::Solved;
    if (const auto* monitor = std::get_if<MonitorResult>(&run.result); monitor != nullptr && isSolved) {
        return withScopeAndGaps(monitoring::judgementOf(*monitor));
    }
    if (const auto* schedule = std::get_if<ScheduleResult>(&run.result); schedule != nullptr && isSolved) {
        return withScopeAndGaps(scheduling::verdictAlone(*schedule, *run.network));
    }
    return verdictOf(findingsOf(run));
}

}  // namespace gridsplit
