#pragma once

#include "core/ac/power_flow.h"
#include "core/grid/fields.h"

namespace gridsplit {

void describe(Fields& fields, PowerFlowResult& result, const Network& network);
/// The same without its summary, for a result that holds a power flow.
void describeFlows(Fields& fields, PowerFlowResult& result, const Network& network);

}  // namespace gridsplit
