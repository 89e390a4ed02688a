#pragma once

#include "core/schedule/forms/form.h"

namespace gridsplit::scheduling {

/// Where the iteration begins: at the earlier result if the inputs have one that fits, else at `plan`.
Point startingPoint(const Day& day, Plan plan, NetworkForm form);

}  // namespace gridsplit::scheduling
