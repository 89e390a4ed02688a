#pragma once

#include "core/admm/canonical.h"
#include "core/base/fields.h"

namespace gridsplit {

void describe(Fields& fields, CanonicalResult& result);

}  // namespace gridsplit
