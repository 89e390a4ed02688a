#include "ui/map/dispatch_scene.h"

#include <algorithm>
#include <cmath>

#include "core/study/contingency_states.h"
#include "ui/map/state_scene.h"
#include "ui/map/text.h"

namespace gridsplit {
namespace {

void markMoves(MapScene& scene, const std::vector<double>& unitMw) {
    std::vector<int> moved;
    for (int unit = 0; unit < count(unitMw); ++unit) {
        scene.redispatchMw.push_back(unitMw[unit] != 0 ? unitMw[unit] : kUnknown);
        if (unitMw[unit] != 0) {
            moved.push_back(unit);
        }
    }
    std::ranges::stable_sort(moved, std::greater{}, [&](int unit) { return std::abs(unitMw[unit]); });
    for (const int unit : moved) {
        scene.marks.push_back(
            {{Subject::Kind::Generator, unit}, Severity::Normal, MapText::tr("Redispatched").toStdString()});
    }
}

void showDcStateAfter(MapScene& scene, const DispatchResult& result, const Contingency& lost, Moment moment) {
    const auto after = std::make_shared<const Network>(networkAfter(*scene.network, result, lost, moment));
    MapScene state = sceneOfCase(after, {});
    scene.voltagePu.clear();
    scene.loadMw = std::move(state.loadMw);
    scene.generatorMw = std::move(state.generatorMw);
    scene.dcLineMw = std::move(state.dcLineMw);
    showOutages(scene, lost);
    showDcFlows(scene, dcFlows(*after));
    std::vector<bool> isLive;
    std::ranges::transform(after->buses, std::back_inserter(isLive), &Bus::inService);
    markCutOff(scene, isLive);
    markViolations(scene);
    scene.caption = MapText::tr("In DC, on emergency ratings: outage of %1").arg(plainText(lost.name));
}

void showContingency(MapScene& scene, const Run& run, const SecurityResult* inAc, const Contingency& lost,
                     Moment moment) {
    const auto& result = std::get<DispatchResult>(run.result);
    const Redispatch action =
        moment == Moment::AfterRedispatch ? redispatchOf(result, *run.network)(lost) : Redispatch();
    if (inAc != nullptr) {
        const PowerFlowResult state = stateAfter(dispatchedNetwork(*run.network, result), *inAc, lost, action);
        showStateAfter(scene, lost, state, GridModel::Ac, supportIn(*inAc, lost));
    } else {
        showDcStateAfter(scene, result, lost, moment);
    }
    markMoves(scene, action.unitMw);
    if (result.security == Security::Corrective) {
        scene.caption = (moment == Moment::AfterRedispatch ? MapText::tr("After redispatch · %1")
                                                           : MapText::tr("Before redispatch · %1"))
                            .arg(scene.caption);
    }
}

/// What stateAfter() and supportIn() need of a dispatch in AC.
SecurityResult analysisOf(const DispatchResult& result) {
    SecurityResult analysis{.intact = result.ac.state, .contingencies = result.ac.insecure};
    for (const ContingencyReport& report : result.contingencies) {
        analysis.contingencies.push_back({.contingency = report.contingency, .support = report.support});
    }
    return analysis;
}

/// An AC check of 0.1 kept its overloads and no state. Their labels must not be the DC model's.
void showOverloadsOf(MapScene& scene, const AcCheckResult& check) {
    for (const AcViolation& overload : check.overloads) {
        (overload.contingencies == 0 ? scene.loading : scene.worstLoading)[overload.element] =
            overload.value / overload.limit;
        scene.caption = MapText::tr("Dispatch in DC; what is overloaded in AC has its AC figure");
    }
}

void showIntact(MapScene& scene, const DispatchResult& result) {
    std::vector<double> flows;
    for (const BranchReport& branch : result.branches) {
        flows.push_back(branch.flowMw);
        scene.worstLoading.push_back(branch.worstLoading);
    }
    std::ranges::transform(result.prices, std::back_inserter(scene.price), &Price::lmp);
    scene.generatorMw = result.generatorMw;
    std::ranges::copy(result.dcLineMw, scene.dcLineMw.begin());
    if (result.model == GridModel::Ac) {
        showState(scene, result.ac.state, GridModel::Ac);
        scene.caption = MapText::tr("Dispatch in AC");
    } else {
        scene.voltagePu.clear();
        showDcFlows(scene, std::move(flows));
        scene.caption = MapText::tr("Dispatch in DC");
    }
    const bool hasWorst = std::ranges::count(layersOf(scene), MapLayer::WorstLoading) > 0;
    if (hasWorst && result.security == Security::Preventive) {
        scene.preferredLayer = MapLayer::WorstLoading;
    } else if (hasWorst && result.security == Security::Corrective) {
        scene.caption = MapText::tr("%1: its N-1 layer is before any redispatch").arg(scene.caption);
    }
}

}  // namespace

void showDispatch(MapScene& scene, const Run& run, const SceneChoice& choice) {
    const auto& result = std::get<DispatchResult>(run.result);
    if (!result.hasDispatch()) {
        return;
    }
    const SecurityResult* check = choice.ofAcCheck ? analysisOf(run) : nullptr;
    if (choice.contingency && result.model == GridModel::Ac) {
        const SecurityResult own = analysisOf(result);
        showContingency(scene, run, &own, *choice.contingency, choice.moment);
    } else if (choice.contingency) {
        showContingency(scene, run, check, *choice.contingency, choice.moment);
    } else if (check != nullptr && check->intact.summary.status == Status::Solved) {
        // A mark takes its label from the scene's figures, so each model's marks go with its own figures only.
        std::erase_if(scene.marks, [](const Mark& mark) { return !mark.subject.ofAcCheck; });
        showAnalysis(scene, *check);
        scene.caption = MapText::tr("AC check of the dispatch");
    } else {
        std::erase_if(scene.marks, [](const Mark& mark) { return mark.subject.ofAcCheck; });
        showIntact(scene, result);
        if (run.acCheck && !run.acCheck->analysis) {
            showOverloadsOf(scene, *run.acCheck);
        }
    }
}

}  // namespace gridsplit
