#pragma once

#include <functional>

#include "core/base/cluster.h"
#include "core/base/numbers.h"
#include "core/base/parallel.h"

namespace gridsplit {

/// Carries plain values, texts and lists to or from bytes. Any other record lists its fields once, in `carry(Parcel&)`.
class Parcel {
public:
    Parcel() = default;
    explicit Parcel(std::string bytes) : bytes_(std::move(bytes)), reading_(true) {}

    template <class... Fields>
    void operator()(Fields&... fields) {
        (field(fields), ...);
    }
    const std::string& bytes() const { return bytes_; }

private:
    template <class Value>
    void field(Value& value) {
        if constexpr (std::is_trivially_copyable_v<Value>) {
            copy(&value, 1);
        } else if constexpr (requires { value.carry(*this); }) {
            value.carry(*this);
        } else {
            list(value);
        }
    }

    template <class List>
    void list(List& values) {
        size_t size = values.size();
        field(size);
        values.resize(size);
        if constexpr (!std::is_trivially_copyable_v<typename List::value_type>) {
            for (auto& value : values) {
                field(value);
            }
        } else if (size > 0) {
            copy(values.data(), size);
        }
    }

    template <class Value>
    void copy(Value* values, size_t size) {
        if (reading_) {
            std::memcpy(values, bytes_.data() + place_, size * sizeof(Value));
            place_ += size * sizeof(Value);
        } else {
            bytes_.append(reinterpret_cast<const char*>(values), size * sizeof(Value));
        }
    }

    std::string bytes_;
    size_t place_ = 0;
    bool reading_ = false;
};

/// Each rank gives the records that it owns, and receives the others.
template <class Record>
void shareOwned(Cluster& cluster, std::vector<Record>& records) {
    if (cluster.size() == 1) {
        return;
    }
    const auto carryShareOf = [&](int rank, Parcel& parcel) {
        for (int index = 0; index < count(records); ++index) {
            if (cluster.ownerOf(index) == rank) {
                parcel(records[index]);
            }
        }
    };
    Parcel outgoing;
    carryShareOf(cluster.rank(), outgoing);
    std::vector<std::string> parts = cluster.exchange(outgoing.bytes());
    for (int rank = 0; rank < cluster.size(); ++rank) {
        if (rank != cluster.rank()) {
            Parcel incoming(std::move(parts[rank]));
            carryShareOf(rank, incoming);
        }
    }
}

/// Computes `size` records on the ranks and their threads, and gives all of them to every rank.
template <class Record>
std::vector<Record> spread(Cluster& cluster, int size, const std::function<Record(int)>& compute) {
    std::vector<Record> records(size);
    parallelFor(size, [&](int index) {
        if (cluster.owns(index)) {
            records[index] = compute(index);
        }
    });
    shareOwned(cluster, records);
    return records;
}

}  // namespace gridsplit
