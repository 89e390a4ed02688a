#include "ui/map/run_scene.h"

#include <algorithm>

#include "core/estimation/condition.h"
#include "core/monitor/snapshot.h"
#include "core/schedule/device_list.h"
#include "core/schedule/planned_outages.h"
#include "core/study/run.h"
#include "ui/map/dispatch_scene.h"
#include "ui/map/state_scene.h"
#include "ui/map/text.h"

namespace gridsplit {
namespace {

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
    for (const estimation::Condition::Flow& flow : estimation::conditionOf(result, *scene.network).overloads) {
        scene.loading.resize(scene.flowMw.size(), kUnknown);
        scene.loading[flow.branch] = flow.mva / flow.ratingMva;
        scene.preferredLayer = MapLayer::Loading;
    }
    scene.caption = MapText::tr("Estimated state");
}

void show(MapScene& scene, const PowerFlowResult& result) {
    if (showState(scene, result, GridModel::Ac)) {
        scene.preferredLayer = MapLayer::Voltage;
        scene.caption = MapText::tr("AC power flow");
    }
}

void show(MapScene& scene, const SecurityResult& result, const std::optional<Contingency>& lost) {
    if (lost) {
        showStateAfter(scene, *lost, stateAfter(*scene.network, result, *lost), result.model, supportIn(result, *lost));
    } else if (result.intact.summary.status == Status::Solved) {
        showAnalysis(scene, result);
        scene.caption = result.model == GridModel::Ac ? MapText::tr("Security in AC") : MapText::tr("Security in DC");
    }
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
    if (period && !result.plannedOutages.empty()) {
        auto planned = std::make_shared<Network>(*scene.network);
        scheduling::PeriodOutages(*planned, result.plannedOutages, *period).applyTo(*planned);
        scene.network = std::move(planned);
    }
    scene.price = picked(result.buses, &BusSchedule::lmp);
    showDcFlows(scene, picked(result.branchFlowMw, std::identity{}));
    showLoadsAndDevices(scene, result, request, period);
    if (!period) {
        scene.caption = MapText::tr("Schedule: each figure at its peak");
        return;
    }
    scene.caption = MapText::tr("Schedule at %1").arg(plainText(result.times[*period]));
    scene.marks.clear();
    const auto mark = [&](const std::vector<PeriodLimit>& limits, Severity severity, const QString& meaning) {
        for (const PeriodLimit& limit : limits) {
            if (limit.period == *period) {
                const QString what =
                    limit.interfaceIndex >= 0 ? MapText::tr("Interface: %1").arg(meaning.toLower()) : meaning;
                scene.marks.push_back(
                    {{Subject::Kind::Branch, limit.branch},
                     severity,
                     (limit.contingency >= 0 ? MapText::tr("%1 after an outage").arg(what) : what).toStdString()});
            }
        }
    };
    mark(result.violated, Severity::Alarm, MapText::tr("Overloaded"));
    mark(result.binding, Severity::Notice, MapText::tr("At its limit"));
    for (const PlannedOutage& outage : result.plannedOutages) {
        if (outage.covers(*period)) {
            scene.marks.push_back(
                {outage.subject, Severity::Notice,
                 (outage.limit ? MapText::tr("Derated") : MapText::tr("Planned outage")).toStdString()});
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
    if (std::holds_alternative<DispatchResult>(run.result)) {
        showDispatch(scene, run, choice);
    } else if (const auto* security = std::get_if<SecurityResult>(&run.result)) {
        show(scene, *security, choice.contingency);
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

MapScene sceneOfScan(const ScanResult& scan, const Snapshot& snapshot, const std::shared_ptr<const Network>& network,
                     std::vector<Position> positions) {
    MapScene scene{.network = snapshot.network ? snapshot.network : network,
                   .positions = std::move(positions),
                   .caption = MapText::tr("Scan %1 has no state").arg(scan.number),
                   .marks = marksOf(scan.alarms)};
    if (!snapshot.hasState()) {
        return scene;
    }
    scene.caption = MapText::tr("Estimated state, scan %1").arg(scan.number);
    scene.preferredLayer = MapLayer::Loading;
    for (const BusEstimate& bus : snapshot.estimate->buses) {
        scene.areas.push_back(bus.area);
        scene.voltagePu.push_back(bus.vm);
    }
    for (int branch = 0; branch < count(scene.network->branches); ++branch) {
        scene.flowMw.push_back(valueIn(snapshot, {TrendedValue::Kind::FlowMw, branch}));
        scene.loading.push_back(valueIn(snapshot, {TrendedValue::Kind::Loading, branch}));
    }
    return scene;
}

}  // namespace gridsplit
