#pragma once

#include "core/estimation/result.h"

namespace gridsplit::estimation {

/// The verdict, the severity and `notChecked` of findingsOf(), without the tables, which are large.
Findings verdictAlone(const EstimateResult& result, const Network& network);

/// Whether the scan fits the case so badly that the estimate may be far from the real state.
bool isUntrusted(const EstimateResult& result);

}  // namespace gridsplit::estimation
