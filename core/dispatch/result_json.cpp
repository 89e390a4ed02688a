// Rows of the case are counted from 1 in JSON, and from 0 in memory.

#include <array>

#include "core/base/input.h"
#include "core/base/json_lists.h"
#include "core/dispatch/result.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 3> kSecurityNames = {"none", "preventive", "corrective"};

Json rowNumbers(std::vector<int> indices) {
    for (int& index : indices) {
        ++index;
    }
    return indices;
}

std::vector<int> indicesOf(const Json& rows) {
    std::vector<int> indices;
    for (const Json& row : rows) {
        indices.push_back(row.get<int>() - 1);
    }
    return indices;
}

void put(Json& json, const Contingency& contingency) {
    json["name"] = contingency.name;
    json["branches"] = rowNumbers(contingency.branches);
    json["generators"] = rowNumbers(contingency.generators);
}

Contingency contingencyOf(const Json& json) {
    return {json.at("name"), indicesOf(json.at("branches")), indicesOf(json.at("generators"))};
}

Json movesJson(const std::vector<Move>& moves, const char* what) {
    return listOf(count(moves), 2, [&](Json& json, int index) {
        json[what] = moves[index].index + 1;
        json["mw"] = moves[index].mw;
    });
}

std::vector<Move> movesOf(const Json& list, const char* what) {
    std::vector<Move> moves;
    for (const Json& json : list) {
        moves.push_back({json.at(what).get<int>() - 1, json.at("mw")});
    }
    return moves;
}

Json limitsJson(const std::vector<LimitReport>& limits, const DispatchResult& result, const Network& network) {
    return listOf(count(limits), 8, [&](Json& json, int index) {
        const LimitReport& limit = limits[index];
        const bool intact = limit.contingency < 0;
        json["contingency"] = intact ? Json() : Json(result.contingencies[limit.contingency].contingency.name);
        json["contingency_number"] = intact ? Json() : Json(limit.contingency + 1);
        json["branch"] = limit.branch + 1;
        json["branch_name"] = branchLabel(network, limit.branch);
        json["flow_mw"] = limit.flowMw;
        json["rating_mw"] = limit.ratingMw;
        json["overload_mw"] = limit.overloadMw;
        json["shadow_price"] = limit.shadowPrice;
    });
}

std::vector<LimitReport> limitsOf(const Json& list) {
    std::vector<LimitReport> limits;
    for (const Json& json : list) {
        const Json& number = json.at("contingency_number");
        limits.push_back({number.is_null() ? -1 : number.get<int>() - 1, json.at("branch").get<int>() - 1,
                          json.at("flow_mw"), json.at("rating_mw"), json.at("overload_mw"), json.at("shadow_price")});
    }
    return limits;
}

constexpr std::array<std::pair<const char*, double DispatchResult::*>, 6> kFigures = {{
    {"objective", &DispatchResult::objective},
    {"lower_bound", &DispatchResult::lowerBound},
    {"generation_cost", &DispatchResult::generationCost},
    {"penalty_cost", &DispatchResult::penaltyCost},
    {"plain_generation_cost", &DispatchResult::plainGenerationCost},
    {"rho", &DispatchResult::rho},
}};

/// Without a dispatch, the lists by row are still there, with null for each figure.
void putRows(Json& top, const DispatchResult& result, const Network& network) {
    const bool known = result.hasDispatch();
    const auto putEnds = [&](Json& json, int from, int to) {
        json["from_bus"] = network.buses[from].number;
        json["to_bus"] = network.buses[to].number;
    };
    top["generators"] = listOf(count(network.generators), 2, [&](Json& json, int index) {
        json["bus"] = network.buses[network.generators[index].bus].number;
        json["p_mw"] = known ? result.generatorMw[index] : kUnknown;
    });
    top["dc_lines"] = listOf(count(network.dcLines), 3, [&](Json& json, int index) {
        putEnds(json, network.dcLines[index].from, network.dcLines[index].to);
        json["p_mw"] = known ? result.dcLineMw[index] : kUnknown;
    });
    top["branches"] = listOf(count(network.branches), 4, [&](Json& json, int index) {
        putEnds(json, network.branches[index].from, network.branches[index].to);
        json["flow_mw"] = known ? result.branches[index].flowMw : kUnknown;
        json["worst_loading"] = known ? result.branches[index].worstLoading : kUnknown;
    });
    top["buses"] = listOf(count(network.buses), 4, [&](Json& json, int index) {
        const Price price = known ? result.prices[index] : Price();
        json["bus"] = network.buses[index].number;
        json["lmp"] = price.lmp;
        json["energy"] = price.energy;
        json["congestion"] = price.congestion;
    });
}

