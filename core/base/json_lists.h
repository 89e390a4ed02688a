#pragma once

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/base/json.h"
#include "core/base/parallel.h"

namespace gridsplit {

/// An ordered object copies its members each time that it grows, and they may be long lists. This one has room.
inline Json objectFor(size_t members) {
    Json json = Json::object();
    json.get_ref<Json::object_t&>().reserve(members);
    return json;
}

/// A list of objects, each filled by `fill(object, index)`. A long one is filled on several threads.
template <class Fill>
Json listOf(int size, size_t members, const Fill& fill) {
    constexpr int kBatch = 512;
    Json::array_t list(size);
    parallelFor((size + kBatch - 1) / kBatch, [&](int batch) {
        for (int index = batch * kBatch; index < std::min(size, (batch + 1) * kBatch); ++index) {
            fill(list[index] = objectFor(members), index);
        }
    });
    return list;
}

}  // namespace gridsplit
