#include "core/schedule/result.h"

#include <cmath>

#include "core/base/input.h"
#include "core/base/json_lists.h"
#include "core/formats/text.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

/// The stored text has null for an unknown number, so the value in memory has too.
Json number(double value) {
    return std::isfinite(value) ? Json(value) : Json();
}

Json series(const PerPeriod& values) {
    Json::array_t list;
    list.reserve(values.size());
    for (const double value : values) {
        list.push_back(number(value));
    }
    return list;
}

void addIfAny(Json& json, const char* key, const PerPeriod& values) {
    if (!values.empty()) {
        json[key] = series(values);
    }
}

PerPeriod seriesIn(const Json& json, const char* key) {
    PerPeriod values;
    if (const auto found = json.find(key); found != json.end()) {
        values.reserve(found->size());
        for (const Json& value : *found) {
            values.push_back(numberOrUnknown(value));
        }
    }
    return values;
}

template <class Item, class Write>
Json listOf(const std::vector<Item>& items, const Write& write) {
    constexpr size_t kMostMembers = 7;
    return gridsplit::listOf(count(items), kMostMembers,
                             [&](Json& json, int index) { write(json, items[index], index); });
}

template <class Read>
auto listIn(const Json& json, const char* key, const Read& read) {
    std::vector<decltype(read(json))> items;
    for (const Json& item : json.at(key)) {
        items.push_back(read(item));
    }
    return items;
}

template <class Line>
void addEnds(Json& json, const Line& line, const Network& network) {
    json["from_bus"] = network.buses[line.from].number;
    json["to_bus"] = network.buses[line.to].number;
}

Json limitsJson(const std::vector<PeriodLimit>& limits, const Network& network) {
    return listOf(limits, [&](Json& json, const PeriodLimit& limit, int /*index*/) {
        json["period"] = limit.period + 1;
        json["branch"] = limit.branch + 1;
        json["name"] = branchLabel(network, limit.branch);
        json["flow_mw"] = limit.flowMw;
        json["rating_mw"] = limit.ratingMw;
        json["overload_mw"] = limit.overloadMw;
        json["shadow_price"] = limit.shadowPrice;
    });
}

PeriodLimit limitFrom(const Json& json) {
    return {
        json.at("period").get<int>() - 1, json.at("branch").get<int>() - 1, json.at("flow_mw"), json.at("rating_mw"),
        json.at("overload_mw"),           json.at("shadow_price")};
}

void addEquipment(Json& json, const ScheduleResult& result, const Network& network) {
    json["generators"] = listOf(result.generators, [&](Json& item, const UnitSchedule& unit, int index) {
        item["bus"] = network.buses[network.generators[index].bus].number;
        item["name"] = generatorLabel(network, index);
        item["p_mw"] = series(unit.pMw);
        addIfAny(item, "available_mw", unit.availableMw);
        addIfAny(item, "curtailed_mw", unit.curtailedMw());
    });
    json["devices"] = listOf(result.devices, [&](Json& item, const DeviceSchedule& device, int /*index*/) {
        item["name"] = device.name;
        item["kind"] = device.kind;
        item["bus"] = network.buses[device.bus].number;
        item["bus_row"] = device.bus + 1;
        item["p_mw"] = series(device.pMw);
        addIfAny(item, "level_mwh", device.levelMwh);
        addIfAny(item, "unserved_mw", device.unservedMw);
    });
    json["dc_lines"] = listOf(result.dcLineMw, [&](Json& item, const PerPeriod& mw, int index) {
        addEnds(item, network.dcLines[index], network);
        item["p_mw"] = series(mw);
    });
    json["branches"] = listOf(result.branchFlowMw, [&](Json& item, const PerPeriod& mw, int index) {
        addEnds(item, network.branches[index], network);
        item["circuit"] = network.branches[index].circuit;
        item["flow_mw"] = series(mw);
    });
    json["buses"] = listOf(result.buses, [&](Json& item, const BusSchedule& bus, int index) {
        item["bus"] = network.buses[index].number;
        item["lmp"] = series(bus.lmp);
        item["energy"] = series(bus.energy);
        item["congestion"] = series(bus.congestion);
        item["va_deg"] = series(bus.angleDeg);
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
    throw InputError("network is " + inQuotes(name) + "; it must be grid or lines");
}

PerPeriod UnitSchedule::curtailedMw() const {
    PerPeriod curtailed = availableMw;
    for (int t = 0; t < count(curtailed); ++t) {
        curtailed[t] -= pMw[t];
    }
    return curtailed;
}

Json toJson(const ScheduleResult& result, const Network& network) {
    Json json = objectFor(48);
    json.update(toJson(result.summary));
    json["network"] = networkFormName(result.form);
    json["minimises_movement"] = result.minimisesMovement;
    json["objective"] = number(result.objective);
    json["lower_bound"] = number(result.lowerBound);
    json["gap"] = number(result.gap());
    json["generation_cost"] = number(result.generationCost);
    json["unserved_cost"] = number(result.unservedCost);
    json["penalty_cost"] = number(result.penaltyCost);
    json["rho"] = number(result.rho);
    json["step_hours"] = result.stepHours;
    json["times"] = result.times;
    json["load_mw"] = series(result.loadMw);
    addEquipment(json, result, network);
    json["binding"] = limitsJson(result.binding, network);
    json["violated"] = limitsJson(result.violated, network);
    return json;
}

ScheduleResult scheduleResultFromJson(const Json& json) {
    ScheduleResult result;
    result.summary = summaryFromJson(json);
    result.form = networkFormNamed(json.at("network").get<std::string>());
    result.minimisesMovement = json.at("minimises_movement");
    result.objective = numberOrUnknown(json.at("objective"));
    result.lowerBound = numberOrUnknown(json.at("lower_bound"));
    result.generationCost = numberOrUnknown(json.at("generation_cost"));
    result.unservedCost = numberOrUnknown(json.at("unserved_cost"));
    result.penaltyCost = numberOrUnknown(json.at("penalty_cost"));
    result.rho = numberOrUnknown(json.at("rho"));
    result.stepHours = json.at("step_hours");
    result.times = json.at("times");
    result.loadMw = seriesIn(json, "load_mw");
    result.generators = listIn(json, "generators", [](const Json& item) {
        return UnitSchedule{seriesIn(item, "p_mw"), seriesIn(item, "available_mw")};
    });
    result.devices = listIn(json, "devices", [](const Json& item) {
        return DeviceSchedule{item.at("name"),
                              item.at("kind"),
                              item.at("bus_row").get<int>() - 1,
                              seriesIn(item, "p_mw"),
                              seriesIn(item, "level_mwh"),
                              seriesIn(item, "unserved_mw")};
    });
    result.dcLineMw = listIn(json, "dc_lines", [](const Json& item) { return seriesIn(item, "p_mw"); });
    result.branchFlowMw = listIn(json, "branches", [](const Json& item) { return seriesIn(item, "flow_mw"); });
    result.buses = listIn(json, "buses", [](const Json& item) {
        return BusSchedule{seriesIn(item, "lmp"), seriesIn(item, "energy"), seriesIn(item, "congestion"),
                           seriesIn(item, "va_deg")};
    });
    result.binding = listIn(json, "binding", limitFrom);
    result.violated = listIn(json, "violated", limitFrom);
    return result;
}

}  // namespace gridsplit
