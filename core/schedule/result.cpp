#include "core/schedule/result.h"

#include <nlohmann/json.hpp>

#include "core/base/input.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"
#include "core/schedule/fields.h"

namespace gridsplit {
namespace {

void describeAfter(Fields& item, int& contingency, const ScheduleResult& result) {
    if (item.writing()) {
        item.show("contingency",
                  contingency < 0 ? std::nullopt : std::optional(result.contingencies[contingency].name));
    }
    item.index("contingency_number", contingency);
}

void describePlanned(Fields& item, PlannedOutage& outage) {
    using Kind = Subject::Kind;
    for (const auto& [key, kind] :
         {std::pair{"branch", Kind::Branch}, {"generator", Kind::Generator}, {"dc_line", Kind::DcLine}}) {
        if (item.reading() ? item.has(key) : outage.subject.kind == kind) {
            item.index(key, outage.subject.index);
            if (item.reading()) {
                outage.subject.kind = kind;
            }
        }
    }
    item.index("first_period", outage.firstPeriod);
    item.index("last_period", outage.lastPeriod);
    item("limit", outage.limit);
    item("emergency_limit", outage.emergencyLimit);
    item("name", outage.name);
}

void describeSecurity(Fields& fields, ScheduleResult& result, const Network& network) {
    fields.choice("security", result.security, securityName, securityNamed);
    fields("contingencies_checked", result.contingenciesChecked);
    fields("splitting_checked", result.splittingChecked);
    fields.list("contingencies", result.contingencies, [](Fields& item, Contingency& each) { describe(item, each); });
    fields.list("imbalances", result.imbalances, [&](Fields& item, PeriodImbalance& each) {
        item.index("period", each.period);
        describeAfter(item, each.contingency, result);
        item("shed_mw", each.shedMw);
        item("surplus_mw", each.surplusMw);
    });
    fields.list("planned_outages", result.plannedOutages, describePlanned);
    fields.list("interfaces", result.interfaceMw, [&](Fields& item, PerPeriod& mw, int index) {
        showLabel(item, "name", interfaceLabel, network, index);
        item("flow_mw", mw);
    });
}

void describeLimits(Fields& fields, std::string_view key, std::vector<PeriodLimit>& limits,
                    const ScheduleResult& result, const Network& network) {
    fields.list(key, limits, [&](Fields& item, PeriodLimit& limit) {
        item.index("period", limit.period);
        item.index("branch", limit.branch);
        showLabel(item, "name", branchLabel, network, limit.branch);
        item("flow_mw", limit.flowMw);
        item("rating_mw", limit.ratingMw);
        item("overload_mw", limit.overloadMw);
        item("shadow_price", limit.shadowPrice);
        describeAfter(item, limit.contingency, result);
        describeInterface(item, limit.interfaceIndex, network);
        if (item.includes(!limit.inObjective)) {
            item("in_objective", limit.inObjective);
        }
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
    describeLimits(fields, "binding", result.binding, result, network);
    describeLimits(fields, "violated", result.violated, result, network);
    describeSecurity(fields, result, network);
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
