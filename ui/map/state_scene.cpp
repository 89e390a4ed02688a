#include "ui/map/state_scene.h"

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"
#include "core/grid/energisation.h"
#include "ui/map/text.h"

namespace gridsplit {
namespace {

void markWorstFirst(MapScene& scene, Subject::Kind kind, std::vector<std::pair<double, int>> excesses,
                    const QString& meaning) {
    std::ranges::stable_sort(excesses, std::greater{}, &std::pair<double, int>::first);
    for (const auto& [excess, index] : excesses) {
        scene.marks.push_back({{kind, index}, Severity::Alarm, meaning.toStdString()});
    }
}

/// Unknown for a branch without a limit.
double loadingOf(const MapScene& scene, int index, double flow) {
    const Branch& branch = scene.network->branches[index];
    const double rating = scene.outages.empty() ? branch.normalRating() : branch.emergencyRating();
    return std::isfinite(rating) ? std::abs(flow) / rating : kUnknown;
}

}  // namespace

Mark overloadMark(int branch) {
    return {{Subject::Kind::Branch, branch}, Severity::Alarm, MapText::tr("Overloaded").toStdString()};
}

void showDcFlows(MapScene& scene, std::vector<double> flowMw) {
    scene.flowMw = std::move(flowMw);
    for (int branch = 0; branch < count(scene.flowMw); ++branch) {
        scene.loading.push_back(loadingOf(scene, branch, scene.flowMw[branch]));
    }
    scene.preferredLayer = MapLayer::Loading;
}

bool showState(MapScene& scene, const PowerFlowResult& state, GridModel model) {
    const Network& network = *scene.network;
    if (state.buses.size() != network.buses.size()) {
        return false;
    }
    scene.voltagePu.clear();
    if (model == GridModel::Ac) {
        std::ranges::transform(state.buses, std::back_inserter(scene.voltagePu), &BusVoltage::vm);
    }
    scene.flowMw.clear();
    scene.loading.clear();
    for (int index = 0; index < count(state.branches); ++index) {
        scene.flowMw.push_back(state.branches[index].fromMw);
        scene.loading.push_back(loadingOf(scene, index, ac::ratedFlow(network, state, index)));
    }
    std::ranges::transform(state.generators, scene.generatorMw.begin(), &UnitOutput::mw);
    std::ranges::copy(state.dcLineMw, scene.dcLineMw.begin());
    scene.preferredLayer = MapLayer::Loading;
    return true;
}

void showAnalysis(MapScene& scene, const SecurityResult& analysis) {
    if (!showState(scene, analysis.intact, analysis.model)) {
        return;
    }
    scene.worstIsOfOverloadsOnly = true;
    scene.worstLoading.assign(scene.loading.size(), kUnknown);
    const auto add = [&scene](const std::vector<Overload>& overloads) {
        for (const Overload& overload : overloads) {
            scene.worstLoading[overload.branch] = std::fmax(scene.worstLoading[overload.branch], overload.loading());
            scene.preferredLayer = MapLayer::WorstLoading;
        }
    };
    add(analysis.overloads);
    for (const ContingencyResult& each : analysis.contingencies) {
        add(each.overloads);
    }
}

void showOutages(MapScene& scene, const Contingency& lost) {
    scene.marks.clear();
    for (const int branch : lost.branches) {
        scene.outages.push_back({Subject::Kind::Branch, branch});
    }
    for (const int unit : lost.generators) {
        scene.outages.push_back({Subject::Kind::Generator, unit});
    }
}

void markCutOff(MapScene& scene, const std::vector<bool>& isLiveAfter) {
    const Network& network = *scene.network;
    const Energisation intact = findEnergisation(network);
    for (int bus = 0; bus < count(network.buses); ++bus) {
        if (intact.reaches(bus) && !isLiveAfter[bus]) {
            scene.marks.push_back({{Subject::Kind::Bus, bus}, Severity::Notice, MapText::tr("Cut off").toStdString()});
            scene.loadMw[bus] = 0;
        }
    }
    for (int branch = 0; branch < count(scene.flowMw); ++branch) {
        if (!isLiveAfter[network.branches[branch].from]) {
            scene.flowMw[branch] = scene.loading[branch] = kUnknown;
        }
    }
}

void markViolations(MapScene& scene) {
    std::vector<std::pair<double, int>> overloads;
    for (int branch = 0; branch < count(scene.loading); ++branch) {
        const double rating = scene.network->branches[branch].emergencyRating();
        if (ac::isOverloaded(scene.loading[branch] * rating, rating)) {
            overloads.emplace_back(scene.loading[branch], branch);
        }
    }
    std::vector<std::pair<double, int>> voltages;
    for (int index = 0; index < count(scene.voltagePu); ++index) {
        const Bus& bus = scene.network->buses[index];
        const double vm = scene.voltagePu[index];
        if (const double excess = std::max(vm - bus.emergencyMax(), bus.emergencyMin() - vm);
            excess > ac::kVoltageMargin) {
            voltages.emplace_back(excess, index);
        }
    }
    if (overloads.empty() && !voltages.empty()) {
        scene.preferredLayer = MapLayer::Voltage;
    }
    markWorstFirst(scene, Subject::Kind::Branch, std::move(overloads), MapText::tr("Overloaded"));
    markWorstFirst(scene, Subject::Kind::Bus, std::move(voltages), MapText::tr("Voltage out of limits"));
}

std::vector<ReactiveSupport> supportIn(const SecurityResult& analysis, const Contingency& lost) {
    const auto found = std::ranges::find(analysis.contingencies, lost, &ContingencyResult::contingency);
    return found != analysis.contingencies.end() ? found->support : std::vector<ReactiveSupport>();
}

void showStateAfter(MapScene& scene, const Contingency& lost, const PowerFlowResult& state, GridModel model,
                    const std::vector<ReactiveSupport>& support) {
    showOutages(scene, lost);
    const QString name = plainText(lost.name);
    if (state.summary.status != Status::Solved || !showState(scene, state, model)) {
        // The case's own figures would pass for those of a state that does not exist.
        scene.voltagePu.clear();
        scene.generatorMw.clear();
        scene.dcLineMw.clear();
        scene.caption = MapText::tr("No power flow after the outage of %1").arg(name);
        return;
    }
    std::vector<bool> isLive;
    isLive.reserve(state.buses.size());
    for (const BusVoltage& bus : state.buses) {
        isLive.push_back(bus.vm > 0);
    }
    markCutOff(scene, isLive);
    for (const ReactiveSupport& each : support) {
        scene.marks.push_back(
            {{Subject::Kind::Bus, each.bus}, Severity::Alarm, MapText::tr("Lacks reactive power").toStdString()});
        scene.preferredLayer = MapLayer::Voltage;
    }
    markViolations(scene);
    const QString caption = !support.empty() ? MapText::tr("Collapse, shown held up by outside Mvar: outage of %1")
                            : model == GridModel::Ac ? MapText::tr("In AC, on emergency limits: outage of %1")
                                                     : MapText::tr("In DC, on emergency ratings: outage of %1");
    scene.caption = caption.arg(name);
}

}  // namespace gridsplit
