#include "core/ac/voltage_profile.h"

#include "core/ac/limits.h"

namespace gridsplit {

Chart voltageProfile(const PowerFlowResult& state, const Network& network) {
    Chart chart{"voltage_profile", "Voltage profile", "Bus", "p.u."};
    Series limits{"Normal limits", Series::Style::Band};
    Series within{"Intact grid", Series::Style::Points};
    Series outside{"Out of limits", Series::Style::Points};
    bool anyIsOutside = false;
    for (int index = 0; index < count(state.buses); ++index) {
        const Bus& bus = network.buses[index];
        const double vm = state.buses[index].vm;
        const bool isOutside = ac::isTooHigh(vm, bus) || ac::isTooLow(vm, bus);
        anyIsOutside = anyIsOutside || isOutside;
        chart.labels.push_back(std::to_string(bus.number));
        chart.subjects.push_back({Subject::Kind::Bus, index});
        limits.lower.push_back(bus.vmMin);
        limits.values.push_back(bus.vmMax);
        within.values.push_back(isOutside ? kUnknown : vm);
        outside.values.push_back(isOutside ? vm : kUnknown);
    }
    chart.series = {limits, within};
    if (anyIsOutside) {
        chart.series.push_back(outside);
    }
    return chart;
}

}  // namespace gridsplit
