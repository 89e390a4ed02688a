#include "core/schedule/remarks.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "core/base/wording.h"
#include "core/schedule/presentation.h"

namespace gridsplit::scheduling {
namespace {

constexpr double kVisiblePrice = 0.005;  // $/MWh at ordinary prices

double marginalCost(const Device& unit, std::span<const double> power, int period) {
    std::vector<double> less(power.begin(), power.end());
    less[period] -= kVisibleMw;
    return (unit.cost(power) - unit.cost(less)) / kVisibleMw;
}

/// A unit that its ramp alone keeps up while its island's price is negative and below its cost. None where a unit that
/// is free to move bids below zero, as that sets the price.
std::optional<int> unitHeldUpIn(const Day& day, const Plan& plan, const ScheduleResult& result, int period) {
    const double least = kVisiblePrice * day.priceUnit;
    std::vector<int> held(day.islands.size(), -1);
    std::vector<bool> hasNegativeBid(day.islands.size(), false);
    for (int d = 0; d < day.movableCount(); ++d) {
        const Device& unit = *day.devices[d];
        const int bus = unit.terminals()[0].bus;
        const BusSchedule& prices = result.buses[bus];
        if (day.origins[d].kind != Day::Origin::Kind::Unit ||
            !(prices.energy[period] < -least && prices.lmp[period] < -least)) {
            continue;
        }
        const double mw = plan[d][period];
        const Interval room = unit.room(plan[d], period);
        const double marginal = marginalCost(unit, plan[d], period);
        if (room.lower < mw - kVisibleMw) {
            if (room.upper > mw + kVisibleMw && marginal < 0) {
                hasNegativeBid[day.islands.ofBus[bus]] = true;
            }
        } else if (unit.limits(period).lower < mw - kVisibleMw && marginal > prices.lmp[period] + least) {
            held[day.islands.ofBus[bus]] = d;
        }
    }
    for (int island = 0; island < count(held); ++island) {
        if (held[island] >= 0 && !hasNegativeBid[island]) {
            return held[island];
        }
    }
    return std::nullopt;
}

void explainNegativePrices(const Day& day, const Plan& plan, ScheduleResult& result) {
    int periods = 0;
    int worstPeriod = 0;
    int worstUnit = 0;
    double lowest = 0;
    for (int t = 0; t < day.periods(); ++t) {
        if (const std::optional<int> unit = unitHeldUpIn(day, plan, result, t)) {
            ++periods;
            if (const double price = result.buses[day.injectors[*unit][0].bus].energy[t]; price < lowest) {
                lowest = price;
                worstPeriod = t;
                worstUnit = *unit;
            }
        }
    }
    if (periods > 0) {
        result.summary.warnings.push_back(
            fmt::format("Ramp limits make the price negative in {}, down to {} $/MWh at {}: {} must run higher then "
                        "than is needed, "
                        "to be within reach of its output before or after.",
                        counted(periods, "period"), formatNumber(lowest, -4), day.inputs.profiles.times[worstPeriod],
                        day.label(worstUnit)));
    }
}

}  // namespace

void addRemarks(const Day& day, const Plan& plan, ScheduleResult& result) {
    explainNegativePrices(day, plan, result);
    for (int line = 0; line < count(result.dcLineMw); ++line) {
        if (const auto warning = dc::negativeLossWarning(day.network, line, std::ranges::min(result.dcLineMw[line]))) {
            result.summary.warnings.push_back(*warning);
        }
    }
}

}  // namespace gridsplit::scheduling
