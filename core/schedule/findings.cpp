#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/base/wording.h"
#include "core/dc/live_grid.h"
#include "core/grid/labels.h"
#include "core/schedule/devices/device.h"
#include "core/schedule/presentation.h"

namespace gridsplit {
namespace {

using namespace scheduling;

/// One branch's limits over the horizon.
struct Bottleneck {
    PeriodLimit worst;
    int periods = 0;
    double saving = 0;  ///< $ for each MW more of rating.
};

/// Worst first.
std::vector<Bottleneck> bottlenecks(const std::vector<PeriodLimit>& limits, double stepHours) {
    std::map<int, Bottleneck> byBranch;
    for (const PeriodLimit& limit : limits) {
        Bottleneck& entry = byBranch.try_emplace(limit.branch, Bottleneck{limit}).first->second;
        if (std::pair(limit.overloadMw, limit.shadowPrice) >
            std::pair(entry.worst.overloadMw, entry.worst.shadowPrice)) {
            entry.worst = limit;
        }
        ++entry.periods;
        entry.saving += limit.shadowPrice * stepHours;
    }
    std::vector<Bottleneck> list;
    list.reserve(byBranch.size());
    for (const auto& [branch, entry] : byBranch) {
        list.push_back(entry);
    }
    std::ranges::stable_sort(list, std::greater{},
                             [](const Bottleneck& entry) { return std::pair(entry.worst.overloadMw, entry.saving); });
    return list;
}

class Narrator {
public:
    Narrator(const ScheduleResult& result, const Network& network)
        : result_(result),
          network_(network),
          totals_(totalsOf(result, network)),
          labels_(periodLabels(result)),
          overloaded_(bottlenecks(result.violated, result.stepHours)),
          congested_(bottlenecks(result.binding, result.stepHours)) {}

    void tell(Findings& findings) const {
        if (result_.summary.status == Status::Solved) {
            findings.verdict = verdict() + " (in DC on the intact grid only: no outage was checked).";
            findings.severity = overloaded_.empty() && result_.deadBuses.empty()
                                    ? noticeIf(!findings.notChecked.empty())
                                    : Severity::Alarm;
        }
        findings.figures = figures();
        findings.actions = actions();
        findings.marks = marks();
        findings.charts = chartsOf(result_, totals_);
        findings.tables = tablesOf(result_, network_, totals_);
    }

private:
    double energy(const PerPeriod& mw) const { return energyOf(mw, result_); }

    std::string amount(double value) const {
        return result_.minimisesMovement ? formatNumber(value, 1) + " MWh moved" : formatNumber(value, 0) + " $";
    }

    std::string overloads() const {
        const PeriodLimit& worst = overloaded_.front().worst;
        const std::string cause =
            result_.curableOverloadMwh > 0
                ? fmt::format(", because the penalty is too low: curing {} MWh of overload costs {} more",
                              formatNumber(result_.curableOverloadMwh, 1), amount(result_.cureCost))
                : "";
        return fmt::format("still overloads {}; the worst is {}, by {} MW at {}{}",
                           counted(count(overloaded_), "branch", "branches"), branchLabel(network_, worst.branch),
                           formatNumber(worst.overloadMw, worst.overloadMw < kVisibleMw ? 2 : 1), labels_[worst.period],
                           cause);
    }

    std::string verdict() const {
        if (!result_.deadBuses.empty()) {
            return fmt::format("The schedule does not serve {} at its peak{}",
                               dc::describeDeadBuses(network_, result_.deadBuses, result_.deadLoadMw),
                               overloaded_.empty() ? "" : ", and " + overloads());
        }
        if (!overloaded_.empty()) {
            return "The best schedule " + overloads();
        }
        const double unserved = energy(totals_.unserved);
        return fmt::format(
            "{} served within every limit for {}{}",
            unserved > kVisibleMw ? fmt::format("All but {} MWh of flexible load is", formatNumber(unserved, 1))
                                  : "All load is",
            amount(result_.objective) +
                (result_.minimisesMovement ? " from the present outputs, as the case has no costs" : ""),
            congested_.empty()
                ? ", with no congestion"
                : fmt::format("; {} congested", counted(count(congested_), "branch is", "branches are")));
    }

