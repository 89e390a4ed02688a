#pragma once

#include "core/base/fields.h"
#include "core/base/verdict.h"

namespace gridsplit {

inline void describe(Fields& fields, Verdict& verdict) {
    fields.choice("level", verdict.level, verdictLevelName, verdictLevelNamed);
    fields("text", verdict.text);
    fields("not_checked", verdict.notChecked);
}

}  // namespace gridsplit
