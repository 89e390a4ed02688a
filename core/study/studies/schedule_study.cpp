#include <cmath>
#include <numeric>

#include "core/schedule/fields.h"
#include "core/schedule/planned_outages.h"
#include "core/schedule/start.h"
#include "core/study/contingency_states.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

std::vector<Option> options(Request& request) {
    ScheduleOptions& own = request.schedule;
    return {
        {"security", "none|preventive", "Whether each period must withstand the contingencies",
         choiceOf(own.security, securityName, securityNamed)},
        {"generator_outages", "", "Add the loss of each unit to the contingencies", &own.generatorOutages},
        {"network", "grid|lines", "The AC network as one device, or every line as a device of its own",
         choiceOf(own.form, networkFormName, networkFormNamed)},
        {"ramp", "SHARE", "A unit's move in an hour, as a share of its range; by default twice RAMP_30, else 0.2",
         &own.ramp},
        {"penalty", "PRICE", "$/MWh for each MW over a flow limit", &own.penalty},
        {"skip_dead_buses", "", "Go on without the buses that no unit can reach, as an alarm", &own.skipDeadBuses},
    };
}

void solve(Run& run, const RunControl& control) {
    const Network& network = *run.network;
    ScheduleInputs inputs;
    inputs.profiles = readProfiles(run.request.require(Role::Profiles), network);
    if (const InputFile* devices = run.request.find(Role::Devices)) {
        inputs.devices = readDevices(*devices, network, inputs.profiles);
    }
    if (const InputFile* outages = run.request.find(Role::Outages)) {
        inputs.plannedOutages = readPlannedOutages(*outages, network, inputs.profiles);
    }
    inputs.contingencies = givenContingencies(run);
    inputs.start = warmStartOf<ScheduleResult>(
        run, [&](const ScheduleResult& earlier) { return scheduling::fits(network, inputs, earlier); });
    run.result = schedule(network, run.request.schedule, run.request.solver, inputs, control);
}

double total(const PerPeriod& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

std::vector<Quantity> quantities(const Run& run) {
    const auto& result = std::get<ScheduleResult>(run.result);
    Quantity devices{"device_energy", "Energy through each device", {"Device", "MWh", 1}};
    for (int index = 0; index < count(result.devices); ++index) {
        const DeviceSchedule& device = result.devices[index];
        const double moved = std::accumulate(device.pMw.begin(), device.pMw.end(), 0.0,
                                             [](double sum, double mw) { return sum + std::abs(mw); });
        devices.entries.push_back({device.name, {Subject::Kind::Device, index}, moved * result.stepHours});
    }
    return {
        {"energy",
         "Energy from each unit",
         {"Unit", "MWh", 1},
         entriesOf(*run.network, Subject::Kind::Generator, count(result.generators),
                   [&](int unit) { return total(result.generators[unit].pMw) * result.stepHours; })},
        std::move(devices),
        {"price",
         "Mean prices",
         {"Bus", "$/MWh", 2},
         entriesOf(*run.network, Subject::Kind::Bus, count(result.buses),
                   [&](int bus) { return total(result.buses[bus].lmp) / result.periods(); })},
    };
}

}  // namespace

Study scheduleStudy() {
    return {
        .kind = StudyKind::Schedule,
        .name = "schedule",
        .title = "Schedule",
        .help = "Plan generation, storage and flexible load over many periods",
        .startsWarm = true,
        .files = {kCaseFile,
                  {Role::Profiles, "A CSV of load and of available wind and sun, a row for each period", true},
                  {Role::Devices, "A CSV of storage, deferrable load and curtailable load"},
                  {Role::Outages, "A table of planned outages and deratings, by period"},
                  kContingenciesFile,
                  kInterfacesFile,
                  kCostsFile,
                  kChangesFile,
                  kCoordinatesFile},
        .objectiveColumn = {"Objective", "$", 2},
        .options = options,
        .solve = solve,
        .describe = describeAs<ScheduleResult>,
        .objective = [](const Result& result) { return std::get<ScheduleResult>(result).objective; },
        .quantities = quantities,
        .state = stateOfSchedule,
    };
}

}  // namespace gridsplit
