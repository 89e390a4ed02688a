#pragma once

#include <memory>

#include "core/dc/balance.h"
#include "core/dc/cost_curve.h"
#include "core/dc/live_grid.h"
#include "core/schedule/devices/device.h"
#include "core/schedule/period_grid.h"
#include "core/schedule/schedule.h"

namespace gridsplit::scheduling {

/// A table of numbers whose rows are contiguous.
class Sheet {
public:
    Sheet() = default;
    Sheet(int rows, int columns) : columns_(columns), cells_(static_cast<size_t>(rows) * columns) {}

    std::span<double> operator[](int row) { return {cells_.data() + row * columns_, columns_}; }
    std::span<const double> operator[](int row) const { return {cells_.data() + row * columns_, columns_}; }
    std::span<const double> cells() const { return cells_; }

private:
    size_t columns_ = 0;
    std::vector<double> cells_;
};

/// Each device's power in MW, by device and period.
using Plan = Sheet;

/// The problem in numbers: the devices, the load that they must meet and the network between them.
struct Day {
    /// Which input a device stands for.
    struct Origin {
        enum class Kind { Unit, DcLine, Listed };
        Kind kind = Kind::Unit;
        int index = 0;
    };

    /// Throws InputError for bad costs or devices. The grid and the inputs must outlive the day.
    Day(const dc::LiveGrid& grid, const ScheduleOptions& options, const ScheduleInputs& inputs,
        const dc::StandIn& standIn);
    Day(const Day&) = delete;
    Day& operator=(const Day&) = delete;

    int periods() const { return horizon.periods; }
    int deviceCount() const { return count(devices); }
    /// The devices that have a choice come first, and only they take part in the iteration.
    int movableCount() const { return count(injectors); }
    std::string label(int device) const;
    /// What one MW of a device's power adds to an island.
    double shareIn(const Device& device, int island) const;

    /// Each bus's load in one period. A dead bus keeps its part of an area's load, which is not served.
    std::vector<double> busLoads(int period) const { return busLoadsIn(grid.whole(), inputs.profiles, period); }
    /// The movable devices' powers in one period.
    std::vector<double> powersIn(const Plan& plan, int period) const;
    /// Each bus's net injection in one period.
    std::vector<double> injections(const Plan& plan, int period) const;
    const PeriodGrid& gridIn(int period) const { return *grids[gridOfPeriod[period]]; }
    /// Each branch's MW on the intact grid.
    std::vector<double> flows(const Plan& plan, int period) const {
        return gridIn(period).model().flows(injections(plan, period));
    }
    /// What a limit holds, given those flows.
    static double mwOf(const Limit& limit, std::span<const double> flows, const Plan& plan, int period);
    /// The same while the movable devices are at 0.
    double idleMwOf(const Limit& limit, int period) const;
    /// PeriodGrid::screen() of one period.
    dc::Screening screen(const std::vector<double>& flows, const Plan& plan, int period, int listedPerFlow = 0,
                         const dc::IsHeld& isHeld = dc::ScreeningOptions().isHeld) const;
    /// What each island lacks in each period; a surplus is negative.
    Sheet shortfall(const Plan& plan) const;

    const dc::LiveGrid& grid;
    const Network& network;  ///< The grid's energised part.
    const ScheduleInputs& inputs;
    const dc::StandIn standIn;
    Horizon horizon;
    double penalty;
    const ScheduleOptions options;
    double priceUnit = dc::priceUnitOf(network);

    std::vector<std::unique_ptr<Device>> devices;
    std::vector<Origin> origins;
    std::vector<dc::Injector> injectors;  ///< Of the movable devices.
    std::vector<int> deviceOfUnit;        ///< -1 for one that is not live.
    std::vector<int> deviceOfDcLine;
    std::unique_ptr<dc::Balance> balance;  ///< Over the injectors.
    double typicalMw = 1;                  ///< The mean range of a movable device.

    std::vector<PeriodOutages> outages;  ///< By period; empty without any.
    std::vector<int> gridOfPeriod;
    std::vector<std::unique_ptr<PeriodGrid>> grids = makeGrids();
    const dc::Model& model = grids.front()->model();  ///< For what all periods share: islands and fixed injections.
    const Islands& islands = model.islands();

    PerPeriod loadMw;    ///< Load and shunts.
    Sheet islandDemand;  ///< By island and period: those and the standing losses of DC lines.
    Sheet idle;          ///< By period and bus: the injections while the movable devices are at 0.
    Sheet idleFlows;     ///< By period and branch: the flows that these cause.

private:
    void readLoads();
    std::vector<std::unique_ptr<PeriodGrid>> makeGrids();
    void addDevices();
    void putMovableFirst();
};

}  // namespace gridsplit::scheduling
