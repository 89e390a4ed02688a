#pragma once

#include "core/grid/fields.h"
#include "core/monitor/result.h"

namespace gridsplit {

void describe(Fields& fields, ScanResult& scan, const Network& network);
void describe(Fields& fields, AlarmEpisode& episode, const Network& network);
/// All but the lists `scans` and `episodes`.
void describeWithoutLists(Fields& fields, MonitorResult& result);
void describe(Fields& fields, MonitorResult& result, const Network& network);

}  // namespace gridsplit
