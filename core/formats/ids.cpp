#include "core/formats/ids.h"

#include <algorithm>
#include <cstdint>
#include <set>

#include "core/formats/text.h"

namespace gridsplit {
namespace {

struct Member {
    std::int64_t group = 0;
    std::string* id = nullptr;
};

int completeGroup(const Member* first, const Member* last) {
    if (last - first == 1 && first->id->empty()) {
        first->id->push_back('1');
        return 0;
    }
    std::set<std::string> taken;
    int repeats = 0;
    for (const Member* member = first; member != last; ++member) {
        if (!member->id->empty() && !taken.insert(lowerCase(*member->id)).second) {
            member->id->clear();
            ++repeats;
        }
    }
    int number = 0;
    for (const Member* member = first; member != last; ++member) {
        while (member->id->empty() && taken.contains(std::to_string(++number))) {
        }
        if (member->id->empty()) {
            *member->id = std::to_string(number);
        }
    }
    return repeats;
}

int completeGroups(std::vector<Member>& members) {
    std::stable_sort(members.begin(), members.end(),
                     [](const Member& a, const Member& b) { return a.group < b.group; });
    int repeats = 0;
    const Member* end = members.data() + members.size();
    for (const Member* first = members.data(); first != end;) {
        const Member* last =
            std::find_if(first, end, [&](const Member& member) { return member.group != first->group; });
        repeats += completeGroup(first, last);
        first = last;
    }
    return repeats;
}

}  // namespace

int completeIds(Network& network) {
    std::vector<Member> units;
    units.reserve(network.generators.size());
    for (Generator& unit : network.generators) {
        units.push_back({unit.bus, &unit.id});
    }
    std::vector<Member> circuits;
    circuits.reserve(network.branches.size());
    for (Branch& branch : network.branches) {
        const auto [low, high] = std::minmax(branch.from, branch.to);
        circuits.push_back({std::int64_t{low} << 32 | high, &branch.circuit});
    }
    return completeGroups(units) + completeGroups(circuits);
}

}  // namespace gridsplit
