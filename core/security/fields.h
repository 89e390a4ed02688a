#pragma once

#include "core/ac/fields.h"
#include "core/security/ac_check.h"
#include "core/security/result.h"

namespace gridsplit {

void describe(Fields& fields, ContingencyResult& result, const Network& network);
void describe(Fields& fields, SecurityResult& result, const Network& network);
void describe(Fields& fields, AcCheckResult& result, const Network& network);

}  // namespace gridsplit
