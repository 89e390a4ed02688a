#pragma once

#include "core/grid/fields.h"
#include "core/schedule/result.h"

namespace gridsplit {

void describe(Fields& fields, ScheduleResult& result, const Network& network);

}  // namespace gridsplit
