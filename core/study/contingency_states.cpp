#include "core/study/contingency_states.h"

#include <map>

#include "core/dispatch/aftermath.h"
#include "core/formats/contingencies.h"
#include "core/grid/topology.h"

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
    std::map<std::pair<std::vector<int>, std::vector<int>>, const ContingencyReport*> reports;
    if (result.security == Security::Corrective) {
        for (const ContingencyReport& report : result.contingencies) {
            reports.try_emplace({report.contingency.branches, report.contingency.generators}, &report);
        }
    }
    return [&network, reports = std::move(reports), islands = findIslands(network).size()](const Contingency& lost) {
        const auto found = reports.find({lost.branches, lost.generators});
        if (found == reports.end()) {
            return Redispatch();
        }
        Redispatch action{std::vector<double>(network.generators.size(), 0), std::vector<double>(islands, 0)};
        for (const Move& move : found->second->generatorMoves) {
            action.unitMw[move.index] += move.mw;
        }
        for (const Move& shed : found->second->islandShedding) {
            action.sheddingMw[shed.index] += shed.mw;
        }
        return action;
    };
}

}  // namespace gridsplit
