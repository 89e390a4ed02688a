#include "core/estimation/findings.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/quoting.h"
#include "core/base/wording.h"
#include "core/estimation/charts.h"
#include "core/estimation/tables.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using estimation::Condition;
using Kind = Subject::Kind;

constexpr int kBusesInActions = 3;
/// With more of the readings flagged than this, the rest may well be the false ones.
constexpr double kUntrustedShare = 0.1;
/// Up to this many may be the meters of one station, which are a larger share of a small scan.
constexpr int kStationReadings = 20;
constexpr double kUntrustedShareOfSmallScan = 0.25;
/// Good data fails the chi-square test in one scan of a hundred, but never by this factor.
constexpr double kUntrustedExcess = 2;

struct Tally {
    int used = 0;
    int flagged = 0;
    int critical = 0;
    int ambiguous = 0;
    int observable = 0;
    std::vector<int> flaggedAt;  ///< For each bus.
    std::vector<int> worstAt;    ///< Each bus's flagged reading of the largest normalised residual.
    std::vector<int> suspects;   ///< The flagged buses, worst first.
};

Tally tallyOf(const EstimateResult& result) {
    Tally tally;
    tally.flaggedAt.resize(result.buses.size());
    tally.worstAt.resize(result.buses.size());
    const auto size = [&](int reading) { return std::fmax(std::abs(result.readings[reading].normalisedResidual), 0); };
    for (int index = 0; index < count(result.readings); ++index) {
        const ReadingEstimate& entry = result.readings[index];
        tally.used += entry.used ? 1 : 0;
        tally.critical += entry.critical ? 1 : 0;
        tally.ambiguous += entry.ambiguous ? 1 : 0;
        if (const int bus = entry.reading.bus; entry.flagged) {
            ++tally.flagged;
            if (++tally.flaggedAt[bus] == 1 || size(index) > size(tally.worstAt[bus])) {
                tally.worstAt[bus] = index;
            }
        }
    }
    for (int bus = 0; bus < count(result.buses); ++bus) {
        tally.observable += result.buses[bus].observable ? 1 : 0;
        if (tally.flaggedAt[bus] > 0) {
            tally.suspects.push_back(bus);
        }
    }
    std::ranges::stable_sort(tally.suspects, std::greater(),
                             [&](int bus) { return std::pair(tally.flaggedAt[bus], size(tally.worstAt[bus])); });
    return tally;
}

// Once most of the spare readings are flagged, another choice of false ones would fit as well.
bool isUntrusted(const EstimateResult& result, const Tally& tally) {
    const double share = tally.flagged > kStationReadings ? kUntrustedShare : kUntrustedShareOfSmallScan;
    return tally.flagged > share * tally.used || 2 * tally.flagged > result.before.degreesOfFreedom ||
           result.after.value > kUntrustedExcess * result.after.threshold;
}

std::string worstOf(int all, std::string_view singular, std::string_view plural) {
    return all > 1 ? fmt::format(" (the worst of {})", counted(all, singular, plural)) : "";
}

/// What is wrong in the grid, as clauses.
std::vector<std::string> troublesOf(const Condition& condition, const Network& network) {
    std::vector<std::string> clauses;
    if (!condition.overloads.empty()) {
        const Condition::Flow& worst = condition.overloads[0];
        clauses.push_back(fmt::format("{} carries {} MVA against a rating of {}{}", branchLabel(network, worst.branch),
                                      formatNumber(worst.mva, 1), formatNumber(worst.ratingMva, 1),
                                      worstOf(count(condition.overloads), "overload", "")));
    }
    if (!condition.voltages.empty()) {
        const Condition::Voltage& worst = condition.voltages[0];
        clauses.push_back(fmt::format("bus {} is at {} p.u. against a limit of {}{}", busLabel(network, worst.bus),
                                      formatNumber(worst.vm, 4), formatNumber(worst.limit, 3),
                                      worstOf(count(condition.voltages), "bus", "buses")));
    }
    if (condition.deadLoadMw > 0) {
        clauses.push_back(
            fmt::format("{} MW of load is cut off from every source", formatNumber(condition.deadLoadMw, 1)));
    }
    return clauses;
}

