#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/base/summary.h"
#include "core/estimation/scan.h"
#include "core/estimation/truth.h"

namespace gridsplit {

struct SimulateOptions {
    std::uint64_t seed = 1;
    double badShare = 0;      ///< Of the readings, given a gross error of 10 to 100 sigma.
    std::vector<int> attack;  ///< Bus numbers, as in the user's file. Every meter at them is given such an error.
    double pmuShare = 0;      ///< Of the buses, given a PMU: the voltage angle and each branch's current.
    bool noise = true;
};

/// The scan and the truth are empty unless the power flow, whose summary this is, was solved.
struct Simulation {
    Summary summary;
    Scan scan;
    ScanTruth truth;
};

/// Meters vm, p and q at every bus and p and q at both ends of every branch, on the case's power flow.
/// A seed gives the same scan on every platform. Throws InputError for bad options.
Simulation simulate(const Network& network, const SimulateOptions& options = {});

/// The summary, and the counts `readings` and `false_readings`.
Json toJson(const Simulation& simulation);

}  // namespace gridsplit
