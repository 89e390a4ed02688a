// The JSON forms of requests, runs, comparisons and cases.

#include <numeric>
#include <utility>

#include "core/base/json_lists.h"
#include "core/study/case_info.h"
#include "core/study/case_totals.h"
#include "core/study/compare.h"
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

/// Appends the value's text in pieces. Writing and freeing the long lists is up to a third of a large run, so it is
/// done in batches side by side.
void moveIntoText(Json& value, std::vector<std::string>& pieces) {
    constexpr size_t kBatch = 128;
    if (!value.is_array() || value.size() <= kBatch) {
        pieces.push_back(jsonText(value));
        return;
    }
    auto& entries = value.get_ref<Json::array_t&>();
    const int first = count(pieces);
    pieces.resize(first + (entries.size() + kBatch - 1) / kBatch);
    parallelFor(count(pieces) - first, [&](int batch) {
        const auto part = std::span(entries).subspan(batch * kBatch, std::min(kBatch, entries.size() - batch * kBatch));
        std::string& text = pieces[first + batch];
        text = jsonText(Json::array_t(std::move_iterator(part.begin()), std::move_iterator(part.end())));
        text.front() = batch == 0 ? '[' : ',';
        text.pop_back();
    });
    pieces.emplace_back("]");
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
    Json json = std::visit(
        [&](const auto& result) {
            if constexpr (requires { toJson(result, *run.network); }) {
                return toJson(result, *run.network);
            } else {
                return toJson(result);
            }
        },
        run.result);
    Json whole = objectFor(json.size() + 6);
    whole["study"] = studyName(run.request.study);
    for (auto& [key, value] : json.get_ref<Json::object_t&>()) {
        whole[key] = std::move(value);
    }
    if (run.acCheck) {
        whole["ac_check"] = toJson(*run.acCheck, *run.network);
    }
    if (run.warmStarted) {
        whole["started_from"] = run.startedFrom > 0 ? Json(run.startedFrom) : Json();
    }
    for (const RankShare& rank : run.ranks) {
        whole["ranks"].push_back({{"blocks", rank.blocks},
                                  {"seconds", rank.seconds},
                                  {"waiting_seconds", rank.waitingSeconds},
                                  {"bytes_sent", rank.bytesSent}});
    }
    if (run.id > 0) {
        whole["run_id"] = run.id;
    }
    return whole;
}

std::string toJsonText(const Run& run) {
    std::vector<std::string> pieces;
    withThreads(run.request.solver.threads, [&] {
        Json json = toJson(run);
        for (auto& [key, value] : json.get_ref<Json::object_t&>()) {
            pieces.push_back((pieces.empty() ? "{" : ",") + jsonText(key) + ":");
            moveIntoText(value, pieces);
        }
    });
    pieces.emplace_back("}");
    std::string text;
    text.reserve(std::transform_reduce(pieces.begin(), pieces.end(), size_t{0}, std::plus{}, std::ranges::size));
    for (std::string& piece : pieces) {
        text += std::exchange(piece, {});
    }
    return text;
}

std::string jsonText(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Result resultFromJson(const Json& json) {
    return studyOf(studyNamed(json.at("study").get<std::string>())).restore(json);
}

Run restoreRun(Request request, const Json& json) {
    const Study& study = studyOf(request.study);
    Run run;
    run.request = std::move(request);
    if (study.takes(Role::Case)) {
        run.network = readNetwork(run.request);
    }
    run.result = study.restore(json);
    if (json.contains("ac_check")) {
        run.acCheck = acCheckResultFromJson(json["ac_check"]);
    }
    run.warmStarted = json.contains("started_from");
    if (run.warmStarted && !json["started_from"].is_null()) {
        run.startedFrom = json["started_from"];
    }
    for (const Json& rank : json.value("ranks", Json::array())) {
        run.ranks.push_back({rank.at("blocks"), rank.at("seconds"), rank.at("waiting_seconds"), rank.at("bytes_sent")});
    }
    return run;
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