void readRows(const Json& top, DispatchResult& result) {
    for (const Json& json : top.at("generators")) {
        result.generatorMw.push_back(json.at("p_mw"));
    }
    for (const Json& json : top.at("dc_lines")) {
        result.dcLineMw.push_back(json.at("p_mw"));
    }
    for (const Json& json : top.at("branches")) {
        result.branches.push_back({json.at("flow_mw"), numberOrUnknown(json.at("worst_loading"))});
    }
    for (const Json& json : top.at("buses")) {
        result.prices.push_back({numberOrUnknown(json.at("lmp")), numberOrUnknown(json.at("energy")),
                                 numberOrUnknown(json.at("congestion"))});
    }
}

}  // namespace

std::string_view securityName(Security security) {
    return kSecurityNames.at(static_cast<size_t>(security));
}

Security securityNamed(std::string_view name) {
    const auto found = std::find(kSecurityNames.begin(), kSecurityNames.end(), name);
    if (found == kSecurityNames.end()) {
        throw InputError("security is '" + std::string(name) + "', but must be none, preventive or corrective");
    }
    return static_cast<Security>(found - kSecurityNames.begin());
}

Json toJson(const DispatchResult& result, const Network& network) {
    Json top = objectFor(32);
    top.update(toJson(result.summary));
    top["security"] = securityName(result.security);
    top["minimises_movement"] = result.minimisesMovement;
    for (const auto& [name, field] : kFigures) {
        top[name] = result.*field;
    }
    top["contingencies_checked"] = result.contingenciesChecked;
    putRows(top, result, network);
    top["binding"] = limitsJson(result.binding, result, network);
    top["violated"] = limitsJson(result.violated, result, network);
    top["contingencies"] = listOf(count(result.contingencies), 7, [&](Json& json, int index) {
        const ContingencyReport& report = result.contingencies[index];
        put(json, report.contingency);
        json["overload_before_mw"] = report.overloadBeforeMw;
        json["overload_mw"] = report.overloadMw;
        json["shedding"] = movesJson(report.islandShedding, "island");
        json["redispatch"] = movesJson(report.generatorMoves, "generator");
    });
    top["islanding"] = listOf(count(result.islanding), 6, [&](Json& json, int index) {
        const IslandingReport& report = result.islanding[index];
        put(json, report.contingency);
        json["buses_cut_off"] = report.buses;
        json["load_mw"] = report.loadMw;
        json["generation_mw"] = report.generationMw;
    });
    return top;
}

DispatchResult dispatchResultFromJson(const Json& json) {
    DispatchResult result{summaryFromJson(json), securityNamed(json.at("security").get<std::string>()),
                          json.at("minimises_movement")};
    for (const auto& [name, field] : kFigures) {
        result.*field = numberOrUnknown(json.at(name));
    }
    result.contingenciesChecked = json.at("contingencies_checked");
    if (!std::isnan(result.objective)) {
        readRows(json, result);
    }
    result.binding = limitsOf(json.at("binding"));
    result.violated = limitsOf(json.at("violated"));
    for (const Json& each : json.at("contingencies")) {
        result.contingencies.push_back({contingencyOf(each), movesOf(each.at("redispatch"), "generator"),
                                        movesOf(each.at("shedding"), "island"), each.at("overload_before_mw"),
                                        each.at("overload_mw")});
    }
    for (const Json& each : json.at("islanding")) {
        result.islanding.push_back(
            {contingencyOf(each), each.at("buses_cut_off"), each.at("load_mw"), each.at("generation_mw")});
    }
    return result;
}

}  // namespace gridsplit
