#include <algorithm>

#include "core/schedule/devices/kinds.h"

namespace gridsplit::scheduling {
namespace {

/// A load that wants its full power in every period, and pays a price for what it goes without.
class Curtailable : public Device {
public:
    explicit Curtailable(const DeviceSpec& spec) : Device({{spec.bus}}), demandMw_(spec.pMaxMw), price_(spec.price) {}

    Interval limits(int /*period*/) const override { return {-demandMw_, 0}; }
    Interval room(std::span<const double> /*power*/, int period) const override { return limits(period); }

    void respond(const Terms& terms, std::span<double> power) const override {
        for (int t = 0; t < count(power); ++t) {
            power[t] = std::clamp((terms.prices[t] - terms.costWeight * price_) / terms.stiffness, -demandMw_, 0.0);
        }
    }

    void findJacobian(const Terms& terms, std::span<const double> power, ProxJacobian& jacobian) const override {
        for (int t = 0; t < count(power); ++t) {
            jacobian.diagonal[t] = power[t] < 0 && power[t] > -demandMw_ ? 1 / terms.stiffness : 0;
        }
    }

    double leastValue(std::span<const double> prices, double costWeight) const override {
        double value = 0;
        for (const double price : prices) {
            value += demandMw_ * std::min(price, costWeight * price_);
        }
        return value;
    }

    double cost(std::span<const double> power) const override {
        double unserved = 0;
        for (const double mw : power) {
            unserved += demandMw_ + mw;
        }
        return price_ * unserved;
    }

    void describe(DeviceSchedule& schedule, std::vector<std::string>& /*warnings*/) const override {
        for (const double mw : schedule.pMw) {
            schedule.unservedMw.push_back(demandMw_ + mw);
        }
    }

private:
    double demandMw_;
    double price_;
};

}  // namespace

std::unique_ptr<Device> makeCurtailable(const DeviceSpec& spec, Horizon /*horizon*/) {
    requireAmount("price", spec.price);
    return std::make_unique<Curtailable>(spec);
}

}  // namespace gridsplit::scheduling
