#include "core/estimation/conclusions.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "core/base/wording.h"
#include "core/estimation/scan_scale.h"
#include "core/grid/labels.h"

namespace gridsplit::estimation {
namespace {

/// The 99th percentile by Wilson and Hilferty's cube, which is within 1% at one degree of freedom and better above.
ChiSquare chiSquare(double value, int degreesOfFreedom) {
    if (degreesOfFreedom <= 0) {
        return {0, kUnknown, 0};
    }
    const double spread = 2.0 / (9 * degreesOfFreedom);
    return {std::max(value, 0.0), degreesOfFreedom * std::pow(1 - spread + 2.326348 * std::sqrt(spread), 3),
            degreesOfFreedom};
}

void addReadings(const Observability& observability, const FitOutcome& fit, EstimateResult& result) {
    int spare = 0;
    for (const Group& group : observability.groups) {
        spare -= 2 * group.buses;
    }
    int leftOut = 0;
    for (const RowOutcome& row : fit.rows) {
        spare += row.fitted ? 1 : 0;
        leftOut += row.fitted && row.flagged ? 1 : 0;
        if (row.reading < 0) {
            continue;
        }
        ReadingEstimate& entry = result.readings[row.reading];
        entry.used = true;
        entry.flagged = row.flagged;
        entry.critical = row.critical;
        entry.ambiguous = row.ambiguous;
        entry.estimated = row.estimated;
        entry.normalisedResidual = row.normalisedResidual;
        if (row.flagged) {
            entry.falseData = entry.reading.value - row.estimated;
            result.buses[entry.reading.bus].flagged = true;
        }
    }
    result.before = chiSquare(fit.costWithAll, spare);
    result.after = chiSquare(fit.costWithoutFlagged, spare - leftOut);
}

// A voltage that rests on flagged readings alone is no estimate, so observability is judged again without them.
void addVoltages(const Incidence& incidence, const Observability& planned, const FitOutcome& fit,
                 EstimateResult& result) {
    std::vector<Meter> trusted = planned.meters;
    std::erase_if(trusted,
                  [&](const Meter& meter) { return meter.reading >= 0 && result.readings[meter.reading].flagged; });
    std::optional<Observability> revised;
    if (trusted.size() < planned.meters.size()) {
        revised = observe(incidence, std::move(trusted));
    }
    const Observability& left = revised ? *revised : planned;
    std::vector<Pair> logs(result.buses.size());
    for (const BusOutcome& outcome : fit.buses) {
        logs[outcome.bus] = outcome.log;
    }
    for (int bus = 0; bus < count(logs); ++bus) {
        BusEstimate& entry = result.buses[bus];
        entry.observable = left.isObservable(bus);
        if (left.groupOf[bus] < 0) {
            continue;
        }
        const Group& group = left.groups[left.groupOf[bus]];
        const double vm = std::exp(logs[bus].logMagnitude);
        const double fromReference = (logs[bus].angle - logs[group.reference].angle) / kRadiansPerDegree;
        if (!group.leads) {
            entry.localVm = vm;
            entry.localVaDeg = fromReference;
            entry.localReference = group.reference;
            continue;
        }
        const double datum = group.holdsReference ? incidence.network().buses[group.reference].vaDeg : 0;
        entry.vm = vm;
        entry.vaDeg = group.hasPmu ? logs[bus].angle / kRadiansPerDegree : datum + fromReference;
        if (bus == group.reference && !group.hasPmu) {
            result.angleReferences.push_back(bus);
            if (!group.holdsReference) {
                result.summary.warnings.push_back(
                    fmt::format("The reference bus is not observable, so angles are counted from bus {}.",
                                busLabel(incidence.network(), bus)));
            }
        }
    }
}

void warnOfZeroInjections(const Network& network, const std::vector<int>& doubtful, EstimateResult& result) {
    if (const std::set<int> buses(doubtful.begin(), doubtful.end()); !buses.empty()) {
        result.summary.warnings.push_back(fmt::format(
            "The readings suggest an injection at bus {}{}, where the case has no load or unit. It was held at zero, "
            "so good readings nearby may be flagged. Correct the case, or turn zero injections off.",
            busLabel(network, *buses.begin()), buses.size() > 1 ? " and " + counted(count(buses) - 1, "other") : ""));
    }
}

/// Currents without MW and Mvar readings beside them show their unit only against the estimate.
void warnOfCurrentUnits(const Network& network, EstimateResult& result) {
    for (const auto& [unit, perKiloampere] : {std::pair("kA", 1.0), {"amperes", 1000.0}}) {
        int flagged = 0;
        int explained = 0;
        for (const ReadingEstimate& entry : result.readings) {
            if (entry.flagged && entry.reading.kind == ReadingKind::Im) {
                const double expected = entry.estimated * perKiloampere * baseKiloamperes(network, entry.reading.bus);
                ++flagged;
                explained += std::abs(entry.reading.value - expected) < 0.1 * std::abs(entry.falseData) ? 1 : 0;
            }
        }
        if (explained >= 2 && 2 * explained > flagged) {
            result.summary.warnings.push_back(fmt::format(
                R"({} would fit if they were in {}. They are read as p.u., unless a column "unit" says otherwise.)",
                counted(explained, "false current"), unit));
        }
    }
}

}  // namespace

void warnOfLiveDeadBuses(const Network& network, const Energisation& energisation, EstimateResult& result) {
    std::vector<int> live = energisation.deadBuses;
    std::erase_if(live, [&](int bus) { return !result.buses[bus].observable; });
    if (!live.empty()) {
        result.summary.warnings.push_back(fmt::format(
            "The readings show bus {}{} live, which no unit of the case supplies. Check the case's switching state.",
            busLabel(network, live[0]), live.size() > 1 ? " and " + counted(count(live) - 1, "other") : ""));
    }
}

void drawConclusions(const Incidence& incidence, const Observability& observability, const FitOutcome& fit,
                     EstimateResult& result) {
    addReadings(observability, fit, result);
    addVoltages(incidence, observability, fit, result);
    warnOfZeroInjections(incidence.network(), fit.doubtfulZeroInjections, result);
    warnOfCurrentUnits(incidence.network(), result);
}

void scoreAgainst(const ScanTruth& truth, EstimateResult& result) {
    std::unordered_map<std::string_view, double> errors;
    for (const FalseReading& reading : truth.falseReadings) {
        errors[reading.id] = reading.error;
    }
    if (truth.buses.size() != result.buses.size()) {
        result.summary.warnings.emplace_back("The truth belongs to another network, and was not used.");
        return;
    }
    Score score;
    for (ReadingEstimate& entry : result.readings) {
        if (const auto found = errors.find(entry.reading.id); found != errors.end()) {
            entry.trueError = found->second;
            score.hits += entry.flagged ? 1 : 0;
            score.misses += entry.used && !entry.flagged ? 1 : 0;
        } else {
            score.falseAlarms += entry.flagged ? 1 : 0;
        }
    }
    // The error is taken after the best common rotation, since angles may be counted from different buses.
    std::vector<std::pair<ac::Complex, ac::Complex>> voltages;
    ac::Complex overlap = 0;
    for (int bus = 0; bus < count(truth.buses); ++bus) {
        if (const BusEstimate& found = result.buses[bus]; found.observable && !std::isnan(truth.buses[bus].vm)) {
            voltages.emplace_back(ac::phasor(found.vm, found.vaDeg * kRadiansPerDegree),
                                  ac::phasor(truth.buses[bus].vm, truth.buses[bus].vaDeg * kRadiansPerDegree));
            overlap += std::conj(voltages.back().first) * voltages.back().second;
        }
    }
    const ac::Complex turn = ac::phasor(1, std::arg(overlap));
    double sum = 0;
    for (const auto& [found, actual] : voltages) {
        sum += std::norm(found * turn - actual);
    }
    score.voltageError = voltages.empty() ? kUnknown : std::sqrt(sum / count(voltages));
    result.score = score;
}

}  // namespace gridsplit::estimation
