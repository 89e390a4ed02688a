#include "core/estimation/charts.h"

#include <cmath>

namespace gridsplit::estimation {
namespace {

Chart chartByBus(Chart chart, const Network& network) {
    for (int bus = 0; bus < count(network.buses); ++bus) {
        chart.labels.push_back(std::to_string(network.buses[bus].number));
        chart.subjects.push_back({Subject::Kind::Bus, bus});
    }
    return chart;
}

}  // namespace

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

}  // namespace gridsplit::estimation
