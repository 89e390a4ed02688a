#include "core/study/states.h"

#include <fmt/core.h>

#include <cmath>

#include "core/ac/model.h"
#include "core/base/wording.h"
#include "core/dispatch/aftermath.h"
#include "core/estimation/fit/equations.h"

namespace gridsplit {
namespace {

using ac::Complex;

/// MW + j Mvar from each bus into its branches and its shunt. Unknown where a voltage is, its own or a neighbour's.
std::vector<Complex> injectionsOf(const EstimateResult& result, const Network& network) {
    std::vector<Complex> voltages;
    std::vector<Complex> powers;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        voltages.push_back(ac::phasor(result.buses[bus].vm, result.buses[bus].vaDeg * kRadiansPerDegree));
        powers.push_back(std::norm(voltages[bus]) * Complex(network.buses[bus].shuntMw, -network.buses[bus].shuntMvar));
    }
    for (const Branch& branch : network.branches) {
        if (network.isLive(branch)) {
            const ac::PiModel pi = ac::piModelOf(branch, estimation::kLeastImpedance);
            const Complex from = voltages[branch.from];
            const Complex to = voltages[branch.to];
            powers[branch.from] += network.baseMva * from * std::conj(pi.fromFrom * from + pi.fromTo * to);
            powers[branch.to] += network.baseMva * to * std::conj(pi.toFrom * from + pi.toTo * to);
        }
    }
    return powers;
}

/// In proportion to Pmax. Units without a limit take it all, and units that all have none above 0 share alike.
std::vector<double> sharesOf(const std::vector<Generator*>& units) {
    const bool unlimited = std::ranges::any_of(units, [](const Generator* unit) { return std::isinf(unit->pMax); });
    std::vector<double> shares;
    double total = 0;
    for (const Generator* unit : units) {
        total += shares.emplace_back(unlimited ? (std::isinf(unit->pMax) ? 1 : 0) : std::max(unit->pMax, 0.0));
    }
    for (double& share : shares) {
        share = total > 0 ? share / total : 1.0 / count(units);
    }
    return shares;
}

/// `net` is what the units give, less the load. A synchronous condenser takes the Mvar and leaves the MW to the load.
void assignInjection(Complex net, const std::vector<Generator*>& units, Bus& bus) {
    const bool givesMw = std::ranges::any_of(units, [](const Generator* unit) { return unit->pMax > 0; });
    bus.loadMw = givesMw ? bus.loadMw : -net.real();
    bus.loadMvar = units.empty() ? -net.imag() : bus.loadMvar;
    const std::vector<double> shares = sharesOf(units);
    for (int place = 0; place < count(units); ++place) {
        units[place]->pMw = shares[place] * (net.real() + bus.loadMw);
        units[place]->qMvar = shares[place] * (net.imag() + bus.loadMvar);
    }
}

/// Those that are unknown stay as they are.
void holdVoltages(const std::vector<BusVoltage>& voltages, Network& network) {
    const auto hold = [&](int bus, double& setPoint) {
        setPoint = std::isnan(voltages[bus].vm) ? setPoint : voltages[bus].vm;
    };
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (!std::isnan(voltages[bus].vm)) {
            network.buses[bus].vm = voltages[bus].vm;
            network.buses[bus].vaDeg = voltages[bus].vaDeg;
        }
    }
    for (Generator& unit : network.generators) {
        hold(unit.bus, unit.vmSet);
    }
    for (DcLine& line : network.dcLines) {
        hold(line.from, line.vmFrom);
        hold(line.to, line.vmTo);
    }
}

}  // namespace

State stateOfPowerFlow(const Run& run, int /*period*/) {
    return stateOf(solvedNetwork(*run.network, std::get<PowerFlowResult>(run.result)));
}

State stateOfSecurity(const Run& run, int /*period*/) {
    const auto& result = std::get<SecurityResult>(run.result);
    if (result.model == GridModel::Ac) {
        return stateOf(solvedNetwork(*run.network, result.intact));
    }
    // Its voltages and Mvar are the model's stand-ins.
    State state = stateOf(*run.network);
    state.lossless = true;
    for (int unit = 0; unit < count(result.intact.generators); ++unit) {
        state.generators[unit].pMw = result.intact.generators[unit].mw;
    }
    for (int line = 0; line < count(result.intact.dcLineMw); ++line) {
        state.dcLines[line].pMw = result.intact.dcLineMw[line];
    }
    return state;
}

State stateOfDispatch(const Run& run, int /*period*/) {
    const auto& result = std::get<DispatchResult>(run.result);
    State state = stateOf(dispatchedNetwork(*run.network, result));
    state.lossless = result.model == GridModel::Dc;
    return state;
}

State stateOfSchedule(const Run& run, int period) {
    const auto& result = std::get<ScheduleResult>(run.result);
    const Network& network = *run.network;
    const Profiles profiles = readProfiles(run.request.require(Role::Profiles), network);
    const std::vector<double> loads = busLoadsIn(network, profiles, period);
    State state = stateOf(network);
    state.lossless = true;
    for (int row = 0; row < count(loads); ++row) {
        // A load keeps its power factor.
        State::AtBus& bus = state.buses[row];
        bus.loadMvar *= bus.loadMw != 0 ? loads[row] / bus.loadMw : 1;
        bus.loadMw = loads[row];
    }
    for (const DeviceSchedule& device : result.devices) {
        state.buses[device.bus].loadMw -= device.pMw[period];
    }
    for (int row = 0; row < count(result.generators); ++row) {
        const UnitSchedule& unit = result.generators[row];
        state.generators[row].pMw = unit.pMw[period];
        state.generators[row].availableMw = unit.availableMw.empty() ? kUnknown : unit.availableMw[period];
    }
    for (int row = 0; row < count(result.dcLineMw); ++row) {
        state.dcLines[row].pMw = result.dcLineMw[row][period];
    }
    return state;
}

State stateOfEstimate(const Run& run, int /*period*/) {
    const auto& result = std::get<EstimateResult>(run.result);
    Network network = *run.network;
    std::vector<Complex> injections = injectionsOf(result, network);
    for (const DcLine& line : network.dcLines) {
        if (network.isLive(line)) {
            injections[line.from] -= Complex(-line.pMw, line.qFromMvar);
            injections[line.to] -= Complex(line.deliveredMw(line.pMw), line.qToMvar);
        }
    }
    std::vector<std::vector<Generator*>> unitsAt(network.buses.size());
    for (Generator& unit : network.generators) {
        if (network.isLive(unit) && unit.isDispatchableLoad()) {
            injections[unit.bus] -= unit.pMw * Complex(1, unit.qMin / unit.pMin);
        } else if (network.isLive(unit)) {
            unitsAt[unit.bus].push_back(&unit);
        }
    }
    int unseen = 0;
    std::vector<BusVoltage> voltages;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        voltages.push_back({result.buses[bus].vm, result.buses[bus].vaDeg});
        if (std::isfinite(std::abs(injections[bus]))) {
            assignInjection(injections[bus], unitsAt[bus], network.buses[bus]);
        } else if (network.buses[bus].inService()) {
            ++unseen;
        }
    }
    holdVoltages(voltages, network);

    State state = stateOf(network);
    if (unseen > 0) {
        state.notChecked.push_back(fmt::format("the real load and output at {}, which the estimate could not see",
                                               counted(unseen, "bus", "buses")));
    }
    if (!result.after.passed()) {
        state.notChecked.emplace_back("the real state, since its estimate does not fit the readings");
    }
    return state;
}

}  // namespace gridsplit
