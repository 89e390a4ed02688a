#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/ac/power_flow.h"
#include "core/base/input.h"

namespace gridsplit {

struct FalseReading {
    std::string id;
    double error = 0;  ///< Added to the reading, in its unit.
};

/// What a simulated scan was made from. It scores an estimate and never enters one.
struct ScanTruth {
    std::vector<BusVoltage> buses;
    std::vector<FalseReading> falseReadings;
    std::vector<int> attackedBuses;  ///< By position in the network.
};

// These are defined in core/study_files.

/// Where the truth lies beside a scan: "scan.csv" gives "scan.truth.json".
std::string truthPathFor(std::string_view scanPath);
std::string writeTruth(const ScanTruth& truth, const Network& network);
/// Throws InputError if the file is no truth, or that of another network.
ScanTruth readTruth(const InputFile& file, const Network& network);

}  // namespace gridsplit
