#include "core/schedule/start.h"

#include <algorithm>
#include <cmath>

#include "core/schedule/repair.h"

namespace gridsplit::scheduling {
namespace {

/// The mean marginal cost of the devices that have one, weighted by their ranges.
double typicalPrice(const Day& day) {
    double cost = 0;
    double mw = 0;
    std::vector<double> lower(day.periods());
    std::vector<double> upper(day.periods());
    for (int d = 0; d < day.movableCount(); ++d) {
        double range = 0;
        for (int t = 0; t < day.periods(); ++t) {
            const Interval limits = day.devices[d]->limits(t);
            lower[t] = limits.lower;
            upper[t] = std::min(limits.upper, std::max(limits.lower, 0.0) + std::abs(day.loadMw[t]));
            range += upper[t] - lower[t];
        }
        const double rise = std::abs(day.devices[d]->cost(upper) - day.devices[d]->cost(lower));
        cost += rise;
        mw += rise > 0 ? range : 0;
    }
    return mw > 0 ? cost / mw : 1;
}

void resume(const Day& day, const ScheduleResult& earlier, Point& point) {
    for (int d = 0; d < day.movableCount(); ++d) {
        day.devices[d]->respond({powerIn(earlier, day.origins[d]), 1, 0}, point.plan[d]);
    }
    for (int t = 0; t < day.periods(); ++t) {
        for (int island = 0; island < day.islands.size(); ++island) {
            const PerPeriod& prices = earlier.buses[day.islands.reference[island]].lmp;
            if (t < count(prices) && std::isfinite(prices[t])) {
                point.duals[t].islandPrices[island] = prices[t];
            }
        }
    }
    for (const auto* limits : {&earlier.binding, &earlier.violated}) {
        for (const PeriodLimit& limit : *limits) {
            const Limit* own = limitOf(day, earlier, limit);
            if (own == nullptr) {
                continue;
            }
            const auto [lower, upper] = own->window;
            const bool atUpper = upper - limit.flowMw < limit.flowMw - lower;
            if (std::isfinite(atUpper ? upper : lower) && limit.shadowPrice > 0) {
                const double price = std::min(limit.shadowPrice, day.penalty);
                point.duals[limit.period].limits.push_back({own, atUpper ? price : -price});
            }
        }
    }
}

}  // namespace

const Limit* limitOf(const Day& day, const ScheduleResult& earlier, const PeriodLimit& listed) {
    const PeriodGrid& grid = day.gridIn(listed.period);
    if (listed.interfaceIndex >= count(day.network.interfaces)) {
        return nullptr;
    }
    const int flow = listed.interfaceIndex < 0 ? listed.branch : grid.limits().branchCount() + listed.interfaceIndex;
    if (listed.contingency < 0) {
        return &grid.limit({kIntact, flow});
    }
    const Contingency& lost = earlier.contingencies[listed.contingency];
    const auto found = std::ranges::find_if(grid.secured(), [&](const Contingency& each) {
        return each.branches == lost.branches && each.generators == lost.generators;
    });
    const int contingency = static_cast<int>(found - grid.secured().begin());
    return found == grid.secured().end() || scopf::isOutAfter(grid.setup(), contingency, flow)
               ? nullptr
               : &grid.limit({contingency, flow});
}

const PerPeriod& powerIn(const ScheduleResult& earlier, Day::Origin origin) {
    if (origin.kind == Day::Origin::Kind::Listed) {
        return earlier.devices[origin.index].pMw;
    }
    return origin.kind == Day::Origin::Kind::Unit ? earlier.generators[origin.index].pMw
                                                  : earlier.dcLineMw[origin.index];
}

bool fits(const Network& network, const ScheduleInputs& inputs, const ScheduleResult& earlier) {
    return earlier.hasSchedule() && earlier.periods() == inputs.profiles.periods() &&
           earlier.buses.size() == network.buses.size() && earlier.generators.size() == network.generators.size() &&
           earlier.dcLineMw.size() == network.dcLines.size() &&
           earlier.branchFlowMw.size() == network.branches.size() &&
           earlier.devices.size() == inputs.devices.devices.size();
}

bool resumes(const Day& day) {
    return day.inputs.start != nullptr && fits(day.network, day.inputs, *day.inputs.start);
}

Point startingPoint(const Day& day, Plan plan, NetworkForm form) {
    const double price = typicalPrice(day);
    Point point{std::move(plan), Duals(day.periods(), {std::vector(day.islands.size(), price)}), price / day.typicalMw};
    if (resumes(day)) {
        const ScheduleResult& earlier = *day.inputs.start;
        resume(day, earlier, point);
        if (std::optional<Plan> balanced = repaired(day, point.plan, point.duals)) {
            point.plan = std::move(*balanced);
        }
        if (earlier.form == form && earlier.rho > 0) {
            // The last ρ suited the last small steps, and the way ahead is longer.
            point.rho = std::sqrt(point.rho * earlier.rho);
        }
    }
    return point;
}

}  // namespace gridsplit::scheduling
