#pragma once

#include <string>
#include <vector>

#include "core/schedule/profiles.h"

namespace gridsplit {

/// One row of the devices file. A kind reads only the fields that it needs.
struct DeviceSpec {
    std::string name;
    std::string kind;  ///< "storage", "deferrable" or "curtailable".
    int bus = 0;       ///< A position in the network's buses.
    double pMaxMw = 0;
    double energyMwh = kUnknown;
    double initialMwh = 0;
    double efficiency = 1;    ///< Each way.
    int firstPeriod = 0;      ///< Counted from 0.
    int lastPeriod = 0;       ///< Included.
    double price = kUnknown;  ///< $/MWh not served.
};

struct DeviceList {
    std::vector<DeviceSpec> devices;
    std::vector<std::string> warnings;
    std::vector<std::string> notChecked;  ///< What the file may ask for and the schedule leaves out.
};

/// Reads a table of `name,kind,bus,p_max_mw,energy_mwh,initial_mwh,efficiency,first_period,last_period,price`.
/// Throws InputError with the line. Defined in core/study_files.
DeviceList readDevices(const InputFile& file, const Network& network, const Profiles& profiles);

}  // namespace gridsplit
