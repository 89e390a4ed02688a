#include "core/schedule/answer.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/dc/prices.h"
#include "core/schedule/remarks.h"

namespace gridsplit::scheduling {
namespace {

/// A flow counts as on its limit up to this far over it, which is the precision of the balance that is promised.
constexpr double kOnLimitMw = 0.01;
constexpr double kLeastShadowPrice = 1e-4;

/// Digits far below the solver's accuracy would double the size of the printed result, and the time to write it.
double shortened(double value, double perUnit = 1e6) {
    return std::nearbyint(value * perUnit) / perUnit + 0.0;
}

void writeDevices(const Day& day, const Plan& plan, ScheduleResult& result) {
    const PerPeriod zero(day.periods());
    result.generators.assign(day.network.generators.size(), {zero});
    result.dcLineMw.assign(day.network.dcLines.size(), zero);
    for (const DeviceSpec& spec : day.inputs.devices.devices) {
        result.devices.push_back({spec.name, spec.kind, spec.bus, zero});
    }
    std::vector<bool> hasProfile(day.network.generators.size());
    for (const Profile& profile : day.inputs.profiles.availability) {
        hasProfile[profile.target] = true;
    }
    for (int d = 0; d < day.deviceCount(); ++d) {
        const auto [kind, index] = day.origins[d];
        PerPeriod power(plan[d].begin(), plan[d].end());
        if (kind == Day::Origin::Kind::Listed) {
            result.devices[index].pMw = std::move(power);
            day.devices[d]->describe(result.devices[index], result.summary.warnings);
        } else if (kind == Day::Origin::Kind::DcLine) {
            result.dcLineMw[index] = std::move(power);
        } else {
            result.generators[index].pMw = std::move(power);
            for (int t = 0; hasProfile[index] && t < day.periods(); ++t) {
                result.generators[index].availableMw.push_back(day.devices[d]->limits(t).upper);
            }
        }
    }
}

void writePrices(const Day& day, const PeriodDuals& duals, int period, std::vector<BusSchedule>& buses) {
    const std::vector<dc::BusPrice> prices =
        dc::splitPrices(day.islands, day.injectors, busPrices(day, duals), day.busLoads(period));
    const double steps = 1e6 * std::pow(10, std::max(0.0, std::ceil(-std::log10(day.priceUnit))));
    for (int bus = 0; bus < count(buses); ++bus) {
        const double lmp = buses[bus].lmp[period] = shortened(prices[bus].lmp, steps);
        const double energy = buses[bus].energy[period] = shortened(prices[bus].energy, steps);
        buses[bus].congestion[period] = shortened(lmp - energy, steps);  // so that the rounded parts add up
    }
}

/// The limits that are exceeded, or priced and reached.
std::vector<PeriodLimit> limitsIn(const Day& day, const PeriodDuals& duals, int period,
                                  const std::vector<double>& flows) {
    const std::vector<double> multipliers = multipliersByBranch(day, duals);
    std::vector<PeriodLimit> limits;
    for (int branch = 0; branch < count(flows); ++branch) {
        const dc::Window& window = day.limits.intact[branch];
        const double flow = flows[branch];
        const double end = window.upper - flow < flow - window.lower ? window.upper : window.lower;
        const double overload = window.excess(flow);
        const double price = std::abs(multipliers[branch]);
        if (overload > kOnLimitMw ||
            (price > kLeastShadowPrice * day.priceUnit && std::abs(flow - end) <= kOnLimitMw + 0.01 * std::abs(end))) {
            limits.push_back(
                {period, branch, shortened(flow), std::abs(end), overload > kOnLimitMw ? overload : 0, price});
        }
    }
    return limits;
}

}  // namespace

void writeAnswer(const Day& day, const Plan& plan, const Duals& duals, ScheduleResult& result) {
    const PlanCost cost = costOf(day, plan);
    result.generationCost = cost.generation * day.horizon.stepHours;
    result.unservedCost = cost.unserved * day.horizon.stepHours;
    result.penaltyCost = cost.penalty * day.horizon.stepHours;
    result.objective = cost.total() * day.horizon.stepHours;
    writeDevices(day, plan, result);

    const PerPeriod unknown(day.periods(), kUnknown);
    result.buses.assign(day.network.buses.size(), {unknown, unknown, unknown, unknown});
    result.branchFlowMw.assign(day.limits.intact.size(), unknown);
    std::vector<std::vector<PeriodLimit>> limits(day.periods());
    parallelFor(day.periods(), [&](int t) {
        const std::vector<double> injections = day.injections(plan, t);
        const std::vector<double> flows = day.model.flows(injections);
        const std::vector<double> angles = day.model.anglesDeg(injections);
        for (int branch = 0; branch < count(flows); ++branch) {
            result.branchFlowMw[branch][t] = shortened(flows[branch]);
        }
        for (int bus = 0; bus < count(angles); ++bus) {
            result.buses[bus].angleDeg[t] = day.islands.ofBus[bus] < 0 ? kUnknown : shortened(angles[bus], 1e9);
        }
        writePrices(day, duals[t], t, result.buses);
        limits[t] = limitsIn(day, duals[t], t, flows);
    });
    for (const std::vector<PeriodLimit>& ofPeriod : limits) {
        for (const PeriodLimit& limit : ofPeriod) {
            (limit.overloadMw > 0 ? result.violated : result.binding).push_back(limit);
        }
    }
    std::ranges::stable_sort(result.violated, std::greater{}, &PeriodLimit::overloadMw);
    addRemarks(day, plan, result);
}

}  // namespace gridsplit::scheduling
