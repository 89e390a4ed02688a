#pragma once

#include <optional>
#include <vector>

#include "core/base/findings.h"
#include "core/base/summary.h"
#include "core/estimation/scan.h"

namespace gridsplit {

struct BusEstimate {
    double vm = kUnknown;  ///< Unknown, like the angle, unless the bus is observable.
    double vaDeg = kUnknown;
    int area = 0;  ///< The case's number, or counted from 1 in an automatic partition; 0 out of service.
    bool observable = false;
    bool flagged = false;  ///< A reading metered here is false.
    /// A group of buses may be metered well, with no reading that ties its angles to the rest of its island. It is
    /// not observable, but these give its voltages with the angle at the bus `localReference` taken as 0.
    double localVm = kUnknown;
    double localVaDeg = kUnknown;
    int localReference = -1;
};

struct ReadingEstimate {
    Reading reading;
    bool used = false;  ///< False when switched off, empty, out of service or of no use to any observable bus.
    bool flagged = false;
    bool critical = false;        ///< No other reading checks it, so an error in it cannot be seen.
    bool ambiguous = false;       ///< Only flagged readings checked it, so it may be the false one in their place.
    double estimated = kUnknown;  ///< What the meter would show in the estimated state.
    double falseData = 0;         ///< The estimated error of a flagged reading, in its unit.
    double normalisedResidual = kUnknown;
    double trueError = 0;  ///< From the truth, where one was given.
};

/// The sum of squared weighted residuals, against its 99th percentile for good data.
struct ChiSquare {
    double value = kUnknown;
    double threshold = kUnknown;
    int degreesOfFreedom = 0;

    bool passed() const { return degreesOfFreedom <= 0 || value <= threshold; }
};

/// The estimate against the truth of a simulated scan.
struct Score {
    int hits = 0;
    int misses = 0;
    int falseAlarms = 0;
    double voltageError = kUnknown;  ///< Root mean square of the phasor error, in per unit.
};

/// `buses` follows the network's rows, and `readings` the scan's; scans by area are joined in the areas' order.
struct EstimateResult {
    Summary summary;
    int areas = 0;
    int boundaryBuses = 0;   ///< Whose voltages several areas share.
    int zeroInjections = 0;  ///< Buses taken to have exactly none.
    int linearisations = 0;
    ChiSquare before;  ///< Of least squares on all readings.
    ChiSquare after;   ///< Without the false ones.
    std::optional<Score> score;
    /// The buses whose angle was given, not estimated: one for each observable island without a PMU.
    std::vector<int> angleReferences;
    std::vector<BusEstimate> buses;
    std::vector<ReadingEstimate> readings;
};

Json toJson(const EstimateResult& result, const Network& network);
EstimateResult estimateResultFromJson(const Json& json);
/// A row about a reading has a Subject of kind Reading, whose index is that in `readings`.
Findings findingsOf(const EstimateResult& result, const Network& network);

}  // namespace gridsplit
