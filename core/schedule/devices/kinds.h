#pragma once

#include <memory>

#include "core/schedule/device_list.h"
#include "core/schedule/devices/device.h"

namespace gridsplit::scheduling {

/// Throws InputError, with the cause alone, for an unknown kind or for figures that its kind cannot take.
std::unique_ptr<Device> makeDevice(const DeviceSpec& spec, Horizon horizon);

// A kind is one file with one such function, and a line in the list in kinds.cpp.
std::unique_ptr<Device> makeStorage(const DeviceSpec& spec, Horizon horizon);
std::unique_ptr<Device> makeDeferrable(const DeviceSpec& spec, Horizon horizon);
std::unique_ptr<Device> makeCurtailable(const DeviceSpec& spec, Horizon horizon);

/// Throws InputError unless the column's figure is given and lies from 0 to a billion.
void requireAmount(std::string_view column, double value);

}  // namespace gridsplit::scheduling
