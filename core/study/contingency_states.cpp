#include "core/study/contingency_states.h"

#include "core/dispatch/aftermath.h"
#include "core/formats/contingencies.h"

namespace gridsplit {

std::optional<ContingencyList> givenContingencies(const Run& run) {
    const InputFile* file = run.request.find(Role::Contingencies);
    return file != nullptr ? std::optional(readContingencies(*file, *run.network)) : std::nullopt;
}

const SecurityResult* analysisOf(const Run& run) {
    return run.acCheck && run.acCheck->analysis ? &*run.acCheck->analysis : std::get_if<SecurityResult>(&run.result);
}

PowerFlowResult stateAfter(const Run& run, int contingency) {
    const SecurityResult* analysis = analysisOf(run);
    if (analysis == nullptr) {
        throw InputError("the run holds no contingency analysis");
    }
    if (contingency < 0) {
        return analysis->intact;
    }
    const Contingency& lost = analysis->contingencies.at(contingency).contingency;
    const auto* dispatch = std::get_if<DispatchResult>(&run.result);
    if (dispatch == nullptr) {
        return stateAfter(*run.network, *analysis, lost);
    }
    return stateAfter(dispatchedNetwork(*run.network, *dispatch), *analysis, lost,
                      redispatchOf(*dispatch, *run.network)(lost));
}

std::function<Redispatch(const Contingency&)> redispatchOf(const DispatchResult& result, const Network& network) {
    return [&](const Contingency& lost) { return plannedAction(network, result, lost); };
}

}  // namespace gridsplit