std::string verdictOf(const EstimateResult& result, const Network& network, const Tally& tally,
                      const Condition& condition) {
    const std::string readings = counted(tally.used, "reading");
    if (isUntrusted(result, tally)) {
        return fmt::format("Do not trust this estimate: the scan does not fit the case, and {} of {} were flagged.",
                           formatNumber(tally.flagged, 0), readings);
    }
    std::string data;
    if (tally.flagged > 0) {
        data = fmt::format("{} of {} {} false, at {}, and left out of the estimate", formatNumber(tally.flagged, 0),
                           readings, tally.flagged == 1 ? "is" : "are", counted(count(tally.suspects), "bus", "buses"));
    } else if (result.after.degreesOfFreedom == 0) {
        data = fmt::format("The state is estimated from {}, with none to spare for a check", readings);
    } else {
        data = fmt::format("No false data was found in {}", readings);
    }
    const std::vector<std::string> troubles = troublesOf(condition, network);
    if (troubles.empty() && tally.flagged == 0) {
        return data + ", and the estimated AC state breaks no flow or voltage limit.";
    }
    if (!result.after.passed()) {
        data += "; the fit is worse than the sigmas allow";
    }
    if (!condition.unobservable.empty()) {
        data += fmt::format("; {} cannot be observed", counted(count(condition.unobservable), "bus", "buses"));
    }
    std::string grid;
    for (const std::string& clause : troubles) {
        grid += (grid.empty() ? "In the estimated state " : "; ") + clause;
    }
    return grid.empty()        ? data + '.'
           : tally.flagged > 0 ? fmt::format("{}. {}.", data, grid)
                               : fmt::format("{}. {}.", grid, data);
}

std::vector<std::string> notCheckedOf(const EstimateResult& result, const Network& network,
                                      const Condition& condition) {
    std::vector<std::string> phrases = result.summary.notChecked;
    if (const std::vector<int>& buses = condition.unobservable; !buses.empty()) {
        std::vector<std::string> labels(buses.size());
        std::ranges::transform(buses, labels.begin(), [&](int bus) { return busLabel(network, bus); });
        phrases.push_back(fmt::format("the state at {} ({})",
                                      counted(count(buses), "unobservable bus", "unobservable buses"),
                                      shortList(labels)));
    }
    if (result.after.degreesOfFreedom == 0) {
        phrases.emplace_back("false data, as no reading is to spare");
    } else if (!result.after.passed()) {
        phrases.emplace_back("errors too small to single out, which make the fit worse than the sigmas allow");
    }
    return phrases;
}

std::vector<Mark> marksOf(const EstimateResult& result, const Network& network, const Tally& tally,
                          const Condition& condition) {
    std::vector<Mark> marks;
    const auto mark = [&marks](Kind kind, int index, Severity severity, const char* meaning) {
        marks.push_back({{kind, index}, severity, meaning});
    };
    for (const int bus : tally.suspects) {
        mark(Kind::Bus, bus, Severity::Alarm, "False data");
    }
    for (const Condition::Flow& overload : condition.overloads) {
        mark(Kind::Branch, overload.branch, Severity::Alarm, "Overloaded");
    }
    for (const Condition::Voltage& voltage : condition.voltages) {
        mark(Kind::Bus, voltage.bus, Severity::Alarm, "Voltage out of limits");
    }
    for (const int bus : condition.deadBuses) {
        mark(Kind::Bus, bus, network.buses[bus].loadMw > 0 ? Severity::Alarm : Severity::Notice, "No source");
    }
    for (const int bus : condition.unobservable) {
        mark(Kind::Bus, bus, Severity::Notice, "Unobservable");
    }
    for (const ReadingEstimate& entry : result.readings) {
        if (estimation::isMissed(entry)) {
            mark(Kind::Bus, entry.reading.bus, Severity::Notice, "False data missed");
        }
    }
    return marks;
}

std::vector<std::string> actionsOf(const EstimateResult& result, const Network& network, const Tally& tally,
                                   const Condition& condition) {
    std::vector<std::string> actions;
    if (!condition.overloads.empty() && !isUntrusted(result, tally)) {
        const Condition::Flow& worst = condition.overloads[0];
        actions.push_back(fmt::format("Take {} MVA off {}; a dispatch from this state finds how.",
                                      formatNumber(worst.mva - worst.ratingMva, 1),
                                      branchLabel(network, worst.branch)));
    }
    if (!condition.voltages.empty() && !isUntrusted(result, tally)) {
        const Condition::Voltage& worst = condition.voltages[0];
        actions.push_back(fmt::format("{} the voltage at bus {} by {} p.u.", worst.vm > worst.limit ? "Lower" : "Raise",
                                      busLabel(network, worst.bus), formatNumber(std::abs(worst.vm - worst.limit), 4)));
    }
    if (isUntrusted(result, tally) || !result.after.passed()) {
        actions.emplace_back("Check the scan's units, signs and sigmas, and the case's switching state.");
    }
    for (int rank = 0; rank < std::min(count(tally.suspects), kBusesInActions); ++rank) {
        const int bus = tally.suspects[rank];
        const ReadingEstimate& worst = result.readings[tally.worstAt[bus]];
        const Reading& reading = worst.reading;
        actions.push_back(
            tally.flaggedAt[bus] > 1
                ? fmt::format("Check the meters and the data link at bus {}: {} readings there are false.",
                              busLabel(network, bus), tally.flaggedAt[bus])
                : fmt::format("Check meter {} ({}): it reads {} {} too {}.", reading.id, readingLabel(reading, network),
                              formatNumber(std::abs(worst.falseData), unitOf(reading.kind) == "p.u." ? 3 : 1),
                              unitOf(reading.kind), worst.falseData > 0 ? "high" : "low"));
    }
    if (tally.ambiguous > 0) {
        actions.push_back(fmt::format("Check {} too: only flagged readings vouched for {}, so the fault may lie there.",
                                      counted(tally.ambiguous, "critical reading"),
                                      tally.ambiguous == 1 ? "it" : "them"));
    }
    if (!condition.unobservable.empty()) {
        actions.push_back(fmt::format("Restore or add MW and Mvar readings around bus {}{}.",
                                      busLabel(network, condition.unobservable[0]),
                                      condition.unobservable.size() > 1 ? " and the other unobservable buses" : ""));
    }
    return actions;
}

