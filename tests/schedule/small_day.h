#pragma once

#include <string>

#include "core/schedule/schedule.h"

namespace gridsplit::test {

inline const std::string kDeviceHeader =
    "name,kind,bus,p_max_mw,energy_mwh,initial_mwh,efficiency,first_period,last_period,price\n";

/// Bus 1 has 100 MW at 10 $/MWh. Bus 2 has 100 MW at 50 $/MWh and the load. One line without a rating joins them.
inline Network cheapAndDear() {
    Network network{.hasCosts = true};
    network.buses = {{.number = 1, .type = BusType::Reference}, {.number = 2, .loadMw = 100}};
    network.generators = {{.bus = 0, .pMax = 100, .cost = {.polynomial = {0, 10}}},
                          {.bus = 1, .pMax = 100, .cost = {.polynomial = {0, 50}}}};
    network.branches = {{.from = 0, .to = 1, .circuit = "1", .x = 0.1}};
    return network;
}

/// `devices` are rows without their header.
inline ScheduleInputs dayOf(const Network& network, const std::string& profiles, const std::string& devices = {}) {
    ScheduleInputs inputs{readProfiles({"profiles.csv", profiles}, network)};
    inputs.devices = readDevices({"devices.csv", kDeviceHeader + devices}, network, inputs.profiles);
    return inputs;
}

/// The load of bus 2, hour by hour.
inline std::string hourly(const std::vector<int>& loads) {
    std::string text = "time,bus:2\n";
    for (int hour = 0; hour < count(loads); ++hour) {
        text += "2026-07-20 0" + std::to_string(hour) + ":00," + std::to_string(loads[hour]) + "\n";
    }
    return text;
}

}  // namespace gridsplit::test
