// Storage charges c and discharges d, each from 0 to P. It injects p = d − c and its level gains h(ηc − d/η).
//
// Give stored energy a value μ. Each period then picks its gain Δₜ(μ), which rises with μ, and the level after it
// is Sₜ(μ) = clip(Sₜ₋₁(μ) + Δₜ(μ), 0, E). A forward pass notes the values between which Sₜ is not clipped.
// Energy left at the end is worth 0, and going backwards μ changes only where the store is empty or full.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/base/wording.h"
#include "core/schedule/devices/kinds.h"
#include "core/schedule/devices/monotone_curve.h"

namespace gridsplit::scheduling {
namespace {

constexpr double kFarValue = 1e100;        ///< The curves are flat out to here.
constexpr double kLeastEfficiency = 1e-6;  ///< Any less returns nothing either, and would overflow.

class Storage : public Device {
public:
    Storage(const DeviceSpec& spec, Horizon horizon)
        : Device({{spec.bus}}),
          periods_(horizon.periods),
          maxMw_(spec.pMaxMw),
          capacity_(spec.energyMwh),
          initial_(spec.initialMwh),
          gain_(horizon.stepHours * std::max(spec.efficiency, kLeastEfficiency)),
          drain_(horizon.stepHours / std::max(spec.efficiency, kLeastEfficiency)) {}

    Interval limits(int /*period*/) const override { return {-maxMw_, maxMw_}; }

    void respond(const Terms& terms, std::span<double> power) const override {
        const std::vector<double>& values = energyValues(terms);
        const double compliance = 1 / terms.stiffness;
        for (int t = 0; t < periods_; ++t) {
            // Where energy is a burden it runs both ways at once, and the two rates change places.
            const auto [cheaper, dearer] = std::minmax({values[t] * gain_, values[t] * drain_});
            power[t] = std::clamp((terms.prices[t] - dearer) * compliance, 0.0, maxMw_) +
                       std::clamp((terms.prices[t] - cheaper) * compliance, -maxMw_, 0.0);
        }
    }

    /// While μ stays the same, the store goes from one end of its range to an end, which fixes the sum of its gains.
    void findJacobian(const Terms& terms, std::span<const double> power, ProxJacobian& jacobian) const override {
        const std::vector<double>& values = energyValues(terms);
        for (int first = 0, t = 0; first < periods_; first = t) {
            std::vector<double> rates;
            for (; t < periods_ && values[t] == values[first]; ++t) {
                const bool free = power[t] != 0 && std::abs(power[t]) < maxMw_;
                jacobian.diagonal[t] = free ? 1 / terms.stiffness : 0;
                rates.push_back(!free ? 0 : (power[t] > 0) == (values[t] > 0) ? drain_ : gain_);
            }
            if (values[first] != 0) {
                jacobian.keepSum(first, std::move(rates), 1 / terms.stiffness);
            }
        }
    }

    /// The Lagrangian of the level equations, which is a bound at any μ and the minimum at the best one.
    double leastValue(std::span<const double> prices, double /*costWeight*/) const override {
        const std::vector<double>& values = energyValues({prices});
        double value = -values.front() * initial_;
        for (int t = 0; t < periods_; ++t) {
            value += maxMw_ * (std::min(0.0, prices[t] - values[t] * gain_) +  //
                               std::min(0.0, values[t] * drain_ - prices[t]));
            const double drop = values[t] - values[t + 1];
            value += drop * (drop > 0 ? levels(t).lower : levels(t).upper);
        }
        return value;
    }

    double work() const override { return 200; }

