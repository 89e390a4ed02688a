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
    std::vector<std::string> contingencies;  ///< Of an insecure state, the names of the worst few.
    double excess = kUnknown;                ///< How far beyond its limit the worst element is, as a share of it.
    int episode = 0;                         ///< The number of its AlarmEpisode.
};

/// One alarm over the scans for which it holds: a line of the alarm list. A brief lapse does not end it.
struct AlarmEpisode {
    int number = 0;  ///< Counted from 1 in its run.
    Alarm alarm;     ///< At its worst.
    int firstScan = 0;
    int lastScan = 0;
    std::string firstTime;  ///< The scan's time, or when it was received if its feed gives no readable one.
    std::string lastTime;
    int scans = 0;             ///< How many list it.
    bool active = true;        ///< No scan has shown it gone.
    std::string acknowledged;  ///< When, in local time with the zone; empty until then.
    std::string note;          ///< Given with the acknowledgement.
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
    std::string received;            ///< In local time with the zone.
    int readingsUsed = 0;
    int readingsFalse = 0;
    std::optional<int> insecureContingencies;  ///< Unset without an answer on security.
};

/// Open is a monitor that is still running, or was killed.
enum class MonitorEnding { Open, FeedEnded, ScanLimit, Interrupt };

/// The scans and episodes of a run, or of a span of it, in sum.
struct MonitorTally {
    int scans = 0;
    int inAlarm = 0;
    int incomplete = 0;
    int estimated = 0;
    std::vector<int> episodes;  ///< For each AlarmKind.
};

/// The times that a shift report was asked for. Either is empty for an open end.
struct ShiftSpan {
    std::string from;
    std::string to;
};

struct MonitorResult {
    Summary summary;
    bool checksSecurity = true;
    int scansDone = 0;
    std::vector<ScanResult> scans;       ///< The newest, as many as are kept, oldest first.
    std::vector<AlarmEpisode> episodes;  ///< Likewise.
    MonitorTally tally;                  ///< Of all, kept or not.
    MonitorEnding ending = MonitorEnding::Open;
    std::optional<ShiftSpan> shift;  ///< Set where the result is cut to a span of time.
};

/// For people, such as "Stealth attack".
std::string_view alarmKindTitle(AlarmKind kind);

/// The verdict is that of the whole run: an alarm if any scan had one. The table "alarms" leads.
Findings findingsOf(const MonitorResult& result, const Network& network);

}  // namespace gridsplit
