#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/base/wording.h"
#include "core/estimation/tables.h"
#include "core/grid/labels.h"

namespace gridsplit {
namespace {

using Kind = Subject::Kind;

constexpr int kBusesInActions = 3;
/// With more of the readings flagged than this, the rest may well be the false ones.
constexpr double kUntrustedShare = 0.1;
/// Good data fails the chi-square test in one scan of a hundred, but never by this factor.
constexpr double kUntrustedExcess = 2;

struct Tally {
    int used = 0;
    int flagged = 0;
    int critical = 0;
    int ambiguous = 0;
    int live = 0;
    std::vector<int> blind;
    std::vector<int> flaggedAt;  ///< For each bus.
    std::vector<int> worstAt;    ///< Each bus's flagged reading of the largest normalised residual.
    std::vector<int> suspects;   ///< The flagged buses, worst first.
};

Tally tallyOf(const EstimateResult& result, const Network& network) {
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
        tally.live += network.buses[bus].inService() ? 1 : 0;
        if (estimation::isBlind(result, network, bus)) {
            tally.blind.push_back(bus);
        }
        if (tally.flaggedAt[bus] > 0) {
            tally.suspects.push_back(bus);
        }
    }
    std::ranges::stable_sort(tally.suspects, std::greater(),
                             [&](int bus) { return std::pair(tally.flaggedAt[bus], size(tally.worstAt[bus])); });
    return tally;
}

bool isUntrusted(const EstimateResult& result, const Tally& tally) {
    return (tally.flagged > 20 && tally.flagged > kUntrustedShare * tally.used) ||
           result.after.value > kUntrustedExcess * result.after.threshold;
}

std::string verdictOf(const EstimateResult& result, const Tally& tally) {
    const std::string readings = counted(tally.used, "reading");
    std::string verdict;
    if (isUntrusted(result, tally)) {
        verdict = fmt::format("Do not trust this estimate: the scan does not fit the case, and {} of {} were flagged",
                              formatNumber(tally.flagged, 0), readings);
    } else if (tally.flagged > 0) {
        verdict =
            fmt::format("{} of {} {} false, at {}, and left out of the estimate", formatNumber(tally.flagged, 0),
                        readings, tally.flagged == 1 ? "is" : "are", counted(count(tally.suspects), "bus", "buses"));
    } else if (result.after.degreesOfFreedom == 0) {
        verdict = fmt::format("The state is estimated from {}, with none to spare for a check", readings);
    } else {
        verdict = fmt::format("No false data was found in {}", readings);
    }
    if (!result.after.passed() && !isUntrusted(result, tally)) {
        verdict += "; the fit is worse than the sigmas allow";
    }
    if (!tally.blind.empty()) {
        verdict += fmt::format("; {} cannot be observed", counted(count(tally.blind), "bus", "buses"));
    }
    return verdict + '.';
}

std::vector<std::string> actionsOf(const EstimateResult& result, const Network& network, const Tally& tally) {
    std::vector<std::string> actions;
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
    if (!tally.blind.empty()) {
        actions.push_back(fmt::format("Restore or add MW and Mvar readings around bus {}{}.",
                                      busLabel(network, tally.blind[0]),
                                      tally.blind.size() > 1 ? " and the other unobservable buses" : ""));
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

std::vector<Figure> figuresOf(const EstimateResult& result, const Tally& tally) {
    const auto outOf = [](int part, int whole) { return formatNumber(part, 0) + " of " + formatNumber(whole, 0); };
    const auto noticeIf = [](bool trouble) { return trouble ? Severity::Notice : Severity::Normal; };
    std::vector<Figure> figures{
        {"False readings", outOf(tally.flagged, tally.used), tally.flagged > 0 ? Severity::Alarm : Severity::Normal},
        {"Observable buses", outOf(tally.live - count(tally.blind), tally.live), noticeIf(!tally.blind.empty())},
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

Chart chartByBus(Chart chart, const Network& network) {
    for (int bus = 0; bus < count(network.buses); ++bus) {
        chart.labels.push_back(std::to_string(network.buses[bus].number));
        chart.subjects.push_back({Kind::Bus, bus});
    }
    return chart;
}

Chart voltageProfile(const EstimateResult& result, const Network& network) {
    Chart chart = chartByBus({"voltage_profile", "Voltage profile", "Bus", "p.u."}, network);
    Series limits{"Limits", Series::Style::Band};
    Series sound{"Estimate", Series::Style::Points};
    Series flagged{"At a bus with false data", Series::Style::Points};
    for (int bus = 0; bus < count(result.buses); ++bus) {
        const BusEstimate& estimate = result.buses[bus];
        limits.lower.push_back(network.buses[bus].vmMin);
        limits.values.push_back(network.buses[bus].vmMax);
        sound.values.push_back(estimate.flagged ? kUnknown : estimate.vm);
        flagged.values.push_back(estimate.flagged ? estimate.vm : kUnknown);
    }
    chart.series = {limits, sound, flagged};
    return chart;
}

/// Each bus's largest normalised residual, so that false data stands out from the noise.
Chart residualChart(const EstimateResult& result, const Network& network) {
    Chart chart = chartByBus({"residuals", "Largest residuals", "Bus", "Standard deviations"}, network);
    const std::vector<double> gaps(result.buses.size(), kUnknown);
    chart.series = {{"Good readings", Series::Style::Points, gaps}, {"False readings", Series::Style::Points, gaps}};
    for (const ReadingEstimate& entry : result.readings) {
        double& largest = chart.series[entry.flagged ? 1 : 0].values[entry.reading.bus];
        largest = std::fmax(largest, std::abs(entry.normalisedResidual));
    }
    return chart;
}

}  // namespace

Findings findingsOf(const EstimateResult& result, const Network& network) {
    Findings findings{"State estimate"};
    findings.tables = estimation::tablesOf(result, network);
    const Tally tally = tallyOf(result, network);
    for (const int bus : tally.suspects) {
        findings.marks.push_back({{Kind::Bus, bus}, Severity::Alarm, "False data"});
    }
    for (const int bus : tally.blind) {
        findings.marks.push_back({{Kind::Bus, bus}, Severity::Notice, "Unobservable"});
    }
    for (const ReadingEstimate& entry : result.readings) {
        if (estimation::isMissed(entry)) {
            findings.marks.push_back({{Kind::Bus, entry.reading.bus}, Severity::Notice, "False data missed"});
        }
    }
    if (result.summary.status != Status::Solved) {
        findings.verdict = unsolvedVerdict(result.summary);
        findings.severity = Severity::Alarm;
        return findings;
    }
    findings.verdict = verdictOf(result, tally);
    const bool doubtful = !tally.blind.empty() || !result.after.passed() || result.after.degreesOfFreedom == 0;
    findings.severity = tally.flagged > 0 || isUntrusted(result, tally) ? Severity::Alarm
                        : doubtful                                      ? Severity::Notice
                                                                        : Severity::Normal;
    findings.figures = figuresOf(result, tally);
    findings.actions = actionsOf(result, network, tally);
    findings.charts = {voltageProfile(result, network), residualChart(result, network)};
    return findings;
}

}  // namespace gridsplit
