#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <set>

#include "core/base/wording.h"
#include "core/dc/live_grid.h"
#include "core/grid/interfaces.h"
#include "core/grid/labels.h"
#include "core/schedule/devices/device.h"
#include "core/schedule/planned_outages.h"
#include "core/schedule/presentation.h"

namespace gridsplit {
namespace {

using namespace scheduling;

/// One branch's limits over the horizon.
struct Bottleneck {
    PeriodLimit worst;
    std::set<int> periods;
    double saving = 0;  ///< $ for each MW more of rating.
};

/// Worst first.
std::vector<Bottleneck> bottlenecks(const std::vector<PeriodLimit>& limits, double stepHours) {
    std::map<std::pair<int, int>, Bottleneck> byBranch;
    for (const PeriodLimit& limit : limits) {
        Bottleneck& entry = byBranch.try_emplace({limit.branch, limit.interfaceIndex}, Bottleneck{limit}).first->second;
        if (std::pair(limit.overloadMw, limit.shadowPrice) >
            std::pair(entry.worst.overloadMw, entry.worst.shadowPrice)) {
            entry.worst = limit;
        }
        entry.periods.insert(limit.period);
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

    void judge(Findings& findings) const {
        const bool isSound = overloaded_.empty() && result_.deadBuses.empty() && result_.imbalances.empty();
        findings.verdict = withScope(verdict(), isSound);
        findings.severity = isSound ? noticeIf(!findings.notChecked.empty()) : Severity::Alarm;
    }

    void illustrate(Findings& findings) const {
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

    std::string withScope(std::string text, bool isSound) const {
        const int planned = count(result_.plannedOutages);
        const std::string outages =
            planned == 0 ? ""
                         : "with " +
                               (planned == 1 ? describeOutage(result_.plannedOutages[0], network_) + " as planned"
                                             : counted(planned, "planned outage")) +
                               "; ";
        if (result_.security == Security::None) {
            return fmt::format("{} ({}in DC on the intact grid only: no {} was checked).", text, outages,
                               planned == 0 ? "outage" : "further outage");
        }
        text[0] = static_cast<char>(std::tolower(text[0]));
        return fmt::format(
            "{}: {} ({}checked in DC only, against {} in each period).", isSound ? "Secure" : "Not secure", text,
            outages, counted(result_.contingenciesChecked + result_.splittingChecked, "contingency", "contingencies"));
    }

    std::string labelOf(const PeriodLimit& limit) const {
        return limitLabel(network_, limit.branch, limit.interfaceIndex);
    }
    std::string nameOf(const PeriodLimit& limit) const {
        return (limit.interfaceIndex < 0 ? "branch " : "") + labelOf(limit);
    }

    /// "18:00", or "18:00 after the loss of North – South"
    std::string whenOf(int period, int contingency) const {
        return labels_[period] +
               (contingency < 0 ? "" : " after the loss of " + result_.contingencies[contingency].name);
    }

    std::string imbalance() const {
        const auto& [period, contingency, shedMw, surplusMw] = result_.imbalances.front();
        return fmt::format("{} at {}",
                           shedMw > 0 ? "sheds " + formatNumber(shedMw, 1) + " MW of load"
                                      : "has a surplus of " + formatNumber(surplusMw, 1) + " MW",
                           whenOf(period, contingency));
    }

    static std::string countOf(const std::vector<Bottleneck>& list, std::string_view one = {},
                               std::string_view several = {}) {
        const bool areBranches =
            std::ranges::all_of(list, [](const Bottleneck& each) { return each.worst.interfaceIndex < 0; });
        return (areBranches ? counted(count(list), "branch", "branches") : counted(count(list), "limit")) +
               std::string(count(list) == 1 ? one : several);
    }

    std::string overloads() const {
        const PeriodLimit& worst = overloaded_.front().worst;
        const std::string cause =
            result_.curableOverloadMwh > 0
                ? fmt::format(", because the penalty is too low: curing {} MWh of overload costs {} more",
                              formatNumber(result_.curableOverloadMwh, 1), amount(result_.cureCost))
                : "";
        return fmt::format("still overloads {}; the worst is {}, by {} MW at {}{}", countOf(overloaded_),
                           labelOf(worst), formatNumber(worst.overloadMw, worst.overloadMw < kVisibleMw ? 2 : 1),
                           whenOf(worst.period, worst.contingency), cause);
    }

    std::string verdict() const {
        if (!result_.deadBuses.empty()) {
            return fmt::format("The schedule does not serve {} at its peak{}",
                               dc::describeDeadBuses(network_, result_.deadBuses, result_.deadLoadMw),
                               overloaded_.empty() ? "" : ", and " + overloads());
        }
        if (!result_.imbalances.empty()) {
            return "The best schedule " + imbalance() + (overloaded_.empty() ? "" : ", and " + overloads());
        }
        if (!overloaded_.empty()) {
            return "The best schedule " + overloads();
        }
        const double unserved = energy(totals_.unserved);
        return fmt::format("{} served within every limit for {}{}",
                           unserved > kVisibleMw
                               ? fmt::format("All but {} MWh of flexible load is", formatNumber(unserved, 1))
                               : "All load is",
                           amount(result_.objective) +
                               (result_.minimisesMovement ? " from the present outputs, as the case has no costs" : ""),
                           congested_.empty() ? ", with no congestion"
                                              : fmt::format("; {} congested", countOf(congested_, " is", " are")));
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
            list.push_back(fmt::format("Relieve {}: it is overloaded in {}, by up to {} MW at {}.", nameOf(worst),
                                       counted(count(periods), "period"), formatNumber(worst.overloadMw, 1),
                                       whenOf(worst.period, worst.contingency)));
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
                "Watch {}: it is at its limit in {}, dearest at {}. Each MW of its rating is worth {}.", nameOf(worst),
                counted(count(periods), "period"), whenOf(worst.period, worst.contingency), amount(saving)));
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

Findings scheduling::verdictAlone(const ScheduleResult& result, const Network& network) {
    Findings findings;
    findings.title = "Day-ahead schedule";
    findings.notChecked = result.summary.notChecked;
    if (result.summary.status != Status::Solved) {
        findings.verdict = unsolvedVerdict(result.summary);
        findings.severity = Severity::Alarm;
    } else if (result.hasSchedule()) {
        Narrator(result, network).judge(findings);
    }
    return findings;
}

Findings findingsOf(const ScheduleResult& result, const Network& network) {
    Findings findings = verdictAlone(result, network);
    if (result.hasSchedule()) {
        Narrator(result, network).illustrate(findings);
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
