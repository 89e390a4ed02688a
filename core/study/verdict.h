#pragma once

#include "core/base/findings.h"
#include "core/base/verdict.h"

namespace gridsplit {

struct Run;

Verdict verdictOf(const Run& run);

}  // namespace gridsplit
