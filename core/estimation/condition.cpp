#include "core/estimation/condition.h"

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"
#include "core/ac/power_equations.h"
#include "core/estimation/fit/equations.h"
#include "core/grid/energisation.h"
#include "core/grid/scoping.h"

namespace gridsplit::estimation {
namespace {

/// A group whose angles are tied to no others still has its magnitudes, and the flows within it.
BusVoltage voltageOf(const BusEstimate& bus) {
    return bus.localReference >= 0 ? BusVoltage{bus.localVm, bus.localVaDeg} : BusVoltage{bus.vm, bus.vaDeg};
}

double ratedFlowOf(const Branch& branch, BusVoltage from, BusVoltage to, double baseMva) {
    const ac::PiModel pi = ac::piModelOf(branch, kLeastImpedance);
    const ac::Complex atFrom = ac::phasor(from.vm, from.vaDeg * kRadiansPerDegree);
    const ac::Complex atTo = ac::phasor(to.vm, to.vaDeg * kRadiansPerDegree);
    const ac::Complex sent = baseMva * ac::endPower(pi.fromFrom, pi.fromTo, atFrom, atTo).power;
    const ac::Complex received = baseMva * ac::endPower(pi.toTo, pi.toFrom, atTo, atFrom).power;
    return ac::ratedFlow(branch, {sent.real(), sent.imag(), received.real(), received.imag()}, from.vm, to.vm);
}

}  // namespace

Condition conditionOf(const EstimateResult& result, const Network& network) {
    Condition condition;
    const Energisation energisation = findEnergisation(network);
    std::vector<bool> shownLive = energisation.ofIsland;
    for (int bus = 0; bus < count(result.buses); ++bus) {
        if (network.buses[bus].inService() && !std::isnan(voltageOf(result.buses[bus]).vm)) {
            shownLive[energisation.islands.ofBus[bus]] = true;
        }
    }
    for (int index = 0; index < count(result.buses); ++index) {
        const Bus& bus = network.buses[index];
        const double vm = voltageOf(result.buses[index]).vm;
        if ((ac::isTooHigh(vm, bus) || ac::isTooLow(vm, bus)) && contains(network.scope.monitored, bus)) {
            condition.voltages.push_back({index, vm, vm > bus.vmMax ? bus.vmMax : bus.vmMin});
        }
        if (!bus.inService() || result.buses[index].observable) {
            continue;
        }
        const bool alive = shownLive[energisation.islands.ofBus[index]];
        (alive ? condition.unobservable : condition.deadBuses).push_back(index);
        condition.deadLoadMw += alive ? 0 : std::max(bus.loadMw, 0.0);
    }
    for (int index = 0; index < count(network.branches); ++index) {
        const Branch& branch = network.branches[index];
        const BusEstimate& from = result.buses[branch.from];
        const BusEstimate& to = result.buses[branch.to];
        if (network.isLive(branch) && branch.rateA > 0 && from.localReference == to.localReference) {
            const double mva = ratedFlowOf(branch, voltageOf(from), voltageOf(to), network.baseMva);
            if (ac::isOverloaded(mva, branch.normalRating())) {
                condition.overloads.push_back({index, mva, branch.normalRating()});
            }
        }
    }
    std::ranges::stable_sort(condition.overloads, std::greater(),
                             [](const auto& one) { return one.mva / one.ratingMva; });
    std::ranges::stable_sort(condition.voltages, std::greater(),
                             [](const auto& one) { return std::abs(one.vm - one.limit); });
    return condition;
}

}  // namespace gridsplit::estimation
