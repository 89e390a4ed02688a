#pragma once

#include <span>
#include <vector>

#include "core/dc/injectors.h"
#include "core/schedule/result.h"

namespace gridsplit::scheduling {

struct Horizon {
    int periods = 0;
    double stepHours = 1;
};

struct Interval {
    double lower = 0;
    double upper = 0;
};

using dc::Terminal;

/// The problem that a device is set: minimise costWeight·cost(p) + stiffness/2·‖p‖² − pricesᵀp.
/// The proximal step towards v has stiffness ρ and prices ρv; with a cost weight of 0 it is a projection.
struct Terms {
    std::span<const double> prices;
    double stiffness = 0;
    double costWeight = 1;
};

/// The Jacobian of a proximal step by its prices: a diagonal, plus terms weight·shape·shapeᵀ of rank one.
struct ProxJacobian {
    /// Periods that can only move together, or only against each other.
    struct RankOne {
        int first = 0;
        std::vector<double> shape;  ///< From period `first` on.
        double weight = 0;
    };

    std::vector<double> diagonal;  ///< By period.
    std::vector<RankOne> rankOnes;

    /// Adds that the response keeps Σ shape·power fixed. Each period with a shape other than 0 has this diagonal entry.
    void keepSum(int first, std::vector<double> shape, double compliance);
};

/// Anything with a power p in each period, a convex cost and a convex set of schedules that it can follow.
/// Costs are sums over the periods of $/h, so that prices are in $/MWh at any step.
class Device {
public:
    explicit Device(std::vector<Terminal> terminals) : terminals_(std::move(terminals)) {}
    virtual ~Device() = default;

    const std::vector<Terminal>& terminals() const { return terminals_; }
    /// The bounds on one period's power, whatever the other periods do.
    virtual Interval limits(int period) const = 0;
    /// The largest change of power from the period before.
    virtual double largestMove(int /*period*/) const { return kInfinity; }
    /// Where one period of a feasible schedule may move while the others stay. By default it may not.
    virtual Interval room(std::span<const double> power, int period) const { return {power[period], power[period]}; }

    /// The exact minimiser, for a stiffness above 0. What `power` holds on entry is a hint that only saves time.
    virtual void respond(const Terms& terms, std::span<double> power) const = 0;
    /// For `power`, the response to `terms`. `jacobian` comes empty; a kind that leaves it so only slows the finish.
    virtual void findJacobian(const Terms& /*terms*/, std::span<const double> /*power*/,
                              ProxJacobian& /*jacobian*/) const {}
    /// The minimum at a stiffness of 0: this device's term of the dual bound.
    virtual double leastValue(std::span<const double> prices, double costWeight) const = 0;
    virtual double cost(std::span<const double> /*power*/) const { return 0; }
    /// Roughly the multiply-adds for each period of one response.
    virtual double work() const { return 10; }

    /// Adds what this kind reports besides its power.
    virtual void describe(DeviceSchedule& /*schedule*/, std::vector<std::string>& /*warnings*/) const {}

private:
    std::vector<Terminal> terminals_;
};

}  // namespace gridsplit::scheduling
