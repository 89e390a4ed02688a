#pragma once

#include "core/estimation/result.h"

namespace gridsplit::estimation {

/// The verdict, the severity and `notChecked` of findingsOf(), without the tables, which are large.
Findings verdictAlone(const EstimateResult& result, const Network& network);

}  // namespace gridsplit::estimation
