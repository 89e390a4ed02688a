#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/base/input.h"
#include "core/schedule/profiles.h"
#include "core/schedule/result.h"

namespace gridsplit {

/// "Northgate – Mill out of service", or "Unit 3 derated to 120.0 MW".
std::string describeOutage(const PlannedOutage& outage, const Network& network);

/// The emergency rating that a branch's derating leaves: as given, else the normal one.
inline double emergencyLimitOf(const PlannedOutage& outage) {
    return outage.emergencyLimit.value_or(outage.limit.value_or(0));
}

// These two are defined in core/study_files.

/// Throws InputError with the line.
std::vector<PlannedOutage> readPlannedOutages(const InputFile& file, const Network& network, Profiles& profiles);
/// The CSV text that readPlannedOutages() takes.
std::string writePlannedOutages(std::span<const PlannedOutage> outages, const Network& network);

namespace scheduling {

/// What the planned outages of one period come to.
struct PeriodOutages {
    PeriodOutages() = default;
    /// `network` has no dead buses in service.
    PeriodOutages(const Network& network, std::span<const PlannedOutage> all, int period);

    bool operator==(const PeriodOutages&) const = default;

    /// Gives the network these branches and limits. Its islands stay as they are: a part that is cut off keeps one
    /// branch, which carries nothing.
    void applyTo(Network& network) const;

    struct Derating {
        int branch = 0;
        double mva = 0;
        double emergencyMva = 0;
        bool operator==(const Derating&) const = default;
    };

    std::vector<int> opened;
    std::vector<int> cutOff;  ///< Buses.
    std::vector<Derating> deratings;
    std::vector<double> unitCapMw;  ///< By unit, in either direction; infinite for one that is whole.
    std::vector<double> dcLineCapMw;
};

}  // namespace scheduling
}  // namespace gridsplit
