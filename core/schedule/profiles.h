#pragma once

#include <string>
#include <vector>

#include "core/base/input.h"
#include "core/grid/network.h"

namespace gridsplit {

/// MW in each period, of one area, bus or unit.
struct Profile {
    int target = 0;  ///< An area's number, or a position in the network's buses or generators.
    std::vector<double> mw;
};

/// What changes over the horizon. A bus's load is its own profile if it has one, else its share of its area's,
/// else the case's load times `loadScale`.
struct Profiles {
    std::vector<std::string> times;  ///< The start of each period, as the file writes it.
    double stepHours = 1;
    std::vector<double> loadScale;  ///< Empty means 1.
    std::vector<Profile> areaLoads;
    std::vector<Profile> busLoads;
    std::vector<Profile> availability;  ///< Of wind and sun.
    std::vector<std::string> warnings;
    std::vector<std::string> notChecked;  ///< What the file may ask for and the schedule leaves out.

    int periods() const { return count(times); }
};

/// Reads a table of `time` and any of `load_scale`, `area:N`, `bus:N` and `gen:N`. Throws InputError with the line.
/// Defined in core/study_files.
Profiles readProfiles(const InputFile& file, const Network& network);

/// Each bus's load in one period in MW, without its shunt; 0 on a bus that is out of service.
std::vector<double> busLoadsIn(const Network& network, const Profiles& profiles, int period);

}  // namespace gridsplit
