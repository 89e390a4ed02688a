#pragma once

#include "core/monitor/result.h"

namespace gridsplit {

/// The scans of a span of time and the episodes that reach into it, whose findings are the shift report. Both ends
/// are included. A time is a date, a date with a clock time, or a clock time alone, which is taken for the latest such
/// span. Throws InputError for a time that cannot be read, and for a span that ends before it begins.
MonitorResult shiftOf(const MonitorResult& result, const ShiftSpan& span);

}  // namespace gridsplit
