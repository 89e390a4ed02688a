#pragma once

#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "core/ac/power_flow.h"
#include "core/admm/options.h"
#include "core/base/input.h"
#include "core/dispatch/dispatch.h"
#include "core/estimation/estimate.h"
#include "core/monitor/options.h"
#include "core/schedule/schedule.h"
#include "core/security/security.h"

namespace gridsplit {

struct Run;

enum class StudyKind { Dispatch, Estimate, Schedule, Solve, PowerFlow, Security, Monitor };

/// The name of the command, and in the store: "dispatch", "estimate", "schedule", "solve", "powerflow", "security",
/// "monitor".
std::string_view studyName(StudyKind kind);
/// Throws InputError for any other text.
StudyKind studyNamed(std::string_view name);

/// What a file is to a study. Coordinates only place the buses on the map of a stored run. Changes are a
/// table of what-ifs, State is the operating point of an earlier run, Boundary is a CGMES case's boundary set,
/// Points says what the ids of a historian's export read, Outages are the planned ones of a schedule, and
/// Events are what happens in a simulated stream of scans.
enum class Role {
    Case,
    Problem,
    Costs,
    Contingencies,
    Measurements,
    Truth,
    Profiles,
    Devices,
    Coordinates,
    Changes,
    State,
    Boundary,
    Points,
    Interfaces,
    Outages,
    Events
};

/// The name in the store and in reports, such as "measurements".
std::string_view roleName(Role role);
/// Throws InputError for any other text.
Role roleNamed(std::string_view name);

struct Input {
    Role role = Role::Case;
    InputFile file;
    std::optional<int> area;  ///< Set for a scan that holds one area's readings alone.
};

/// All that a run depends on. A study looks only at its own options and at the roles that it has a use for.
struct Request {
    StudyKind study = StudyKind::Dispatch;
    std::vector<Input> inputs;
    SolverOptions solver;
    DispatchOptions dispatch;
    bool acCheck = false;  ///< Follow a dispatch with AC power flows of it.
    EstimateOptions estimate;
    ScheduleOptions schedule;
    PowerFlowOptions powerFlow;
    /// An earlier run of the same study to start from. One that does not fit is passed over with a warning.
    std::shared_ptr<const Run> start;
    /// If set, opens each area's scan, on the rank that owns the area. The finished run holds them as inputs.
    std::function<InputFile(int area)> openAreaScan;
    SecurityOptions security;
    MonitorOptions monitor;
    Scope scope;  ///< Of a security check, a dispatch, a schedule or a monitor.

    /// Null where the request has no file in that role.
    const InputFile* find(Role role) const;
    /// Throws InputError where it has none.
    const InputFile& require(Role role) const;
    /// Replaces any file in that role.
    void set(Role role, InputFile file);
    void remove(Role role);
    /// The study and its options alone.
    Request withoutInputs() const;
};

/// The case with its costs, state, changes, interfaces and scope. Throws InputError.
std::shared_ptr<const Network> readNetwork(const Request& request);

/// Makes an edited network the request's case, as MATPOWER text, so that the stored run holds the edits.
void setEditedCase(Request& request, const Network& network);

/// The options of the request's study and of its solver, by the names of their flags with underscores.
Json optionsToJson(const Request& request);
/// Sets the options that the JSON names, for the request's study.
void applyOptions(const Json& json, Request& request);

}  // namespace gridsplit
