#include "core/monitor/metered_grid.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/estimation/fit/equations.h"

namespace gridsplit::monitoring {
namespace {

Complex phasorOf(const BusEstimate& bus) {
    return ac::phasor(bus.vm, bus.vaDeg * kRadiansPerDegree);
}

Complex endPowerOf(const ac::PiModel& pi, bool atFrom, Complex from, Complex to) {
    return atFrom ? ac::powerTerm(from, pi.fromFrom, from) + ac::powerTerm(from, pi.fromTo, to)
                  : ac::powerTerm(to, pi.toTo, to) + ac::powerTerm(to, pi.toFrom, from);
}

}  // namespace

Phasors phasorsOf(const EstimateResult& estimate) {
    Phasors voltages(estimate.buses.size());
    std::ranges::transform(estimate.buses, voltages.begin(), phasorOf);
    return voltages;
}

Complex powerInto(const Network& network, int branch, bool atFrom, const EstimateResult& estimate) {
    const Branch& line = network.branches[branch];
    return network.isLive(line)
               ? network.baseMva * endPowerOf(ac::piModelOf(line, estimation::kLeastImpedance), atFrom,
                                              phasorOf(estimate.buses[line.from]), phasorOf(estimate.buses[line.to]))
               : Complex();
}

MeteredGrid::MeteredGrid(std::shared_ptr<const Network> network) : network_(std::move(network)), adjacency_(*network_) {
    models_.reserve(network_->branches.size());
    for (const Branch& branch : network_->branches) {
        models_.push_back(ac::piModelOf(branch, estimation::kLeastImpedance));
    }
    hasUnit_.resize(network_->buses.size());
    for (const Generator& unit : network_->generators) {
        hasUnit_[unit.bus] = hasUnit_[unit.bus] || unit.inService;
    }
}

bool MeteredGrid::injectsNothing(int bus) const {
    return !hasUnit_[bus] && network_->buses[bus].loadMw == 0 && network_->buses[bus].loadMvar == 0;
}

Complex MeteredGrid::powerInto(int branch, bool atFrom, const Phasors& voltages) const {
    const Branch& line = network_->branches[branch];
    return network_->isLive(line)
               ? network_->baseMva * endPowerOf(models_[branch], atFrom, voltages[line.from], voltages[line.to])
               : Complex();
}

Complex MeteredGrid::injection(int bus, const Phasors& voltages) const {
    const Bus& own = network_->buses[bus];
    Complex power = std::norm(voltages[bus]) * Complex(own.shuntMw, -own.shuntMvar);
    for (int slot = adjacency_.start[bus]; slot < adjacency_.start[bus + 1]; ++slot) {
        const int branch = adjacency_.branches[slot];
        power += powerInto(branch, network_->branches[branch].from == bus, voltages);
    }
    return power;
}

double MeteredGrid::valueOf(const Reading& meter, const Phasors& voltages) const {
    const Complex voltage = voltages[meter.bus];
    if (meter.kind == ReadingKind::Vm || meter.kind == ReadingKind::Va) {
        return meter.kind == ReadingKind::Vm ? std::abs(voltage) : std::arg(voltage) / kRadiansPerDegree;
    }
    const Complex power = meter.branch < 0
                              ? injection(meter.bus, voltages)
                              : powerInto(meter.branch, network_->branches[meter.branch].from == meter.bus, voltages);
    if (isPower(meter.kind)) {
        return meter.kind == ReadingKind::P ? power.real() : power.imag();
    }
    const Complex current = power == Complex() ? Complex() : std::conj(power / network_->baseMva / voltage);
    return meter.kind == ReadingKind::Im ? std::abs(current) : std::arg(current) / kRadiansPerDegree;
}

std::vector<MeteredGrid::Slopes> MeteredGrid::slopesBy(int bus, const Phasors& voltages) const {
    const Bus& own = network_->buses[bus];
    const double base = network_->baseMva;
    std::vector<Slopes> column;
    column.reserve(1 + adjacency_.start[bus + 1] - adjacency_.start[bus]);
    column.push_back({bus, {0, 2 * std::norm(voltages[bus]) * Complex(own.shuntMw, -own.shuntMvar)}});
    for (int slot = adjacency_.start[bus]; slot < adjacency_.start[bus + 1]; ++slot) {
        const ac::PiModel& pi = models_[adjacency_.branches[slot]];
        const bool isFrom = network_->branches[adjacency_.branches[slot]].from == bus;
        const int far = adjacency_.farBuses[slot];
        const Complex here = voltages[bus];
        const Complex there = voltages[far];
        const ac::EndPower sent =
            ac::endPower(base * (isFrom ? pi.fromFrom : pi.toTo), base * (isFrom ? pi.fromTo : pi.toFrom), here, there);
        const ac::PowerSlopes returned =
            ac::slopesThroughCurrent(ac::powerTerm(there, base * (isFrom ? pi.toFrom : pi.fromTo), here));
        column[0].power = column[0].power + sent.byNear;
        if (const auto known = std::ranges::find(column, far, &Slopes::bus); known != column.end()) {
            known->power = known->power + returned;
        } else {
            column.push_back({far, returned});
        }
    }
    return column;
}

}  // namespace gridsplit::monitoring