Figure figureOf(const char* label, const ChiSquare& test) {
    if (test.degreesOfFreedom == 0) {
        return {label, "No readings to spare", Severity::Notice};
    }
    return {label,
            fmt::format("{}: {} against {}", test.passed() ? "Passes" : "Fails", formatNumber(test.value, 0),
                        formatNumber(test.threshold, 0)),
            test.passed() ? Severity::Normal : Severity::Notice};
}

std::vector<Figure> figuresOf(const EstimateResult& result, const Tally& tally, const Condition& condition) {
    const auto outOf = [](int part, int whole) { return formatNumber(part, 0) + " of " + formatNumber(whole, 0); };
    const auto noticeIf = [](bool trouble) { return trouble ? Severity::Notice : Severity::Normal; };
    std::vector<Figure> figures{
        {"False readings", outOf(tally.flagged, tally.used), tally.flagged > 0 ? Severity::Alarm : Severity::Normal},
        {"Limits broken", formatNumber(count(condition.overloads) + count(condition.voltages), 0),
         condition.breaksALimit() ? Severity::Alarm : Severity::Normal},
        {"Observable buses", outOf(tally.observable, tally.observable + count(condition.unobservable)),
         noticeIf(!condition.unobservable.empty())},
        {"Critical readings", formatNumber(tally.critical, 0), noticeIf(tally.critical > 0)},
        figureOf("Chi-square, all readings", result.before),
        figureOf("Chi-square, without the false", result.after),
        {"Areas", formatNumber(result.areas, 0)}};
    if (const auto& score = result.score) {
        figures.push_back(
            {"Against the truth",
             fmt::format("{}, {}, {}", counted(score->hits, "hit"), counted(score->misses, "miss", "misses"),
                         counted(score->falseAlarms, "false alarm")),
             noticeIf(score->misses + score->falseAlarms > 0)});
        figures.push_back({"Voltage error", formatNumber(score->voltageError, 5) + " p.u."});
    }
    return figures;
}

Findings judged(const EstimateResult& result, const Network& network, const Tally& tally, const Condition& condition) {
    if (result.summary.status != Status::Solved) {
        return {"State estimate", unsolvedVerdict(result.summary), Severity::Alarm};
    }
    Findings findings{"State estimate", verdictOf(result, network, tally, condition)};
    findings.notChecked = notCheckedOf(result, network, condition);
    const bool alarm =
        tally.flagged > 0 || isUntrusted(result, tally) || condition.breaksALimit() || condition.deadLoadMw > 0;
    findings.severity = alarm ? Severity::Alarm : findings.notChecked.empty() ? Severity::Normal : Severity::Notice;
    return findings;
}

}  // namespace

bool estimation::isUntrusted(const EstimateResult& result) {
    return gridsplit::isUntrusted(result, tallyOf(result));
}

Findings estimation::verdictAlone(const EstimateResult& result, const Network& network) {
    return judged(result, network, tallyOf(result), conditionOf(result, network));
}

Findings findingsOf(const EstimateResult& result, const Network& network) {
    const Condition condition = estimation::conditionOf(result, network);
    const Tally tally = tallyOf(result);
    Findings findings = judged(result, network, tally, condition);
    findings.tables = estimation::tablesOf(result, network, condition);
    findings.marks = marksOf(result, network, tally, condition);
    if (result.summary.status == Status::Solved) {
        findings.figures = figuresOf(result, tally, condition);
        findings.actions = actionsOf(result, network, tally, condition);
        findings.charts = {estimation::voltageProfile(result, network), estimation::residualChart(result, network)};
    }
    return findings;
}

}  // namespace gridsplit
