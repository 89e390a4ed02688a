#pragma once

#include "core/dispatch/result.h"
#include "core/grid/fields.h"

namespace gridsplit {

void describe(Fields& fields, DispatchResult& result, const Network& network);

}  // namespace gridsplit
