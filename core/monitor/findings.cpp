#include "core/monitor/result.h"

namespace gridsplit {

Findings findingsOf(const MonitorResult& result, const Network& /*network*/) {
    if (result.scans.empty()) {
        return {.title = "Monitor", .verdict = "No scan has come.", .severity = Severity::Alarm};
    }
    const Verdict& newest = result.scans.back().verdict;
    return {.title = "Monitor", .verdict = newest.text, .severity = newest.severity(), .notChecked = newest.notChecked};
}

}  // namespace gridsplit