    std::vector<Figure> figures() const {
        const auto peak = std::ranges::max_element(result_.loadMw);
        std::vector<Figure> list = {
            {result_.minimisesMovement ? "Objective" : "Total cost", amount(result_.objective)},
            {"Above the optimum by at most", amount(result_.objective - result_.lowerBound)},
            {"Horizon", fmt::format("{} of {:g} min", counted(result_.periods(), "period"), 60 * result_.stepHours)},
            {"Peak load", fmt::format("{} MW at {}", formatNumber(*peak, 0), labels_[peak - result_.loadMw.begin()])}};
        if (!result_.minimisesMovement) {
            list.insert(list.begin() + 1, Figure{"Generation cost", amount(result_.generationCost)});
        }
        Interval prices{kUnknown, kUnknown};
        for (int t = 0; t < result_.periods(); ++t) {
            prices = {std::fmin(prices.lower, totals_.lowestPrice[t]),
                      std::fmax(prices.upper, totals_.highestPrice[t])};
        }
        if (!std::isnan(prices.lower)) {
            list.push_back({"Prices", fmt::format("{} to {} $/MWh", formatNumber(prices.lower, 2),
                                                  formatNumber(prices.upper, 2))});
        }
        const auto addEnergy = [&](const char* label, const PerPeriod& mw, bool isLoss) {
            if (!mw.empty()) {
                list.push_back(
                    {label, formatNumber(energy(mw), 1) + " MWh", noticeIf(isLoss && energy(mw) > kVisibleMw)});
            }
        };
        addEnergy("Storage discharges", totals_.discharge, false);
        addEnergy("Wind and sun curtailed", totals_.curtailed, true);
        addEnergy("Flexible load not served", totals_.unserved, true);
        if (!overloaded_.empty()) {
            list.push_back({"Overload penalties", amount(result_.penaltyCost), Severity::Alarm});
        }
        return list;
    }

    std::vector<std::string> actions() const {
        constexpr int kEachKind = 2;
        constexpr double kLeastSaving = 0.5;  // $, which would show as 0
        std::vector<std::string> list;
        if (result_.curableOverloadMwh > 0) {
            list.push_back(
                fmt::format("Raise the penalty well above {} $/MWh, the mean price of the cure, and solve again.",
                            formatNumber(result_.cureCost / result_.curableOverloadMwh, -4)));
        }
        for (int i = 0; i < std::min(kEachKind, count(overloaded_)); ++i) {
            const auto& [worst, periods, saving] = overloaded_[i];
            list.push_back(fmt::format("Relieve branch {}: it is overloaded in {}, by up to {} MW at {}.",
                                       branchLabel(network_, worst.branch), counted(periods, "period"),
                                       formatNumber(worst.overloadMw, 1), labels_[worst.period]));
        }
        const auto most = std::ranges::max_element(
            result_.devices, {}, [&](const DeviceSchedule& device) { return energy(device.unservedMw); });
        if (most != result_.devices.end() && energy(most->unservedMw) > kVisibleMw) {
            const auto peak = std::ranges::max_element(most->unservedMw);
            list.push_back(fmt::format("Give notice to {}: it goes without {} MWh, and up to {} MW at {}.", most->name,
                                       formatNumber(energy(most->unservedMw), 1), formatNumber(*peak, 1),
                                       labels_[peak - most->unservedMw.begin()]));
        }
        for (int i = 0; i < std::min(kEachKind, count(congested_)) && congested_[i].saving >= kLeastSaving; ++i) {
            const auto& [worst, periods, saving] = congested_[i];
            list.push_back(fmt::format(
                "Watch branch {}: it is at its limit in {}, dearest at {}. Each MW of its rating is worth {}.",
                branchLabel(network_, worst.branch), counted(periods, "period"), labels_[worst.period],
                amount(saving)));
        }
        return list;
    }

    std::vector<Mark> marks() const {
        std::vector<Mark> list;
        std::vector<bool> marked(network_.branches.size());
        for (const Bottleneck& entry : overloaded_) {
            list.push_back({{Subject::Kind::Branch, entry.worst.branch}, Severity::Alarm, "Overloaded in some period"});
            marked[entry.worst.branch] = true;
        }
        for (const Bottleneck& entry : congested_) {
            if (!marked[entry.worst.branch]) {
                list.push_back(
                    {{Subject::Kind::Branch, entry.worst.branch}, Severity::Notice, "Congested in some period"});
            }
        }
        for (const DeviceSchedule& device : result_.devices) {
            if (energy(device.unservedMw) > kVisibleMw) {
                list.push_back({{Subject::Kind::Bus, device.bus}, Severity::Notice, "Flexible load not served"});
            }
        }
        return list;
    }

    const ScheduleResult& result_;
    const Network& network_;
    Totals totals_;
    std::vector<std::string> labels_;
    std::vector<Bottleneck> overloaded_;
    std::vector<Bottleneck> congested_;
};

}  // namespace

Findings findingsOf(const ScheduleResult& result, const Network& network) {
    Findings findings;
    findings.title = "Day-ahead schedule";
    findings.notChecked = result.summary.notChecked;
    if (result.summary.status != Status::Solved) {
        findings.verdict = unsolvedVerdict(result.summary);
        findings.severity = Severity::Alarm;
    }
    if (result.hasSchedule()) {
        Narrator(result, network).tell(findings);
    }
    if (!result.deadBuses.empty()) {
        findings.actions.insert(findings.actions.begin(),
                                dc::deadBusAction(network, result.deadBuses, !result.isBlockedByDeadBuses()));
    }
    for (const int bus : result.deadBuses) {
        findings.marks.push_back({{Subject::Kind::Bus, bus}, Severity::Alarm, "Dead, with load"});
    }
    return findings;
}

}  // namespace gridsplit
