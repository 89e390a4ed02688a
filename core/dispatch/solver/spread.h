#pragma once

#include <functional>

#include "core/base/cluster.h"
#include "core/base/numbers.h"
#include "core/base/parallel.h"

namespace gridsplit::scopf {

/// Carries plain values and vectors of them to or from bytes. A record lists its fields once, in `carry(Parcel&)`.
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
        copy(&value, 1);
    }

    template <class Value>
    void field(std::vector<Value>& values) {
        size_t size = values.size();
        field(size);
        values.resize(size);
        if (size > 0) {
            copy(values.data(), size);
        }
    }

    template <class Value>
    void copy(Value* values, size_t size) {
        static_assert(std::is_trivially_copyable_v<Value>);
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

/// Computes `size` records on the ranks and their threads, and gives all of them to every rank.
template <class Record>
std::vector<Record> spread(Cluster& cluster, int size, const std::function<Record(int)>& compute) {
    std::vector<Record> records(size);
    parallelFor(size, [&](int index) {
        if (cluster.owns(index)) {
            records[index] = compute(index);
        }
    });
    if (cluster.size() == 1) {
        return records;
    }
    const auto carryShareOf = [&](int rank, Parcel& parcel) {
        for (int index = 0; index < size; ++index) {
            if (cluster.ownerOf(index) == rank) {
                records[index].carry(parcel);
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
    return records;
}

}  // namespace gridsplit::scopf
