#include "core/store/snapshot_bytes.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <utility>

#include "core/base/fields.h"
#include "core/store/compression.h"

namespace gridsplit {
namespace {

static_assert(std::endian::native == std::endian::little);

[[noreturn]] void refuse() {
    throw InputError("a stored scan is damaged");
}

/// Writes or reads one field of every record as a column, so that one function lays out both ways.
class Columns {
public:
    Columns() = default;
    explicit Columns(std::string_view packed) : bytes_(expanded(packed)), isReading_(true) {}

    bool isReading() const { return isReading_; }
    std::string packed() const { return compressed(bytes_); }

    template <class Stored, class Value>
    void one(Value& value) {
        auto stored = static_cast<Stored>(value);
        if (!isReading_) {
            bytes_.append(reinterpret_cast<const char*>(&stored), sizeof stored);
            return;
        }
        take(sizeof stored).copy(reinterpret_cast<char*>(&stored), sizeof stored);
        value = static_cast<Value>(stored);
    }

    void text(std::string& text) {
        const size_t size = length(text.size());
        isReading_ ? text.assign(take(size)) : bytes_.append(text);
    }

    size_t length(size_t size) {
        one<std::uint32_t>(size);
        if (isReading_ && size > bytes_.size()) {
            refuse();
        }
        return size;
    }

    template <class Stored, class Records, class Field>
    void column(Records& records, const Field& field) {
        for (auto& record : records) {
            one<Stored>(std::invoke(field, record));
        }
    }

private:
    std::string_view take(size_t size) {
        if (size > bytes_.size() - at_) {
            refuse();
        }
        return std::string_view(bytes_).substr(std::exchange(at_, at_ + size), size);
    }

    std::string bytes_;
    size_t at_ = 0;
    bool isReading_ = false;
};

void layOut(Columns& columns, std::vector<Reading>& meters) {
    meters.resize(columns.length(meters.size()));
    columns.column<std::uint8_t>(meters, &Reading::kind);
    columns.column<std::int32_t>(meters, &Reading::bus);
    columns.column<std::int32_t>(meters, &Reading::branch);
    columns.column<double>(meters, &Reading::sigma);
    for (Reading& meter : meters) {
        columns.text(meter.id);
    }
}

void describeHead(Fields& fields, EstimateResult& estimate, std::vector<int>& open) {
    describe(fields, estimate.summary);
    fields("areas", estimate.areas);
    fields("boundary_buses", estimate.boundaryBuses);
    fields("zero_injections", estimate.zeroInjections);
    fields("linearisations", estimate.linearisations);
    for (const auto& [key, test] : {std::pair{"before", &estimate.before}, {"after", &estimate.after}}) {
        fields.object(key, [test = test](Fields& item) {
            item("value", test->value);
            item("threshold", test->threshold);
            item("degrees_of_freedom", test->degreesOfFreedom);
        });
    }
    fields.indices("angle_references", estimate.angleReferences);
    fields.indices("open_branches", open);
}

void layOut(Columns& columns, EstimateResult& estimate, std::vector<int>& open) {
    const auto head = [&](Fields& fields) { describeHead(fields, estimate, open); };
    std::string text = columns.isReading() ? "" : writeJsonText(head);
    columns.text(text);
    if (columns.isReading()) {
        readJsonText(text, head);
    }
    if (columns.length(estimate.buses.size()) != estimate.buses.size() ||
        columns.length(estimate.readings.size()) != estimate.readings.size()) {
        refuse();
    }
    for (const auto field : {&BusEstimate::vm, &BusEstimate::vaDeg, &BusEstimate::localVm, &BusEstimate::localVaDeg}) {
        columns.column<double>(estimate.buses, field);
    }
    for (const auto field : {&BusEstimate::area, &BusEstimate::localReference}) {
        columns.column<std::int32_t>(estimate.buses, field);
    }
    for (const auto field : {&BusEstimate::observable, &BusEstimate::flagged}) {
        columns.column<std::uint8_t>(estimate.buses, field);
    }
    columns.column<float>(estimate.readings, [](ReadingEstimate& entry) -> double& { return entry.reading.value; });
    columns.column<std::uint8_t>(estimate.readings,
                                 [](ReadingEstimate& entry) -> bool& { return entry.reading.markedBad; });
    for (const auto field :
         {&ReadingEstimate::used, &ReadingEstimate::flagged, &ReadingEstimate::critical, &ReadingEstimate::ambiguous}) {
        columns.column<std::uint8_t>(estimate.readings, field);
    }
    for (ReadingEstimate& entry : estimate.readings) {
        if (entry.flagged) {
            columns.one<double>(entry.estimated);
            columns.one<double>(entry.falseData);
            columns.one<double>(entry.normalisedResidual);
        }
    }
}

std::vector<int> openBranchesOf(const Network& network) {
    std::vector<int> open;
    for (int branch = 0; branch < count(network.branches); ++branch) {
        if (!network.branches[branch].inService) {
            open.push_back(branch);
        }
    }
    return open;
}

}  // namespace

bool hasMeters(const EstimateResult& estimate, std::span<const Reading> meters) {
    return std::ranges::equal(estimate.readings, meters, [](const ReadingEstimate& entry, const Reading& meter) {
        const Reading& own = entry.reading;
        return own.kind == meter.kind && own.bus == meter.bus && own.branch == meter.branch &&
               own.sigma == meter.sigma && own.id == meter.id;
    });
}

std::string packMeters(const EstimateResult& estimate) {
    std::vector<Reading> meters(estimate.readings.size());
    std::ranges::transform(estimate.readings, meters.begin(), &ReadingEstimate::reading);
    Columns columns;
    layOut(columns, meters);
    return columns.packed();
}

std::vector<Reading> unpackMeters(std::string_view bytes, const Network& network) {
    std::vector<Reading> meters;
    Columns columns(bytes);
    layOut(columns, meters);
    for (const Reading& meter : meters) {
        if (meter.kind > ReadingKind::Ia || meter.bus < 0 || meter.bus >= count(network.buses) ||
            meter.branch >= count(network.branches)) {
            refuse();
        }
    }
    return meters;
}

std::string packState(const Snapshot& snapshot) {
    std::vector<int> open = openBranchesOf(*snapshot.network);
    Columns columns;
    layOut(columns, forWriting(*snapshot.estimate), open);
    return columns.packed();
}

Snapshot unpackState(std::string_view bytes, std::span<const Reading> meters, std::shared_ptr<const Network> network) {
    auto estimate = std::make_shared<EstimateResult>();
    estimate->buses.resize(network->buses.size());
    estimate->readings.reserve(meters.size());
    for (const Reading& meter : meters) {
        estimate->readings.push_back({meter});
    }
    std::vector<int> open;
    Columns columns(bytes);
    layOut(columns, *estimate, open);
    if (open != openBranchesOf(*network)) {
        auto switched = std::make_shared<Network>(*network);
        for (int branch = 0; branch < count(switched->branches); ++branch) {
            switched->branches[branch].inService = !std::ranges::binary_search(open, branch);
        }
        network = std::move(switched);
    }
    return {std::move(network), std::move(estimate)};
}

}  // namespace gridsplit
