// The JSON forms of requests, runs, comparisons and cases.

#include <nlohmann/json.hpp>

#include "core/study/case_info.h"
#include "core/study/case_totals.h"
#include "core/study/compare.h"
#include "core/study/run_fields.h"
#include "core/study/study.h"

namespace gridsplit {
namespace {

struct Write {
    Json operator()(const Choice& choice) const { return choice.get(); }
    template <class Value>
    Json operator()(std::optional<Value>* value) const {
        return *value ? Json(**value) : Json();
    }
    template <class Value>
    Json operator()(Value* value) const {
        return *value;
    }
};

struct Read {
    const Json& json;

    void operator()(const Choice& choice) const { choice.set(json.get<std::string>()); }
    template <class Value>
    void operator()(std::optional<Value>* value) const {
        *value = json.is_null() ? std::nullopt : std::optional(json.get<Value>());
    }
    template <class Value>
    void operator()(Value* value) const {
        json.get_to(*value);
    }
};

Json toJson(const Totals& totals) {
    return {{"bus_count", totals.buses},    {"generator_count", totals.generators}, {"load_mw", totals.loadMw},
            {"load_mvar", totals.loadMvar}, {"generation_mw", totals.generationMw}, {"capacity_mw", totals.capacityMw}};
}

Json toJson(const std::map<int, Totals>& groups, const char* key) {
    Json list = Json::array();
    for (const auto& [number, totals] : groups) {
        list.push_back({{key, number}});
        list.back().update(toJson(totals));
    }
    return list;
}

}  // namespace

Json optionsToJson(const Request& request) {
    Request fields = request.withoutInputs();
    Json json = Json::object();
    for (const Option& option : optionsOf(fields)) {
        json[std::string(option.name)] = std::visit(Write{}, option.field);
    }
    return json;
}

void applyOptions(const Json& json, Request& request) {
    for (const Option& option : optionsOf(request)) {
        if (const auto found = json.find(std::string(option.name)); found != json.end()) {
            std::visit(Read{*found}, option.field);
        }
    }
}

Json toJson(const Run& run) {
    return writeJson([&](Fields& fields) { writeRun(fields, run, verdictOf(run), run.id); });
}

Json comparisonToJson(std::span<const Contender> contenders) {
    const std::vector<double> distances = distancesFromBest(contenders);
    Json list = Json::array();
    for (size_t place = 0; place < contenders.size(); ++place) {
        const Contender& contender = contenders[place];
        Json& line = list.emplace_back(Json{{"label", contender.label}});
        if (contender.run == nullptr) {
            line["status"] = "refused";
            line["message"] = contender.refusal;
            continue;
        }
        const Run& run = *contender.run;
        line["study"] = studyName(run.request.study);
        line.update(toJson(run.summary()));
        line["verdict"] = Json::parse(toJsonText(verdictOf(run)));
        line["rho"] = run.request.solver.rho.value_or(kUnknown);
        line["objective"] = run.objective();
        line["distance_from_best"] = distances[place];
        if (run.id > 0) {
            line["run_id"] = run.id;
        }
    }
    return list;
}

Json caseInfoToJson(const Network& network) {
    const CaseTotals totals(network);
    Json json{{"name", network.name}, {"base_mva", network.baseMva}, {"has_costs", network.hasCosts}};
    json.update(toJson(totals.whole));
    json["branch_count"] = network.branches.size();
    json["dc_line_count"] = network.dcLines.size();
    json["load_count"] = network.loads.size();
    json["shunt_count"] = network.shunts.size();
    json["tap_changer_count"] = network.tapChangers.size();
    json["three_winding_transformer_count"] = network.threeWindingTransformers.size();
    json["omissions"] = Json::array();
    for (const Omission& omission : network.omissions) {
        json["omissions"].push_back(
            {{"what", omission.what}, {"count", omission.count}, {"could_hide_alarm", omission.couldHideAlarm}});
    }
    json["out_of_service"] = {{"bus_count", totals.busesOut},
                              {"generator_count", totals.generatorsOut},
                              {"branch_count", totals.branchesOut},
                              {"dc_line_count", totals.dcLinesOut}};
    json["areas"] = toJson(totals.areas, "area");
    json["islands"] = toJson(totals.islands, "reference_bus");
    json["warnings"] = network.warnings;
    return json;
}

}  // namespace gridsplit
