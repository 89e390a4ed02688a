#include "core/study/states.h"

#include "core/dispatch/aftermath.h"

namespace gridsplit {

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
    state.notChecked = profiles.notChecked;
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

}  // namespace gridsplit
