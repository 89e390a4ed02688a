#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/findings.h"
#include "core/base/summary.h"
#include "core/grid/contingency.h"
#include "core/grid/network.h"

namespace gridsplit {

/// Whether the AC network is one device, or every line is a device and every bus a net.
enum class NetworkForm { Grid, Lines };

std::string_view networkFormName(NetworkForm form);
/// Throws InputError for any other text.
NetworkForm networkFormNamed(std::string_view name);

/// One number for each period.
using PerPeriod = std::vector<double>;

struct UnitSchedule {
    PerPeriod pMw;
    PerPeriod availableMw;  ///< Empty for a unit without a profile.

    /// What a unit with a profile leaves unused.
    PerPeriod curtailedMw() const;
};

struct DeviceSchedule {
    std::string name;
    std::string kind;
    int bus = 0;
    PerPeriod pMw;         ///< Injection positive.
    PerPeriod levelMwh;    ///< At the end of each period; storage only.
    PerPeriod unservedMw;  ///< Curtailable load only.
};

/// Prices are in $/MWh. All is unknown on a bus that is out of service, as are prices where no device can serve it.
struct BusSchedule {
    PerPeriod lmp;
    PerPeriod energy;  ///< The island's load-weighted mean price.
    PerPeriod congestion;
    PerPeriod angleDeg;
};

/// A flow limit that binds or is exceeded in one period.
struct PeriodLimit {
    int period = 0;  ///< Counted from 0; the JSON counts from 1.
    int branch = 0;
    double flowMw = 0;
    double ratingMw = 0;  ///< The limit in the direction of the flow.
    double overloadMw = 0;
    double shadowPrice = 0;   ///< $/MWh saved by one MW more of rating.
    int contingency = -1;     ///< Into ScheduleResult::contingencies; -1 for the intact grid.
    int interfaceIndex = -1;  ///< If the limit is an interface's, whose first branch `branch` then is.
    bool inObjective = true;  ///< False after a contingency that splits the grid.
};

/// What the other units cannot make up, or give up, after a contingency in one period.
struct PeriodImbalance {
    int period = 0;
    int contingency = 0;  ///< Into ScheduleResult::contingencies.
    double shedMw = 0;
    double surplusMw = 0;
};

/// Equipment that is out of service, or derated, for a span of periods.
struct PlannedOutage {
    Subject subject;      ///< A branch, a unit or a DC line.
    int firstPeriod = 0;  ///< Counted from 0, both included.
    int lastPeriod = 0;
    std::optional<double> limit;  ///< The MW or MVA that a derating leaves. Unset: it is out of service.
    std::optional<double> emergencyLimit;
    std::string name;

    bool covers(int period) const { return period >= firstPeriod && period <= lastPeriod; }
};

/// The lists by network row and by device are empty when no schedule was found. Costs are in $ over the horizon.
struct ScheduleResult {
    Summary summary;
    NetworkForm form = NetworkForm::Grid;
    bool minimisesMovement = false;  ///< The case has no costs: each MWh away from its stored outputs counts as 1.
    std::vector<std::string> times;
    double stepHours = 1;
    double objective = kUnknown;
    double lowerBound = kUnknown;
    double generationCost = kUnknown;
    double unservedCost = kUnknown;
    double penaltyCost = kUnknown;
    double rho = kUnknown;  ///< The last penalty parameter, for a warm start.
    PerPeriod loadMw;       ///< Fixed load with bus shunts, over the whole grid.
    std::vector<UnitSchedule> generators;
    std::vector<DeviceSchedule> devices;
    std::vector<PerPeriod> dcLineMw;
    std::vector<PerPeriod> branchFlowMw;
    std::vector<BusSchedule> buses;
    std::vector<PeriodLimit> binding;   ///< By period, then by branch.
    std::vector<PeriodLimit> violated;  ///< Worst first.
    std::vector<int> deadBuses;         ///< Those with load in some period that no unit can reach.
    double deadLoadMw = 0;              ///< In the period with the most.
    double curableOverloadMwh = 0;      ///< Where a higher penalty would remove most of the overload.
    double cureCost = 0;                ///< What that would add to the other costs.
    Security security = Security::None;
    int contingenciesChecked = 0;            ///< Those in the objective.
    std::vector<Contingency> contingencies;  ///< Only those that the result speaks of.
    std::vector<PlannedOutage> plannedOutages;
    std::vector<PerPeriod> interfaceMw;       ///< On the intact grid.
    std::vector<PeriodImbalance> imbalances;  ///< Worst first.
    int splittingChecked = 0;                 ///< Contingencies that split the grid, which only the verdict checks.

    int periods() const { return count(times); }
    /// The optimum lies within this share of the objective, or of 1 $ if that is larger.
    double gap() const { return (objective - lowerBound) / std::max(std::abs(objective), 1.0); }
    bool hasSchedule() const { return !buses.empty(); }
    /// ScheduleOptions::skipDeadBuses would go on without them.
    bool isBlockedByDeadBuses() const { return summary.status == Status::Infeasible && !deadBuses.empty(); }
};

Json toJson(const ScheduleResult& result, const Network& network);
ScheduleResult scheduleResultFromJson(const Json& json);
/// Its charts are "supply", "prices" and, where there is storage, "storage"; each has one label for each period.
Findings findingsOf(const ScheduleResult& result, const Network& network);

}  // namespace gridsplit
