#include "core/schedule/result.h"

#include <nlohmann/json.hpp>

#include "core/base/input.h"
#include "core/grid/labels.h"
#include "core/schedule/fields.h"

namespace gridsplit {
namespace {

void describeLimits(Fields& fields, std::string_view key, std::vector<PeriodLimit>& limits, const Network& network) {
    fields.list(key, limits, [&](Fields& item, PeriodLimit& limit) {
        item.index("period", limit.period);
        item.index("branch", limit.branch);
        showLabel(item, "name", branchLabel, network, limit.branch);
        item("flow_mw", limit.flowMw);
        item("rating_mw", limit.ratingMw);
        item("overload_mw", limit.overloadMw);
        item("shadow_price", limit.shadowPrice);
    });
}

void describeEquipment(Fields& fields, ScheduleResult& result, const Network& network) {
    fields.require({"generators", "devices", "dc_lines", "branches", "buses"});
    fields.list("generators", result.generators, [&](Fields& item, UnitSchedule& unit, int row) {
        showUnitBus(item, network, row);
        showLabel(item, "name", generatorLabel, network, row);
        item("p_mw", unit.pMw);
        item.ifAny("available_mw", unit.availableMw);
        if (item.writing() && !unit.availableMw.empty()) {
            item.show("curtailed_mw", unit.curtailedMw());
        }
    });
    fields.list("devices", result.devices, [&](Fields& item, DeviceSchedule& device) {
        item("name", device.name);
        item("kind", device.kind);
        describeBus(item, network, device.bus);
        item("p_mw", device.pMw);
        item.ifAny("level_mwh", device.levelMwh);
        item.ifAny("unserved_mw", device.unservedMw);
    });
    fields.list("dc_lines", result.dcLineMw, [&](Fields& item, PerPeriod& mw, int line) {
        showDcLineEnds(item, network, line);
        item("p_mw", mw);
    });
    fields.list("branches", result.branchFlowMw, [&](Fields& item, PerPeriod& mw, int branch) {
        showCircuit(item, network, branch);
        item.ifAny("flow_mw", mw);
    });
    fields.list("buses", result.buses, [&](Fields& item, BusSchedule& bus, int row) {
        showBus(item, "bus", network, row);
        item.ifAny("lmp", bus.lmp);
        item.ifAny("energy", bus.energy);
        item.ifAny("congestion", bus.congestion);
        item.ifAny("va_deg", bus.angleDeg);
    });
}

}  // namespace

std::string_view networkFormName(NetworkForm form) {
    return form == NetworkForm::Grid ? "grid" : "lines";
}

NetworkForm networkFormNamed(std::string_view name) {
    for (const NetworkForm form : {NetworkForm::Grid, NetworkForm::Lines}) {
        if (name == networkFormName(form)) {
            return form;
        }
    }
    throw InputError("network is '" + std::string(name) + "'; it must be grid or lines");
}

PerPeriod UnitSchedule::curtailedMw() const {
    PerPeriod curtailed = availableMw;
    for (int t = 0; t < count(curtailed); ++t) {
        curtailed[t] -= pMw[t];
    }
    return curtailed;
}

void describe(Fields& fields, ScheduleResult& result, const Network& network) {
    describe(fields, result.summary);
    fields.choice("network", result.form, networkFormName, networkFormNamed);
    fields("minimises_movement", result.minimisesMovement);
    fields("objective", result.objective);
    fields("lower_bound", result.lowerBound);
    fields.show("gap", result.gap());
    fields("generation_cost", result.generationCost);
    fields("unserved_cost", result.unservedCost);
    fields("penalty_cost", result.penaltyCost);
    fields("rho", result.rho);
    fields("step_hours", result.stepHours);
    fields("times", result.times);
    fields("load_mw", result.loadMw);
    describeEquipment(fields, result, network);
    describeLimits(fields, "binding", result.binding, network);
    describeLimits(fields, "violated", result.violated, network);
    fields.list("dead_buses", result.deadBuses, [&](Fields& item, int& bus) { describeBus(item, network, bus); });
    fields("dead_load_mw", result.deadLoadMw);
    fields("curable_overload_mwh", result.curableOverloadMwh);
    fields("cure_cost", result.cureCost);
}

Json toJson(const ScheduleResult& result, const Network& network) {
    return writeJson(writerOf(result, network));
}

ScheduleResult scheduleResultFromJson(const Json& json) {
    return readResult<ScheduleResult>(json);
}

}  // namespace gridsplit
