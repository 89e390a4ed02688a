#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "core/admm/options.h"
#include "core/base/run_control.h"
#include "core/estimation/result.h"
#include "core/estimation/truth.h"

namespace gridsplit {

struct EstimateOptions {
    /// Unset: the case's own areas where it has several, else an automatic partition. 1 is the centralised estimate.
    std::optional<int> areas;
    double beta = 1.5;             ///< The weight of the ℓ₁ term, in sigmas.
    double threshold = 4.5;        ///< A reading is false when its normalised residual exceeds this.
    bool zeroInjections = true;    ///< A bus with no load, unit or DC line injects exactly nothing.
    std::vector<int> switchedOff;  ///< Readings to leave out, by their index in EstimateResult::readings.
};

struct EstimateInputs {
    /// The readings of all areas. Each goes to the area of the bus where it is metered.
    Scan scan;
    /// If set, it stands in for `scan`. It is called once for each area, with its number, and only on the rank that
    /// owns the area. Its InputError reaches every rank.
    std::function<Scan(int area)> scanOfArea;
    std::optional<ScanTruth> truth;
};

/// Each bus's area in an estimate with these options, numbered as in BusEstimate.
std::vector<int> estimationAreas(const Network& network, const EstimateOptions& options = {});

/// The robust multi-area estimate. In a cluster every rank calls it, and returns the whole result.
/// Throws InputError for bad options or inputs.
EstimateResult estimate(const Network& network, const EstimateOptions& options, const SolverOptions& solver,
                        const EstimateInputs& inputs, const RunControl& control = {});

}  // namespace gridsplit
