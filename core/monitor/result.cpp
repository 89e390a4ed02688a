#include "core/monitor/result.h"

#include <algorithm>
#include <array>

#include "core/base/input.h"
#include "core/base/quoting.h"

namespace gridsplit {
namespace {

constexpr std::array<std::string_view, 8> kAlarmKindNames = {"false_data", "stealth_attack", "replay",   "topology",
                                                             "overload",   "voltage",        "insecure", "feed"};
constexpr std::array<std::string_view, 8> kAlarmKindTitles = {"False data", "Stealth attack", "Replay",   "Topology",
                                                              "Overload",   "Voltage",        "Insecure", "Feed"};

}  // namespace

std::string_view alarmKindName(AlarmKind kind) {
    return kAlarmKindNames.at(static_cast<size_t>(kind));
}

std::string_view alarmKindTitle(AlarmKind kind) {
    return kAlarmKindTitles.at(static_cast<size_t>(kind));
}

AlarmKind alarmKindNamed(std::string_view name) {
    const auto found = std::ranges::find(kAlarmKindNames, name);
    if (found == kAlarmKindNames.end()) {
        throw InputError("unknown kind of alarm " + inQuotes(name));
    }
    return static_cast<AlarmKind>(found - kAlarmKindNames.begin());
}

}  // namespace gridsplit
