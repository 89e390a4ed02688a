#pragma once

#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace gridsplit {

/// The processes that share one study. Every rank makes the same exchanges in the same order, from one thread.
/// This base class is a single process on its own.
class Cluster {
public:
    virtual ~Cluster() = default;
    static Cluster& alone();

    virtual int rank() const { return 0; }
    virtual int size() const { return 1; }
    /// Every rank's bytes, in rank order.
    virtual std::vector<std::string> exchange(std::string_view mine) { return {std::string(mine)}; }
    /// `all` holds `counts[r]` numbers of each rank r in turn. Each rank fills its own part and receives the rest.
    virtual void fillIn(std::span<double> /*all*/, std::span<const int> /*counts*/) {}

    /// Work items are dealt out in turn.
    int ownerOf(int item) const { return item % size(); }
    bool owns(int item) const { return ownerOf(item) == rank(); }

    /// Every rank's records, joined in rank order.
    template <class Record>
    std::vector<Record> join(std::vector<Record> mine) {
        static_assert(std::is_trivially_copyable_v<Record>);
        if (size() == 1) {
            return mine;
        }
        std::vector<Record> all;
        const std::string_view bytes(reinterpret_cast<const char*>(mine.data()), mine.size() * sizeof(Record));
        for (const std::string& part : exchange(bytes)) {
            if (!part.empty()) {
                const size_t before = all.size();
                all.resize(before + part.size() / sizeof(Record));
                std::memcpy(all.data() + before, part.data(), part.size());
            }
        }
        return all;
    }
};

inline Cluster& Cluster::alone() {
    static Cluster single;
    return single;
}

}  // namespace gridsplit
