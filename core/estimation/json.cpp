#include <cmath>
#include <nlohmann/json.hpp>
#include <unordered_map>

#include "core/estimation/condition.h"
#include "core/estimation/fields.h"

namespace gridsplit {
namespace {

/// An estimate's JSON refers to buses by their numbers alone. Its own list of buses turns them back into rows.
class BusNumbers {
public:
    BusNumbers(Fields& result, const Network& network) : network_(network) {
        if (result.reading()) {
            result.rows("buses", 0, [&](Fields& item, int row) {
                int number = 0;
                item("bus", number);
                rows_.emplace(number, row);
            });
        }
    }

    void describe(Fields& fields, std::string_view key, int& bus) const {
        int number = fields.writing() ? network_.buses[bus].number : 0;
        fields(key, number);
        if (fields.reading()) {
            bus = rowOf(number);
        }
    }

    void describe(Fields& fields, std::string_view key, std::vector<int>& buses) const {
        std::vector<int> numbers(buses.size());
        std::ranges::transform(buses, numbers.begin(), [&](int bus) { return network_.buses[bus].number; });
        fields(key, numbers);
        if (fields.reading()) {
            std::ranges::transform(numbers, std::back_inserter(buses), [&](int number) { return rowOf(number); });
        }
    }

private:
    int rowOf(int number) const {
        const auto found = rows_.find(number);
        if (found == rows_.end()) {
            throw InputError("the estimate has no bus " + std::to_string(number));
        }
        return found->second;
    }

    const Network& network_;
    std::unordered_map<int, int> rows_;
};

void describeTest(Fields& fields, std::string_view key, ChiSquare& test) {
    fields.object(key, [&](Fields& item) {
        item("value", test.value);
        item("threshold", test.threshold);
        item("degrees_of_freedom", test.degreesOfFreedom);
        item.show("passed", std::isnan(test.value) ? std::nullopt : std::optional(test.passed()));
    });
}

void describe(Fields& fields, BusEstimate& bus, const BusNumbers& numbers) {
    fields("vm_pu", bus.vm);
    fields("va_deg", bus.vaDeg);
    fields("area", bus.area);
    fields("observable", bus.observable);
    fields("flagged", bus.flagged);
    if (fields.includes(bus.localReference >= 0)) {
        fields.object("local", [&](Fields& local) {
            local("vm_pu", bus.localVm);
            local("va_deg", bus.localVaDeg);
            numbers.describe(local, "reference", bus.localReference);
        });
    }
}

void describe(Fields& fields, ReadingEstimate& entry, const BusNumbers& numbers, const Network& network) {
    Reading& reading = entry.reading;
    fields("id", reading.id);
    fields("line", reading.line);
    fields.choice("kind", reading.kind, kindName, kindNamed);
    numbers.describe(fields, "bus", reading.bus);
    if (fields.writing() && reading.branch >= 0) {
        showBus(fields, "to_bus", network, farBus(reading, network));
    }
    if (fields.includes(reading.branch >= 0)) {
        fields.index("branch", reading.branch);
    }
    fields("value", reading.value);
    fields("sigma", reading.sigma);
    if (fields.includes(reading.markedBad)) {
        fields("marked_bad", reading.markedBad);
    }
    fields("used", entry.used);
    fields("estimated", entry.estimated);
    fields("normalised_residual", entry.normalisedResidual);
    fields("flagged", entry.flagged);
    fields("false_data", entry.falseData);
    fields("critical", entry.critical);
    if (fields.includes(entry.ambiguous)) {
        fields("ambiguous", entry.ambiguous);
    }
    if (fields.includes(entry.trueError != 0)) {
        fields("true_error", entry.trueError);
    }
}

void showViolations(Fields& fields, const EstimateResult& result, const Network& network) {
    const estimation::Condition condition = estimation::conditionOf(result, network);
    fields.rows("overloads", count(condition.overloads), [&](Fields& item, int row) {
        item.show("branch", condition.overloads[row].branch + 1);
        item.show("flow_mva", condition.overloads[row].mva);
        item.show("rating_mva", condition.overloads[row].ratingMva);
    });
    fields.rows("voltages", count(condition.voltages), [&](Fields& item, int row) {
        showBus(item, "bus", network, condition.voltages[row].bus);
        item.show("vm_pu", condition.voltages[row].vm);
        item.show("limit_pu", condition.voltages[row].limit);
    });
}

}  // namespace

void describe(Fields& fields, EstimateResult& result, const Network& network) {
    fields.require({"buses", "measurements"});
    const BusNumbers numbers(fields, network);
    describe(fields, result.summary);
    fields("areas", result.areas);
    fields("boundary_buses", result.boundaryBuses);
    fields("zero_injections", result.zeroInjections);
    fields("linearisations", result.linearisations);
    fields.object("chi_square", [&](Fields& tests) {
        describeTest(tests, "before", result.before);
        describeTest(tests, "after", result.after);
    });
    fields.object("score", result.score, [](Fields& item, Score& score) {
        item("hits", score.hits);
        item("misses", score.misses);
        item("false_alarms", score.falseAlarms);
        item("voltage_error_pu", score.voltageError);
    });
    numbers.describe(fields, "angle_references", result.angleReferences);
    if (fields.writing()) {
        showViolations(fields, result, network);
    }
    fields.list("buses", result.buses, [&](Fields& item, BusEstimate& bus, int row) {
        showBus(item, "bus", network, row);
        describe(item, bus, numbers);
    });
    fields.list("measurements", result.readings,
                [&](Fields& item, ReadingEstimate& reading) { describe(item, reading, numbers, network); });
}

Json toJson(const EstimateResult& result, const Network& network) {
    return writeJson(writerOf(result, network));
}

EstimateResult estimateResultFromJson(const Json& json) {
    return readResult<EstimateResult>(json);
}

}  // namespace gridsplit
