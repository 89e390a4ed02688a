#include "core/estimation/estimate.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/tolerances.h"
#include "core/estimation/conclusions.h"
#include "core/estimation/gathered_scan.h"

namespace gridsplit {
namespace estimation {
namespace {

constexpr int kDefaultMaxIterations = 200'000;

void checkPositive(double value, std::string_view name) {
    if (!(value > 0) || std::isinf(value)) {
        throw InputError(fmt::format("{} is {}, and must be a positive number", name, value));
    }
}

std::vector<bool> readingsInUse(const GatheredScan& scan, const std::vector<int>& switchedOff) {
    std::vector<bool> inUse = scan.usable();
    for (const int index : switchedOff) {
        if (index < 0 || index >= count(inUse)) {
            throw InputError(
                fmt::format("reading {} cannot be switched off: the scan has {}", index + 1L, inUse.size()));
        }
        inUse[index] = false;
    }
    return inUse;
}

/// A group with PMUs starts from the mean direction of their angles, which may lie anywhere on the circle.
std::vector<double> startAngles(const Observability& observability, const Plan& plan,
                                const std::vector<Reading>& readings, Cluster& cluster) {
    std::vector<int> sumOf;
    sumOf.reserve(observability.groups.size());
    int sums = 0;
    for (const Group& group : observability.groups) {
        sumOf.push_back(group.hasPmu ? sums++ : -1);
    }
    ByArea directions(plan.areas.size());
    for (int area = cluster.rank(); area < count(directions); area += cluster.size()) {
        directions[area].resize(2 * sums);
        for (const Meter& meter : plan.areas[area].meters) {
            if (meter.kind == ReadingKind::Va && meter.reading >= 0) {
                const int sum = sumOf[observability.groupOf[meter.bus]];
                directions[area][2 * sum] += std::cos(readings[meter.reading].value * kRadiansPerDegree);
                directions[area][2 * sum + 1] += std::sin(readings[meter.reading].value * kRadiansPerDegree);
            }
        }
    }
    shareOwned(cluster, directions);
    std::vector<ac::Complex> total(sums);
    for (const std::vector<double>& own : directions) {
        for (int sum = 0; sum < sums; ++sum) {
            total[sum] += ac::Complex(own[2 * sum], own[2 * sum + 1]);
        }
    }
    std::vector<double> angles;
    angles.reserve(observability.groupOf.size());
    for (const int group : observability.groupOf) {
        angles.push_back(group >= 0 && sumOf[group] >= 0 ? std::arg(total[sumOf[group]]) : 0);
    }
    return angles;
}

EstimateResult run(const Network& network, const EstimateOptions& options, const EstimateInputs& inputs,
                   admm::ConvergenceTest& convergence) {
    Cluster& cluster = convergence.cluster();
    const std::vector<int> areaNumbers = estimationAreas(network, options);
    const Partition partition(network, areaNumbers);
    GatheredScan scan(network, partition, inputs, cluster);
    const Incidence incidence(network);
    Observability observability = observe(
        incidence,
        placeMeters(incidence, scan.readings(), readingsInUse(scan, options.switchedOff), options.zeroInjections));
    Plan plan(incidence, partition, observability);
    const auto fitPlan = [&] {
        return Fit(incidence, plan, scan.readings(), startAngles(observability, plan, scan.readings(), cluster),
                   options, convergence)
            .run();
    };

    FitOutcome fit{
        Status::Unobservable,
        "the readings fix no bus's voltage. An island needs a voltage reading, and both MW and Mvar readings."};
    if (std::ranges::any_of(observability.groups, &Group::leads)) {
        fit = fitPlan();
    }
    // Half a phasor fits two directions of flow, between which a thin scan may never settle. Observability does not
    // rest on such currents.
    const auto isLoneCurrent = [](const Meter& meter) { return isCurrent(meter.kind) && meter.partner < 0; };
    const bool unsettled = fit.status == Status::IterationLimit && !fit.message.empty();
    const bool retried = unsettled && std::erase_if(observability.meters, isLoneCurrent) > 0;
    if (retried) {
        const int spent = fit.linearisations;
        plan = Plan(incidence, partition, observability);
        fit = fitPlan();
        fit.linearisations += spent;
    }
    scan.reveal();

    EstimateResult result;
    result.areas = partition.size();
    result.boundaryBuses = count(plan.boundary);
    result.zeroInjections =
        static_cast<int>(std::ranges::count(observability.meters, Meter::Origin::ZeroInjection, &Meter::origin) / 2);
    result.linearisations = fit.linearisations;
    for (int bus = 0; bus < count(network.buses); ++bus) {
        result.buses.push_back({.area = areaNumbers[bus], .observable = observability.isObservable(bus)});
    }
    result.readings.reserve(scan.readings().size());
    for (const Reading& reading : scan.readings()) {
        result.readings.push_back({reading});
    }
    std::vector<std::string>& warnings = result.summary.warnings;
    warnings = network.warnings;
    warnings.insert(warnings.end(), scan.warnings().begin(), scan.warnings().end());
    if (retried) {
        warnings.emplace_back(
            "The fit did not settle with the currents that are not part of a PMU phasor, so they were left out.");
    }
    if (fit.status == Status::Solved) {
        drawConclusions(incidence, observability, fit, result);
        if (std::ranges::none_of(result.buses, &BusEstimate::observable)) {
            fit.status = Status::Unobservable;
            fit.message = "without the readings found false, the rest fix no bus's voltage.";
        } else if (inputs.truth) {
            scoreAgainst(*inputs.truth, result);
        }
    }

    convergence.setBlocks((partition.size() + cluster.size() - 1 - cluster.rank()) / cluster.size());
    Summary summary = convergence.summary(fit.status, fit.message);
    summary.warnings = std::move(warnings);
    result.summary = std::move(summary);
    return result;
}

}  // namespace
}  // namespace estimation

EstimateResult estimate(const Network& network, const EstimateOptions& options, const SolverOptions& solver,
                        const EstimateInputs& inputs, const RunControl& control) {
    estimation::checkPositive(options.beta, "beta");
    estimation::checkPositive(options.threshold, "the threshold");
    admm::ConvergenceTest convergence(solver, control, kResidualTolerance, estimation::kDefaultMaxIterations);
    EstimateResult result;
    withThreads(solver.threads, [&] { result = estimation::run(network, options, inputs, convergence); });
    return result;
}

}  // namespace gridsplit