    /// Reports the highest levels that the powers allow, so that energy is wasted only where it must be.
    void describe(DeviceSchedule& schedule, std::vector<std::string>& warnings) const override {
        PerPeriod& level = schedule.levelMwh;
        level.assign(periods_, capacity_);
        for (int t = periods_ - 1; t > 0; --t) {
            level[t - 1] = std::min(capacity_, level[t] - leastGain(schedule.pMw[t]));
        }
        std::vector<int> wasting;
        double before = initial_;
        for (int t = 0; t < periods_; ++t) {
            const double unwasted = before + mostGain(schedule.pMw[t]);
            before = level[t] = std::max(0.0, std::min(level[t], unwasted));
            if (unwasted - level[t] > 1e-3 * gain_) {
                wasting.push_back(t + 1);
            }
        }
        if (!wasting.empty()) {
            warnings.push_back(
                fmt::format("{} charges and discharges at once in {}, first in period {}, to get rid of "
                            "energy. Real storage may not be able to.",
                            schedule.name, counted(count(wasting), "period"), wasting.front()));
        }
    }

private:
    using Points = std::array<MonotoneCurve::Point, 8>;

    Interval levels(int period) const { return {period == periods_ - 1 ? initial_ : 0, capacity_}; }
    double mostGain(double mw) const { return -mw * (mw > 0 ? drain_ : gain_); }
    double leastGain(double mw) const { return maxMw_ * (gain_ - drain_) - mw * (mw > 0 ? gain_ : drain_); }

    /// Δ(μ), traced from full discharge to full charge. Left of μ = 0 it wastes all that it can; right of it, nothing.
    std::span<const MonotoneCurve::Point> gainCurve(double price, double stiffness, Points& points) const {
        const double reach = stiffness * maxMw_;
        const double free = price >= reach ? maxMw_ : price <= -reach ? -maxMw_ : price / stiffness;
        size_t size = 0;
        const auto add = [&](double value, double gain) { points[size++] = {value, gain}; };
        add(-kFarValue, mostGain(maxMw_));
        if (free < maxMw_) {
            add((price - reach) / gain_, mostGain(maxMw_));
            if (price < 0) {
                add(price / gain_, leastGain(0));
                add(price / drain_, leastGain(0));
            }
            if (free == -maxMw_) {
                add((price + reach) / drain_, mostGain(-maxMw_));
            } else {
                add(0, leastGain(free));
            }
        }
        if (free > -maxMw_) {
            add(free == maxMw_ ? (price - reach) / drain_ : 0, mostGain(free));
            if (price > 0) {
                add(price / drain_, 0);
                add(price / gain_, 0);
            }
            add((price + reach) / gain_, mostGain(-maxMw_));
        }
        add(kFarValue, mostGain(-maxMw_));
        return std::span(points).first(size);
    }

    /// μ in each period, and the 0 after the last.
    const std::vector<double>& energyValues(const Terms& terms) const {
        struct Scratch {
            MonotoneCurve level;
            std::vector<Interval> unclipped;
            std::vector<double> values;
        };
        thread_local Scratch scratch;
        auto& [level, unclipped, values] = scratch;
        unclipped.resize(periods_);
        values.assign(periods_ + 1, 0);
        Points points{{{-kFarValue, initial_}, {kFarValue, initial_}}};
        level.assign(std::span(points).first(2));
        for (int t = 0; t < periods_; ++t) {
            level.add(gainCurve(terms.prices[t], terms.stiffness, points));
            unclipped[t] = level.clip(levels(t));
        }
        for (int t = periods_ - 1; t >= 0; --t) {
            values[t] = std::clamp(values[t + 1], unclipped[t].lower, unclipped[t].upper);
        }
        return values;
    }

    int periods_;
    double maxMw_;
    double capacity_;
    double initial_;
    double gain_;   ///< MWh stored by one MW of charging for a period.
    double drain_;  ///< MWh spent by one MW of discharging.
};

}  // namespace

std::unique_ptr<Device> makeStorage(const DeviceSpec& spec, Horizon horizon) {
    requireAmount("energy_mwh", spec.energyMwh);
    requireAmount("initial_mwh", spec.initialMwh);
    if (spec.initialMwh > spec.energyMwh) {
        throw InputError(fmt::format("initial_mwh is {}, more than energy_mwh of {}", spec.initialMwh, spec.energyMwh));
    }
    if (!(spec.efficiency > 0 && spec.efficiency <= 1)) {
        throw InputError(fmt::format("efficiency is {}; it must be above 0 and at most 1", spec.efficiency));
    }
    return std::make_unique<Storage>(spec, horizon);
}

}  // namespace gridsplit::scheduling
