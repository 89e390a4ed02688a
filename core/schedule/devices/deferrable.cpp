// The proximal step of a deferrable load is a continuous quadratic knapsack problem: one multiplier meets its energy.

#include <fmt/core.h>

#include <algorithm>

#include "core/base/wording.h"
#include "core/schedule/devices/kinds.h"

namespace gridsplit::scheduling {
namespace {

/// A load that takes a given energy within a window, whenever that is cheapest.
class Deferrable : public Device {
public:
    Deferrable(const DeviceSpec& spec, Horizon horizon)
        : Device({{spec.bus}}),
          first_(spec.firstPeriod),
          length_(spec.lastPeriod - spec.firstPeriod + 1),
          maxMw_(spec.pMaxMw),
          totalMw_(std::min(spec.energyMwh / horizon.stepHours, maxMw_ * length_)) {}

    Interval limits(int period) const override {
        if (period < first_ || period >= first_ + length_) {
            return {};
        }
        return {-std::min(maxMw_, totalMw_), -std::max(0.0, totalMw_ - maxMw_ * (length_ - 1))};
    }

    /// Water-filling: it takes clip((level − price) / stiffness, 0, max), at the level that gives its energy.
    void respond(const Terms& terms, std::span<double> power) const override {
        const double level = waterLevel(sortedWindow(terms.prices), terms.stiffness);
        std::ranges::fill(power, 0.0);
        for (int t = first_; t < first_ + length_; ++t) {
            power[t] = std::clamp((terms.prices[t] - level) / terms.stiffness, -maxMw_, 0.0);
        }
    }

    void findJacobian(const Terms& terms, std::span<const double> power, ProxJacobian& jacobian) const override {
        std::vector<double> free(power.size());
        for (int t = 0; t < count(power); ++t) {
            free[t] = power[t] < 0 && power[t] > -maxMw_ ? 1 : 0;
            jacobian.diagonal[t] = free[t] / terms.stiffness;
        }
        jacobian.keepSum(0, std::move(free), 1 / terms.stiffness);
    }

    double leastValue(std::span<const double> prices, double /*costWeight*/) const override {
        double value = 0;
        double left = totalMw_;
        for (const double price : sortedWindow(prices)) {
            const double taken = std::min(left, maxMw_);
            value += price * taken;
            left -= taken;
        }
        return value;
    }

    double work() const override { return 30; }

private:
    const std::vector<double>& sortedWindow(std::span<const double> prices) const {
        thread_local std::vector<double> sorted;
        sorted.assign(prices.begin() + first_, prices.begin() + first_ + length_);
        std::ranges::sort(sorted);
        return sorted;
    }

    /// A period starts to fill when the level passes its price, and is full `depth` above that.
    double waterLevel(const std::vector<double>& prices, double stiffness) const {
        const double depth = stiffness * maxMw_;
        double left = stiffness * totalMw_;
        double level = prices.front();
        for (int started = 0, full = 0; full < length_;) {
            const bool starts = started < length_ && prices[started] <= prices[full] + depth;
            const double next = starts ? prices[started] : prices[full] + depth;
            const int filling = started - full;
            if (filling > 0 && filling * (next - level) >= left) {
                return level + left / filling;
            }
            left -= filling * (next - level);
            level = next;
            ++(starts ? started : full);
        }
        return level;
    }

    int first_;
    int length_;
    double maxMw_;
    double totalMw_;  ///< Summed over the periods.
};

}  // namespace

std::unique_ptr<Device> makeDeferrable(const DeviceSpec& spec, Horizon horizon) {
    requireAmount("energy_mwh", spec.energyMwh);
    const int first = spec.firstPeriod + 1;
    const int last = spec.lastPeriod + 1;
    if (std::min(first, last) < 1 || std::max(first, last) > horizon.periods) {
        throw InputError(fmt::format("the window from first_period {} to last_period {} lies outside the horizon of {}",
                                     first, last, counted(horizon.periods, "period")));
    }
    if (last < first) {
        throw InputError(fmt::format("last_period {} comes before first_period {}", last, first));
    }
    const double most = spec.pMaxMw * horizon.stepHours * (last - first + 1);
    if (spec.energyMwh > most * (1 + 1e-9)) {
        throw InputError(fmt::format("energy_mwh is {}, but its window takes at most {:.6g} MWh at {} MW",
                                     spec.energyMwh, most, spec.pMaxMw));
    }
    return std::make_unique<Deferrable>(spec, horizon);
}

}  // namespace gridsplit::scheduling
