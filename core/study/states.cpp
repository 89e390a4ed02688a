#include "core/study/states.h"

#include <algorithm>
#include <cmath>

#include "core/dispatch/aftermath.h"
#include "core/schedule/planned_outages.h"

namespace gridsplit {
namespace {

void addToState(const PlannedOutage& outage, const Network& network, State& state) {
    const auto [kind, index, contingency, ofAcCheck] = outage.subject;
    if (!outage.limit) {
        state.changes.push_back({Change::Kind::TakeOut, outage.subject});
        (kind == Subject::Kind::Branch      ? state.branches[index].inService
         : kind == Subject::Kind::Generator ? state.generators[index].inService
                                            : state.dcLines[index].link.inService) = false;
    } else if (kind == Subject::Kind::Generator) {
        state.generators[index].availableMw = std::fmin(state.generators[index].availableMw, *outage.limit);
    } else if (kind == Subject::Kind::Branch) {
        // A later study takes the margin off again.
        const double whole = 1 / (1 - network.scope.ratingMargin);
        Change rating{Change::Kind::Rating, outage.subject,
                      std::min(*outage.limit, whole * network.branches[index].normalRating()),
                      std::min(emergencyLimitOf(outage), whole * network.branches[index].emergencyRating())};
        for (const Change& earlier : state.changes) {
            if (earlier.kind == rating.kind && earlier.subject == rating.subject) {
                rating.first = std::min(rating.first, earlier.first);
                rating.second = std::min(rating.second, earlier.second);
            }
        }
        state.changes.push_back(rating);
    } else if (const DcLine& line = network.dcLines[index]; *outage.limit < std::max(line.pMax, -line.pMin)) {
        const auto isLooser = [&](const Change& earlier) {
            return earlier.subject == outage.subject && earlier.first >= *outage.limit;
        };
        std::erase_if(state.changes, isLooser);
        if (std::ranges::count(state.changes, outage.subject, &Change::subject) == 0) {
            state.changes.push_back({Change::Kind::Derate, outage.subject, *outage.limit});
        }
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
    for (const PlannedOutage& outage : result.plannedOutages) {
        if (outage.covers(period)) {
            addToState(outage, network, state);
        }
    }
    return state;
}

}  // namespace gridsplit
