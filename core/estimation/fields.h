#pragma once

#include "core/estimation/result.h"
#include "core/grid/fields.h"

namespace gridsplit {

void describe(Fields& fields, EstimateResult& result, const Network& network);

}  // namespace gridsplit
