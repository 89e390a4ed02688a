#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "core/schedule/presentation.h"

namespace gridsplit::scheduling {
namespace {

constexpr int kMostSeries = 7;

template <class Part = std::identity>
void addTo(PerPeriod& total, const PerPeriod& values, Part part = {}) {
    total.resize(std::max(total.size(), values.size()));
    for (int t = 0; t < count(values); ++t) {
        total[t] += part(values[t]);
    }
}

double sumOf(const PerPeriod& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// Largest first, with the smallest joined into one.
std::vector<Series> fewest(std::vector<Series> list, const char* rest) {
    std::ranges::stable_sort(list, std::greater{}, [](const Series& series) { return sumOf(series.values); });
    while (count(list) > kMostSeries) {
        addTo(list[kMostSeries - 1].values, list.back().values);
        list[kMostSeries - 1].name = rest;
        list.pop_back();
    }
    return list;
}

/// Spells out MATPOWER's codes, and starts with a capital.
std::string fuelName(std::string fuel) {
    if (fuel == "ng") {
        return "Gas";
    }
    if (fuel == "dfo" || fuel == "rfo") {
        return "Oil";
    }
    if (fuel.front() >= 'a' && fuel.front() <= 'z') {
        fuel.front() = static_cast<char>(fuel.front() - 'a' + 'A');
    }
    return fuel;
}

std::vector<Series> supplyOf(const ScheduleResult& result, const Network& network) {
    std::map<std::string, PerPeriod> groups;
    for (int g = 0; g < count(result.generators); ++g) {
        const UnitSchedule& unit = result.generators[g];
        const std::string& fuel = network.generators[g].fuel;
        if (network.isLive(network.generators[g])) {
            addTo(groups[!fuel.empty()              ? fuelName(fuel)
                         : unit.availableMw.empty() ? "Units"
                                                    : "Wind and sun"],
                  unit.pMw);
        }
    }
    std::vector<Series> list;
    for (auto& [name, mw] : groups) {
        if (std::ranges::any_of(mw, [](double value) { return std::abs(value) > kVisibleMw; })) {
            list.push_back({name, Series::Style::Stacked, std::move(mw)});
        }
    }
    list = fewest(std::move(list), "Other units");
    // The steadiest lie at the bottom of the stack, where they do not distort the rest.
    std::ranges::stable_sort(list, {}, [](const Series& series) {
        const auto [least, most] = std::ranges::minmax(series.values);
        return (most - least) / std::max(std::abs(most), kVisibleMw);
    });
    return list;
}

void addPrices(Totals& totals, const ScheduleResult& result) {
    const int periods = result.periods();
    totals.lowestPrice = totals.highestPrice = PerPeriod(periods, kUnknown);
    totals.energyPrice.assign(periods, 0);
    std::vector<int> priced(periods);
    for (const BusSchedule& bus : result.buses) {
        for (int t = 0; t < periods; ++t) {
            if (!std::isnan(bus.lmp[t])) {
                totals.lowestPrice[t] = std::fmin(totals.lowestPrice[t], bus.lmp[t]);
                totals.highestPrice[t] = std::fmax(totals.highestPrice[t], bus.lmp[t]);
                totals.energyPrice[t] += bus.energy[t];
                ++priced[t];
            }
        }
    }
    for (int t = 0; t < periods; ++t) {
        totals.energyPrice[t] = priced[t] > 0 ? totals.energyPrice[t] / priced[t] : kUnknown;
    }
}

}  // namespace

Totals totalsOf(const ScheduleResult& result, const Network& network) {
    Totals totals;
    totals.generation.assign(result.periods(), 0);
    totals.supply = supplyOf(result, network);
    for (const UnitSchedule& unit : result.generators) {
        addTo(totals.generation, unit.pMw);
        addTo(totals.curtailed, unit.curtailedMw());
    }
    for (const DeviceSchedule& device : result.devices) {
        if (device.levelMwh.empty()) {
            addTo(totals.flexibleLoad, device.pMw, std::negate{});
        } else {
            addTo(totals.charge, device.pMw, [](double mw) { return std::max(0.0, -mw); });
            addTo(totals.discharge, device.pMw, [](double mw) { return std::max(0.0, mw); });
        }
        addTo(totals.unserved, device.unservedMw);
    }
    addPrices(totals, result);
    return totals;
}

double energyOf(const PerPeriod& mw, const ScheduleResult& result) {
    return sumOf(mw) * result.stepHours;
}

std::vector<std::string> periodLabels(const ScheduleResult& result) {
    std::vector<std::string> labels = result.times;
    const size_t blank = labels.front().find(' ');
    if (blank != std::string::npos && labels.back().starts_with(labels.front().substr(0, blank + 1))) {
        for (std::string& label : labels) {
            label.erase(0, blank + 1);
        }
    }
    return labels;
}

std::vector<Chart> chartsOf(const ScheduleResult& result, const Totals& totals) {
    using Style = Series::Style;
    const std::vector<std::string> labels = periodLabels(result);
    std::vector<Chart> charts;

    std::vector<Series> supply = totals.supply;
    if (!totals.discharge.empty()) {
        supply.push_back({"Storage discharging", Style::Stacked, totals.discharge});
    }
    supply.push_back({"Fixed load", Style::Line, result.loadMw});
    if (!result.devices.empty()) {
        PerPeriod demand = result.loadMw;
        addTo(demand, totals.flexibleLoad);
        addTo(demand, totals.charge);
        supply.push_back({"With flexible load and charging", Style::Line, std::move(demand)});
    }
    charts.push_back({"supply", "Generation and load", "Time", "MW", labels, {}, std::move(supply)});

    std::vector<Series> levels;
    for (const DeviceSchedule& device : result.devices) {
        if (!device.levelMwh.empty()) {
            levels.push_back({device.name, Style::Stacked, device.levelMwh});
        }
    }
    if (!levels.empty()) {
        charts.push_back({"storage",
                          "Storage levels",
                          "At the end of the period that starts at",
                          "MWh",
                          labels,
                          {},
                          fewest(std::move(levels), "Other storage")});
    }

    std::vector<Series> prices = {{"Range over the buses", Style::Band, totals.highestPrice, totals.lowestPrice},
                                  {"Energy price", Style::Line, totals.energyPrice}};
    charts.push_back({"prices", "Prices", "Time", "$/MWh", labels, {}, std::move(prices)});
    return charts;
}

}  // namespace gridsplit::scheduling
