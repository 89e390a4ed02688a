#include "core/study/verdict.h"

#include "core/estimation/findings.h"
#include "core/monitor/alarm_log.h"
#include "core/study/gaps.h"
#include "core/study/run.h"

namespace gridsplit {

Verdict verdictOf(const Run& run) {
    if (const auto* estimate = std::get_if<EstimateResult>(&run.result)) {
        Findings findings = estimation::verdictAlone(*estimate, *run.network);
        admitGaps(findings, gapsOf(run));
        return verdictOf(findings);
    }
    if (const auto* monitor = std::get_if<MonitorResult>(&run.result);
        monitor != nullptr && monitor->summary.status == Status::Solved) {
        Findings findings = monitoring::judgementOf(*monitor);
        nameScope(findings, *run.network);
        admitGaps(findings, gapsOf(run));
        return verdictOf(findings);
    }
    return verdictOf(findingsOf(run));
}

}  // namespace gridsplit
