#pragma once

#include "core/base/fields.h"
#include "core/study/run.h"

namespace gridsplit {

/// All but `run_id`. To be read, the run must have its request and its network already.
void describe(Fields& fields, Run& run);
/// Writes that, and the `run_id` of a stored run.
void showWithId(Fields& fields, const Run& run);

}  // namespace gridsplit
