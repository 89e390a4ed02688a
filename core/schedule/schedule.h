#pragma once

#include <optional>

#include "core/admm/options.h"
#include "core/base/run_control.h"
#include "core/schedule/device_list.h"
#include "core/schedule/profiles.h"
#include "core/schedule/result.h"

namespace gridsplit {

struct ScheduleOptions {
    NetworkForm form = NetworkForm::Grid;
    /// A unit's largest move in an hour, as a share of its range. Unset: 2 × RAMP_30 where given, else 0.2.
    std::optional<double> ramp;
    double penalty = 2000;  ///< $/MWh for each MW over a flow limit.
    /// Goes on without the buses that no unit can reach, and their devices, as an alarm.
    bool skipDeadBuses = false;
    Security security = Security::None;  ///< None or Preventive.
    bool generatorOutages = false;
};

/// What a schedule is given besides its network.
struct ScheduleInputs {
    Profiles profiles;
    DeviceList devices;
    /// An earlier result for the same rows, devices and number of periods, to start from. Any other is ignored.
    const ScheduleResult* start = nullptr;
    /// Unset: each live branch, with a three-winding transformer as one.
    std::optional<ContingencyList> contingencies;
    std::vector<PlannedOutage> plannedOutages;
};

/// The cheapest schedule over the horizon in the DC model, with a certificate.
/// Throws InputError for bad options, costs or devices, and for costs that have no minimum.
ScheduleResult schedule(const Network& network, const ScheduleOptions& options, const SolverOptions& solver,
                        const ScheduleInputs& inputs, const RunControl& control = {});

}  // namespace gridsplit
