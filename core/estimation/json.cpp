#include <cmath>
#include <unordered_map>

#include "core/base/json_lists.h"
#include "core/estimation/result.h"

namespace gridsplit {
namespace {

/// An object whose keys are known to be distinct. A large scan has a million fields, so none is searched or moved.
class Fields {
public:
    explicit Fields(Json& object) : object_(object.get_ref<Json::object_t&>()) {}

    void add(const char* key, Json value) { object_.emplace_back(key, std::move(value)); }

private:
    Json::object_t& object_;
};

Json toJson(const ChiSquare& test) {
    return {{"value", test.value},
            {"threshold", test.threshold},
            {"degrees_of_freedom", test.degreesOfFreedom},
            {"passed", std::isnan(test.value) ? Json() : Json(test.passed())}};
}

ChiSquare chiSquareFromJson(const Json& json) {
    return {numberOrUnknown(json.at("value")), numberOrUnknown(json.at("threshold")), json.at("degrees_of_freedom")};
}

Json busesOf(const EstimateResult& result, const Network& network) {
    return listOf(count(result.buses), 7, [&](Json& json, int bus) {
        const BusEstimate& entry = result.buses[bus];
        Fields fields(json);
        fields.add("bus", network.buses[bus].number);
        fields.add("vm_pu", entry.vm);
        fields.add("va_deg", entry.vaDeg);
        fields.add("area", entry.area);
        fields.add("observable", entry.observable);
        fields.add("flagged", entry.flagged);
        if (entry.localReference >= 0) {
            fields.add("local", {{"vm_pu", entry.localVm},
                                 {"va_deg", entry.localVaDeg},
                                 {"reference", network.buses[entry.localReference].number}});
        }
    });
}

void write(const ReadingEstimate& entry, const Network& network, Json& json) {
    const Reading& reading = entry.reading;
    Fields fields(json);
    fields.add("id", reading.id);
    fields.add("line", reading.line);
    fields.add("kind", kindName(reading.kind));
    fields.add("bus", network.buses[reading.bus].number);
    if (reading.branch >= 0) {
        fields.add("to_bus", network.buses[farBus(reading, network)].number);
        fields.add("branch", reading.branch + 1);
    }
    fields.add("value", reading.value);
    fields.add("sigma", reading.sigma);
    fields.add("used", entry.used);
    fields.add("estimated", entry.estimated);
    fields.add("normalised_residual", entry.normalisedResidual);
    fields.add("flagged", entry.flagged);
    fields.add("false_data", entry.falseData);
    fields.add("critical", entry.critical);
    if (entry.ambiguous) {
        fields.add("ambiguous", true);
    }
    if (entry.trueError != 0) {
        fields.add("true_error", entry.trueError);
    }
}

Json readingsOf(const EstimateResult& result, const Network& network) {
    return listOf(count(result.readings), 14,
                  [&](Json& json, int index) { write(result.readings[index], network, json); });
}

ReadingEstimate readingFromJson(const Json& json, int bus) {
    return {{json.at("id"), kindNamed(json.at("kind").get<std::string>()), bus, json.value("branch", 0) - 1,
             numberOrUnknown(json.at("value")), json.at("sigma"), json.at("line")},
            json.at("used"),
            json.at("flagged"),
            json.at("critical"),
            json.value("ambiguous", false),
            numberOrUnknown(json.at("estimated")),
            json.at("false_data"),
            numberOrUnknown(json.at("normalised_residual")),
            json.value("true_error", 0.0)};
}

}  // namespace

Json toJson(const EstimateResult& result, const Network& network) {
    Json json = objectFor(32);
    json.update(toJson(result.summary));
    json["areas"] = result.areas;
    json["boundary_buses"] = result.boundaryBuses;
    json["zero_injections"] = result.zeroInjections;
    json["linearisations"] = result.linearisations;
    json["chi_square"] = {{"before", toJson(result.before)}, {"after", toJson(result.after)}};
    if (const auto& score = result.score) {
        json["score"] = {{"hits", score->hits},
                         {"misses", score->misses},
                         {"false_alarms", score->falseAlarms},
                         {"voltage_error_pu", score->voltageError}};
    }
    Json& references = json["angle_references"] = Json::array();
    for (const int bus : result.angleReferences) {
        references.push_back(network.buses[bus].number);
    }
    json["buses"] = busesOf(result, network);
    json["measurements"] = readingsOf(result, network);
    return json;
}

EstimateResult estimateResultFromJson(const Json& json) {
    EstimateResult result{summaryFromJson(json),
                          json.at("areas"),
                          json.at("boundary_buses"),
                          json.at("zero_injections"),
                          json.at("linearisations"),
                          chiSquareFromJson(json.at("chi_square").at("before")),
                          chiSquareFromJson(json.at("chi_square").at("after"))};
    if (const auto score = json.find("score"); score != json.end()) {
        result.score = Score{score->at("hits"), score->at("misses"), score->at("false_alarms"),
                             numberOrUnknown(score->at("voltage_error_pu"))};
    }
    std::unordered_map<int, int> positions;
    for (const Json& bus : json.at("buses")) {
        positions.emplace(bus.at("bus").get<int>(), count(positions));
    }
    const auto positionOf = [&positions](const Json& number) { return positions.at(number.get<int>()); };
    for (const Json& number : json.at("angle_references")) {
        result.angleReferences.push_back(positionOf(number));
    }
    for (const Json& bus : json.at("buses")) {
        BusEstimate entry{numberOrUnknown(bus.at("vm_pu")), numberOrUnknown(bus.at("va_deg")), bus.at("area"),
                          bus.at("observable"), bus.at("flagged")};
        if (const auto local = bus.find("local"); local != bus.end()) {
            entry.localVm = local->at("vm_pu");
            entry.localVaDeg = local->at("va_deg");
            entry.localReference = positionOf(local->at("reference"));
        }
        result.buses.push_back(entry);
    }
    for (const Json& reading : json.at("measurements")) {
        result.readings.push_back(readingFromJson(reading, positionOf(reading.at("bus"))));
    }
    return result;
}

}  // namespace gridsplit
