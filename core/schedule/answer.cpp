#include "core/schedule/answer.h"

#include <algorithm>
#include <cmath>

#include "core/base/parallel.h"
#include "core/dc/prices.h"
#include "core/schedule/limit_report.h"
#include "core/schedule/remarks.h"

namespace gridsplit::scheduling {
namespace {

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
        dc::splitPrices(day.islands, day.injectors, busPrices(day, duals, period), day.busLoads(period));
    const double steps = 1e6 * std::pow(10, std::max(0.0, std::ceil(-std::log10(day.priceUnit))));
    for (int bus = 0; bus < count(buses); ++bus) {
        const double lmp = buses[bus].lmp[period] = shortened(prices[bus].lmp, steps);
        const double energy = buses[bus].energy[period] = shortened(prices[bus].energy, steps);
        buses[bus].congestion[period] = shortened(lmp - energy, steps);  // so that the rounded parts add up
    }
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
    result.branchFlowMw.assign(day.network.branches.size(), unknown);
    result.interfaceMw.assign(day.network.interfaces.size(), unknown);
    parallelFor(day.periods(), [&](int t) {
        const std::vector<double> injections = day.injections(plan, t);
        const std::vector<double> flows = day.gridIn(t).model().flows(injections);
        const std::vector<double> angles = day.gridIn(t).model().anglesDeg(injections);
        for (int branch = 0; branch < count(flows); ++branch) {
            result.branchFlowMw[branch][t] = shortened(flows[branch]);
        }
        for (int bus = 0; bus < count(angles); ++bus) {
            result.buses[bus].angleDeg[t] = day.islands.ofBus[bus] < 0 ? kUnknown : shortened(angles[bus], 1e9);
        }
        writePrices(day, duals[t], t, result.buses);
        for (int index = 0; index < count(result.interfaceMw); ++index) {
            result.interfaceMw[index][t] = shortened(day.gridIn(t).limits().mwOf(count(flows) + index, flows));
        }
    });
    writeLimits(day, plan, duals, result);
    addRemarks(day, plan, result);
}

}  // namespace gridsplit::scheduling
