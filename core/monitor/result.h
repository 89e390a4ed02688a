#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/findings.h"
#include "core/base/summary.h"
#include "core/base/verdict.h"
#include "core/grid/network.h"

namespace gridsplit {

enum class AlarmKind { FalseData, StealthAttack, Replay, Topology, Overload, Voltage, Insecure, Feed };

/// The name in JSON and in the store, such as "stealth_attack".
std::string_view alarmKindName(AlarmKind kind);
/// Throws InputError for any other text.
AlarmKind alarmKindNamed(std::string_view name);

/// Something wrong in one scan. Buses and branches are positions in the network's lists.
struct Alarm {
    AlarmKind kind = AlarmKind::Feed;
    std::string text;
    std::vector<int> buses;
    std::vector<int> branches;              ///< Of an attack, those whose overload it hid.
    std::vector<std::string> measurements;  ///< Their ids.
    double sizeMw = kUnknown;               ///< Of an attack, its largest change to an injection.
    double sizeMvar = kUnknown;
};

/// What the monitor made of one scan.
struct ScanResult {
    int number = 0;    ///< Counted from 1.
    std::string time;  ///< As its feed gives it.
    Status status = Status::Solved;
    double seconds = 0;
    Verdict verdict;
    std::vector<Alarm> alarms;
    std::optional<double> securityAgeSeconds;  ///< Where the answer on security is that of an earlier scan.
    double loadMw = kUnknown;
    double worstLoading = kUnknown;  ///< The largest flow over its normal rating.
};

struct MonitorResult {
    Summary summary;
    bool checksSecurity = true;
    int scansDone = 0;
    std::vector<ScanResult> scans;  ///< The newest, as many as are kept.
};

Findings findingsOf(const MonitorResult& result, const Network& network);

}  // namespace gridsplit
