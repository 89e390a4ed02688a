#include "ui/map/run_scene.h"

#include <algorithm>

#include "core/grid/topology.h"
#include "core/schedule/device_list.h"
#include "core/study/run.h"
#include "ui/map/text.h"

namespace gridsplit {
namespace {

/// Unknown for a branch without a limit.
double loadingOf(double flow, double rating) {
    return std::isfinite(rating) ? std::abs(flow) / rating : kUnknown;
}

void setFlows(MapScene& scene, std::vector<double> flowMw, double (Branch::*rating)() const) {
    scene.flowMw = std::move(flowMw);
    for (int branch = 0; branch < count(scene.flowMw); ++branch) {
        scene.loading.push_back(loadingOf(scene.flowMw[branch], (scene.network->branches[branch].*rating)()));
    }
    scene.preferredLayer = MapLayer::Loading;
}

Mark overloadMark(int branch) {
    return {{Subject::Kind::Branch, branch}, Severity::Alarm, MapText::tr("Overloaded").toStdString()};
}

/// Marks the buses that are parted from the greater part of their island, and withdraws the flows among them, which the
/// model cannot tell. Returns whether there are any.
bool markCutOff(MapScene& scene, const Network& after) {
    const Islands whole = findIslands(*scene.network);
    const Islands split = findIslands(after);
    std::vector<int> buses(split.size());
    std::vector<int> greatest(whole.size(), -1);
    for (int bus = 0; bus < count(after.buses); ++bus) {
        if (const int part = split.ofBus[bus]; part >= 0) {
            ++buses[part];
            int& best = greatest[whole.ofBus[bus]];
            best = best < 0 || buses[part] > buses[best] ? part : best;
        }
    }
    const auto isCutOff = [&](int bus) {
        return split.ofBus[bus] >= 0 && split.ofBus[bus] != greatest[whole.ofBus[bus]];
    };
    for (int bus = 0; bus < count(after.buses); ++bus) {
        if (isCutOff(bus)) {
            scene.marks.push_back({{Subject::Kind::Bus, bus}, Severity::Alarm, MapText::tr("Cut off").toStdString()});
        }
    }
    for (int branch = 0; branch < count(after.branches); ++branch) {
        if (isCutOff(after.branches[branch].from)) {
            scene.flowMw[branch] = scene.loading[branch] = kUnknown;
        }
    }
    return split.size() > whole.size();
}

void showContingency(MapScene& scene, const DispatchResult& result, const Contingency& lost, Moment moment) {
    const auto after = std::make_shared<const Network>(networkAfter(*scene.network, result, lost, moment));
    MapScene state = sceneOfCase(after, {});
    scene.loadMw = std::move(state.loadMw);
    scene.generatorMw = std::move(state.generatorMw);
    scene.dcLineMw = std::move(state.dcLineMw);
    setFlows(scene, dcFlows(*after), &Branch::emergencyRating);
    for (const int branch : lost.branches) {
        scene.outages.push_back({Subject::Kind::Branch, branch});
    }
    for (const int unit : lost.generators) {
        scene.outages.push_back({Subject::Kind::Generator, unit});
    }
    scene.marks.clear();
    const bool splits = markCutOff(scene, *after);
    const int firstOverload = count(scene.marks);
    for (int branch = 0; branch < count(scene.loading); ++branch) {
        if (scene.loading[branch] > kFullLoading) {
            scene.marks.push_back(overloadMark(branch));
        }
    }
    std::ranges::stable_sort(std::span(scene.marks).subspan(firstOverload), std::greater{},
                             [&scene](const Mark& mark) { return scene.loading[mark.subject.index]; });

    const bool redispatches = result.security == Security::Corrective;
    const auto report = std::ranges::find_if(result.contingencies, [&lost](const ContingencyReport& one) {
        return one.contingency.branches == lost.branches && one.contingency.generators == lost.generators;
    });
    if (redispatches && moment == Moment::AfterRedispatch && report != result.contingencies.end()) {
        scene.redispatchMw.assign(scene.generatorMw.size(), kUnknown);
        std::vector<Move> moves = report->generatorMoves;
        std::ranges::stable_sort(moves, std::greater{}, [](const Move& move) { return std::abs(move.mw); });
        for (const Move& move : moves) {
            scene.redispatchMw[move.index] = move.mw;
            scene.marks.push_back(
                {{Subject::Kind::Generator, move.index}, Severity::Normal, MapText::tr("Redispatched").toStdString()});
        }
    }
    const QString caption = splits          ? MapText::tr("Outage of %1, with one bus taking up the imbalance")
                            : !redispatches ? MapText::tr("Outage of %1, on emergency ratings")
                            : moment == Moment::AfterRedispatch ? MapText::tr("Outage of %1, after redispatch")
                                                                : MapText::tr("Outage of %1, before redispatch");
    scene.caption = caption.arg(plainText(lost.name));
}

void show(MapScene& scene, const DispatchResult& result, const SceneChoice& choice) {
    if (!result.hasDispatch()) {
        return;
    }
    scene.voltagePu.clear();
    if (choice.contingency) {
        showContingency(scene, result, *choice.contingency, choice.moment);
        return;
    }
    scene.generatorMw = result.generatorMw;
    scene.dcLineMw = result.dcLineMw;
    std::vector<double> flows;
    for (const BranchReport& branch : result.branches) {
        flows.push_back(branch.flowMw);
        scene.worstLoading.push_back(branch.worstLoading);
    }
    setFlows(scene, std::move(flows), &Branch::normalRating);
    for (const Price& price : result.prices) {
        scene.price.push_back(price.lmp);
    }
    if (result.security == Security::Preventive && std::ranges::count(layersOf(scene), MapLayer::WorstLoading) > 0) {
        scene.preferredLayer = MapLayer::WorstLoading;
    }
    scene.caption = result.security == Security::Corrective
                        ? MapText::tr("Corrective dispatch: its N-1 layer is before any redispatch")
                        : MapText::tr("Dispatch");
}

void show(MapScene& scene, const EstimateResult& result) {
    if (result.buses.size() != scene.network->buses.size()) {
        return;
    }
    // The case's loads and outputs are not those of the scan.
    scene.loadMw.clear();
    scene.generatorMw.clear();
    scene.dcLineMw.clear();
    for (int bus = 0; bus < count(result.buses); ++bus) {
        scene.areas[bus] = result.buses[bus].area;
        scene.voltagePu[bus] = result.buses[bus].vm;
    }
    scene.flowMw.assign(scene.network->branches.size(), kUnknown);
    for (const ReadingEstimate& estimate : result.readings) {
        const Reading& reading = estimate.reading;
        scene.readingBuses.push_back(reading.bus);
        if (reading.kind == ReadingKind::P && reading.branch >= 0 && std::isfinite(estimate.estimated)) {
            if (scene.network->branches[reading.branch].from == reading.bus) {
                scene.flowMw[reading.branch] = estimate.estimated;
            } else if (std::isnan(scene.flowMw[reading.branch])) {
                scene.flowMw[reading.branch] = -estimate.estimated;
            }
        }
    }
    scene.preferredLayer = MapLayer::Area;
    scene.caption = MapText::tr("Estimated state");
}

void show(MapScene& scene, const PowerFlowResult& result) {
    if (result.buses.size() != scene.network->buses.size()) {
        return;
    }
    for (int bus = 0; bus < count(result.buses); ++bus) {
        scene.voltagePu[bus] = result.buses[bus].vm;
    }
    for (int branch = 0; branch < count(result.branches); ++branch) {
        scene.flowMw.push_back(result.branches[branch].fromMw);
        scene.loading.push_back(
            loadingOf(result.branches[branch].mva(), scene.network->branches[branch].normalRating()));
    }
    for (int unit = 0; unit < count(result.generators); ++unit) {
        scene.generatorMw[unit] = result.generators[unit].mw;
    }
    scene.preferredLayer = MapLayer::Voltage;
    scene.caption = MapText::tr("AC power flow");
}

/// The value in one period, or else the one farthest from zero.
double pick(const PerPeriod& values, std::optional<int> period) {
    if (period || values.empty()) {
        return valueAt(values, period.value_or(0));
    }
    return std::ranges::max(values, {}, [](double value) { return std::abs(value); });
}

void showLoadsAndDevices(MapScene& scene, const ScheduleResult& result, const Request& request,
                         std::optional<int> period) {
    const Network& network = *scene.network;
    std::vector<DeviceSpec> specs;
    scene.loadMw.clear();
    if (const InputFile* file = request.find(Role::Profiles); file != nullptr) {
        const Profiles profiles = readProfiles(*file, network);
        if (period) {
            scene.loadMw = busLoadsIn(network, profiles, *period);
        }
        if (const InputFile* devices = request.find(Role::Devices)) {
            specs = readDevices(*devices, network, profiles).devices;
        }
    }
    for (int index = 0; index < count(result.devices); ++index) {
        const DeviceSchedule& device = result.devices[index];
        scene.deviceBuses.push_back(device.bus);
        if (!device.levelMwh.empty()) {
            const double capacity = index < count(specs) ? specs[index].energyMwh : kUnknown;
            scene.storage.push_back(
                {index, device.bus, device.name, pick(device.pMw, period), pick(device.levelMwh, period) / capacity});
        }
    }
}

void show(MapScene& scene, const ScheduleResult& result, const Request& request, std::optional<int> period) {
    if (!result.hasSchedule()) {
        return;
    }
    if (period) {
        period = std::clamp(*period, 0, result.periods() - 1);
    }
    const auto picked = [period](const auto& rows, auto member) {
        std::vector<double> values;
        values.reserve(rows.size());
        for (const auto& row : rows) {
            values.push_back(pick(std::invoke(member, row), period));
        }
        return values;
    };
    scene.voltagePu.clear();
    scene.generatorMw = picked(result.generators, &UnitSchedule::pMw);
    scene.dcLineMw = picked(result.dcLineMw, std::identity{});
    scene.price = picked(result.buses, &BusSchedule::lmp);
    setFlows(scene, picked(result.branchFlowMw, std::identity{}), &Branch::normalRating);
    showLoadsAndDevices(scene, result, request, period);
    if (!period) {
        scene.caption = MapText::tr("Schedule: each figure at its peak");
        return;
    }
    scene.caption = MapText::tr("Schedule at %1").arg(plainText(result.times[*period]));
    scene.marks.clear();
    for (const PeriodLimit& limit : result.violated) {
        if (limit.period == *period) {
            scene.marks.push_back(overloadMark(limit.branch));
        }
    }
    for (const PeriodLimit& limit : result.binding) {
        if (limit.period == *period) {
            scene.marks.push_back(
                {{Subject::Kind::Branch, limit.branch}, Severity::Notice, MapText::tr("At its limit").toStdString()});
        }
    }
}

}  // namespace

MapScene sceneOfRun(const Run& run, std::vector<Position> positions, std::vector<Mark> marks,
                    const SceneChoice& choice) {
    if (!run.network) {
        return {};
    }
    MapScene scene = sceneOfCase(run.network, std::move(positions));
    scene.marks = std::move(marks);
    if (const auto* dispatch = std::get_if<DispatchResult>(&run.result)) {
        show(scene, *dispatch, choice);
    } else if (const auto* estimate = std::get_if<EstimateResult>(&run.result)) {
        show(scene, *estimate);
    } else if (const auto* schedule = std::get_if<ScheduleResult>(&run.result)) {
        show(scene, *schedule, run.request, choice.period);
    } else if (const auto* flow = std::get_if<PowerFlowResult>(&run.result)) {
        show(scene, *flow);
    }
    if (run.summary().status != Status::Solved) {
        scene.caption = scene.caption.isEmpty() ? MapText::tr("Not solved: the case as it was read")
                                                : MapText::tr("Not solved · %1").arg(scene.caption);
    }
    return scene;
}

}  // namespace gridsplit
