#include "core/study/monitor/scan_judge.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/base/clock.h"
#include "core/base/wording.h"
#include "core/monitor/limit_alarms.h"
#include "core/monitor/metered_grid.h"
#include "core/study/gaps.h"

namespace gridsplit::monitoring {
namespace {

constexpr std::array kMostUrgentFirst{AlarmKind::StealthAttack, AlarmKind::Replay,   AlarmKind::Overload,
                                      AlarmKind::Voltage,       AlarmKind::Topology, AlarmKind::Feed,
                                      AlarmKind::FalseData,     AlarmKind::Insecure};
/// An older answer on security is of another grid.
constexpr double kOldestAnswerSeconds = 900;

template <class Item>
void append(std::vector<Item>& items, const std::vector<Item>& more) {
    items.insert(items.end(), more.begin(), more.end());
}

std::vector<std::string> gapsOfCase(const Run& run) {
    return gapsOf({.request = {run.request.monitor.skipSecurity ? StudyKind::Estimate : StudyKind::Security},
                   .network = run.network});
}

/// The load is what the buses without a unit take, and the case's at those with one.
void addFigures(const Network& network, const EstimateResult& estimate, ScanResult& result) {
    std::vector<bool> hasSource(network.buses.size(), false);
    for (const Generator& unit : network.generators) {
        hasSource[unit.bus] = hasSource[unit.bus] || (network.isLive(unit) && unit.pMax > 0);
    }
    for (const DcLine& line : network.dcLines) {
        hasSource[line.from] = hasSource[line.to] = true;
    }
    std::vector<double> loads(network.buses.size(), 0);
    for (int index = 0; index < count(network.branches); ++index) {
        const Branch& branch = network.branches[index];
        loads[branch.from] -= powerInto(network, index, true, estimate).real();
        loads[branch.to] -= powerInto(network, index, false, estimate).real();
        result.worstLoading = std::fmax(result.worstLoading, loadingIn(network, estimate, index));
    }
    result.loadMw = 0;
    for (int bus = 0; bus < count(loads); ++bus) {
        result.loadMw += !network.buses[bus].inService()            ? 0
                         : hasSource[bus] || std::isnan(loads[bus]) ? network.buses[bus].loadMw
                                                                    : loads[bus];
    }
    for (const ReadingEstimate& entry : estimate.readings) {
        result.readingsUsed += entry.used ? 1 : 0;
        result.readingsFalse += entry.flagged ? 1 : 0;
    }
}

}  // namespace

ScanJudge::ScanJudge(const Run& run, bool isLive)
    : network_(run.network),
      caseGaps_(gapsOfCase(run)),
      examiner_(run.network, run.request.estimate, run.request.solver) {
    if (!run.request.monitor.skipSecurity) {
        security_.emplace(run);
    }
    if (isLive) {
        livePatience_ = run.request.monitor.interval.value_or(1) / 2;
    }
}

void ScanJudge::addSecurity(WatchedScan& watched, std::vector<std::string>& gaps, const std::stop_token& stop) {
    if (!security_) {
        return;
    }
    ScanResult& result = watched.result;
    const std::shared_ptr<const SecurityAnswer> answer =
        security_->check(watched.snapshot, result.number, livePatience_.value_or(kInfinity), stop);
    if (!answer) {
        gaps.emplace_back("the contingencies, whose first answer is not ready");
        return;
    }
    const double age = answer->scan == result.number ? 0 : secondsSince(answer->scanned);
    if (livePatience_) {
        result.securityAgeSeconds = age;
    }
    if (answer->topology != watched.snapshot.network || age > kOldestAnswerSeconds) {
        gaps.emplace_back("the contingencies of the grid as it is now, whose answer is not ready");
    }
    watched.security = answer->result;
    const std::vector<ContingencyResult>& all = answer->result->contingencies;
    result.insecureContingencies =
        count(all) - static_cast<int>(std::ranges::count(all, ContingencyOutcome::Secure, &ContingencyResult::outcome));
    append(result.alarms, answer->alarms);
    append(gaps, answer->result->summary.notChecked);
}

Verdict ScanJudge::verdictOf(const WatchedScan& watched, bool isLearning, const std::vector<std::string>& gaps) const {
    const ScanResult& result = watched.result;
    Findings findings{.severity = result.alarms.empty() ? Severity::Normal : Severity::Alarm};
    if (!result.alarms.empty()) {
        findings.verdict =
            result.alarms[0].text +
            (result.alarms.size() > 1 ? fmt::format(" And {}.", counted(count(result.alarms) - 1, "more alarm")) : "");
    } else if (watched.security) {
        findings.verdict =
            fmt::format("Secure in AC against {}{}, and the readings fit.",
                        counted(count(watched.security->contingencies), "contingency", "contingencies"),
                        result.securityAgeSeconds > 0
                            ? fmt::format(" as of {} s ago", formatNumber(result.securityAgeSeconds.value_or(0), 1))
                            : "");
    } else {
        findings.verdict = "The readings fit, and no limit is broken now (no contingency was checked).";
    }
    if (isLearning && result.alarms.empty()) {
        findings.verdict += " The search for attacks is still learning how the loads move.";
    }
    nameScope(findings, *network_);
    admitGaps(findings, gaps);
    return gridsplit::verdictOf(findings);
}

std::optional<WatchedScan> ScanJudge::judge(FeedScan scan, int number, const std::stop_token& stop) {
    const auto start = std::chrono::steady_clock::now();
    WatchedScan watched{
        {.number = number, .time = scan.time, .status = Status::Unobservable, .received = localTimeNow()}, {network_}};
    ScanResult& result = watched.result;
    continuity_.look(scan);
    for (std::string& fault : scan.faults) {
        result.alarms.push_back({AlarmKind::Feed, std::move(fault)});
    }
    std::vector<std::string> gaps = caseGaps_;
    bool isLearning = false;
    if (!scan.scan.readings.empty()) {
        Examination found = examiner_.examine(scan, {stop});
        watched.snapshot = {found.network, std::make_shared<EstimateResult>(std::move(found.estimate))};
        const Summary& summary = watched.snapshot.estimate->summary;
        result.status = summary.status;
        isLearning = found.isLearning;
        append(result.alarms, found.alarms);
        append(gaps, summary.notChecked);
        if (summary.status != Status::Solved) {
            result.alarms.push_back({summary.status == Status::Unobservable ? AlarmKind::Feed : AlarmKind::FalseData,
                                     "The scan has no estimate: " + summary.message});
        }
    }
    if (watched.snapshot.hasState()) {
        const auto& [network, estimate] = watched.snapshot;
        const estimation::Condition condition = estimation::conditionOf(*estimate, *network);
        append(result.alarms, limitAlarms(condition, *estimate, *network));
        if (!condition.unobservable.empty()) {
            gaps.push_back(counted(count(condition.unobservable), "unobservable bus", "unobservable buses"));
        }
        addFigures(*network, *estimate, result);
        addSecurity(watched, gaps, stop);
    }
    if (stop.stop_requested()) {
        return std::nullopt;
    }
    std::ranges::stable_sort(result.alarms, {},
                             [](const Alarm& alarm) { return std::ranges::find(kMostUrgentFirst, alarm.kind); });
    result.verdict = verdictOf(watched, isLearning, gaps);
    result.seconds = secondsSince(start);
    return watched;
}

}  // namespace gridsplit::monitoring
