#pragma once

#include "core/estimation/fit/fit.h"
#include "core/grid/energisation.h"

namespace gridsplit::estimation {

/// Fills in a result's voltages, readings, tests and warnings from a solved fit. Its lists must have their entries.
void drawConclusions(const Incidence& incidence, const Observability& observability, const FitOutcome& fit,
                     EstimateResult& result);

/// Warns where the readings show buses live that the case has without a source.
void warnOfLiveDeadBuses(const Network& network, const Energisation& energisation, EstimateResult& result);

/// Compares a solved result with the truth, or warns that the truth is that of another network.
void scoreAgainst(const ScanTruth& truth, EstimateResult& result);

}  // namespace gridsplit::estimation
