#include <nlohmann/json.hpp>

#include "core/ac/ac_check.h"
#include "core/ac/power_flow.h"

namespace gridsplit {
namespace {

Json toJson(const AcViolation& violation, Json json, const char* valueName, const char* limitName) {
    json["contingency"] = violation.contingencies == 0 ? Json() : Json(violation.contingency);
    json[valueName] = violation.value;
    json[limitName] = violation.limit;
    json["contingencies"] = violation.contingencies;
    return json;
}

std::vector<AcViolation> violationsFromJson(const Json& list, const char* valueName, const char* limitName) {
    std::vector<AcViolation> violations;
    for (const Json& entry : list) {
        const Json& name = entry.at("contingency");
        violations.push_back({entry.at("row").get<int>() - 1, name.is_null() ? "" : name.get<std::string>(),
                              entry.at(valueName), entry.at(limitName), entry.at("contingencies")});
    }
    return violations;
}

Json endsOf(const Network& network, int index) {
    const Branch& branch = network.branches[index];
    return {{"from_bus", network.buses[branch.from].number},
            {"to_bus", network.buses[branch.to].number},
            {"circuit", branch.circuit}};
}

}  // namespace

Json toJson(const PowerFlowResult& result, const Network& network) {
    Json buses = Json::array();
    for (int bus = 0; bus < count(result.buses); ++bus) {
        buses.push_back(
            {{"bus", network.buses[bus].number}, {"vm_pu", result.buses[bus].vm}, {"va_deg", result.buses[bus].vaDeg}});
    }
    Json branches = Json::array();
    for (int branch = 0; branch < count(result.branches); ++branch) {
        const BranchFlow& flow = result.branches[branch];
        Json entry = endsOf(network, branch);
        entry["flow_mw"] = flow.fromMw;
        entry["flow_mvar"] = flow.fromMvar;
        entry["to_mw"] = flow.toMw;
        entry["to_mvar"] = flow.toMvar;
        branches.push_back(std::move(entry));
    }
    Json generators = Json::array();
    for (int unit = 0; unit < count(result.generators); ++unit) {
        const UnitOutput& output = result.generators[unit];
        generators.push_back({{"bus", network.buses[network.generators[unit].bus].number},
                              {"p_mw", output.mw},
                              {"q_mvar", output.mvar},
                              {"at_q_limit", output.atReactiveLimit}});
    }
    Json json = toJson(result.summary);
    json["losses_mw"] = result.lossesMw;
    json["unserved_mw"] = result.unservedMw;
    json["buses"] = std::move(buses);
    json["branches"] = std::move(branches);
    json["generators"] = std::move(generators);
    return json;
}

PowerFlowResult powerFlowResultFromJson(const Json& json) {
    PowerFlowResult result{summaryFromJson(json), numberOrUnknown(json.at("losses_mw")), json.at("unserved_mw")};
    for (const Json& bus : json.at("buses")) {
        result.buses.push_back({numberOrUnknown(bus.at("vm_pu")), numberOrUnknown(bus.at("va_deg"))});
    }
    for (const Json& branch : json.at("branches")) {
        result.branches.push_back({numberOrUnknown(branch.at("flow_mw")), numberOrUnknown(branch.at("flow_mvar")),
                                   numberOrUnknown(branch.at("to_mw")), numberOrUnknown(branch.at("to_mvar"))});
    }
    for (const Json& unit : json.at("generators")) {
        result.generators.push_back(
            {numberOrUnknown(unit.at("p_mw")), numberOrUnknown(unit.at("q_mvar")), unit.at("at_q_limit")});
    }
    return result;
}

Json toJson(const AcCheckResult& result, const Network& network) {
    Json overloads = Json::array();
    for (const AcViolation& overload : result.overloads) {
        Json branch = endsOf(network, overload.element);
        branch["row"] = overload.element + 1;
        overloads.push_back(toJson(overload, std::move(branch), "flow_mva", "rating_mva"));
    }
    Json voltages = Json::array();
    for (const AcViolation& voltage : result.voltages) {
        const Json bus = {{"bus", network.buses[voltage.element].number}, {"row", voltage.element + 1}};
        voltages.push_back(toJson(voltage, bus, "vm_pu", "limit_pu"));
    }
    return {{"secure", result.secure()},
            {"cancelled", result.cancelled},
            {"intact_converged", result.intactConverged},
            {"contingencies", result.contingencies},
            {"checked", result.checked},
            {"insecure", result.insecure},
            {"losses_mw", result.lossesMw},
            {"seconds", result.seconds},
            {"overloads", std::move(overloads)},
            {"voltage_violations", std::move(voltages)},
            {"not_converged", result.notConverged}};
}

AcCheckResult acCheckResultFromJson(const Json& json) {
    return {json.at("cancelled"),
            json.at("intact_converged"),
            json.at("contingencies"),
            json.at("checked"),
            json.at("insecure"),
            numberOrUnknown(json.at("losses_mw")),
            json.at("seconds"),
            violationsFromJson(json.at("overloads"), "flow_mva", "rating_mva"),
            violationsFromJson(json.at("voltage_violations"), "vm_pu", "limit_pu"),
            json.at("not_converged").get<std::vector<std::string>>()};
}

}  // namespace gridsplit
