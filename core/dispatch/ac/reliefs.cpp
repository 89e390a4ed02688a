// A move is worth a limit's price times the excess that it takes off that limit, to first order.

#include "core/dispatch/ac/reliefs.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace gridsplit::acopf {
namespace {

constexpr int kMostLimits = 40;
/// A move that does less than this for each per unit of its size is not said to relieve a limit.
constexpr double kLeastMwEffect = 0.03;
constexpr double kLeastSetPointEffect = 0.1;
constexpr double kLeastReliefMva = 0.05;

/// The dearest contingency of each limit.
std::vector<PricedLimit> leading(std::vector<PricedLimit> limits) {
    std::ranges::stable_sort(limits, std::greater<>(), &PricedLimit::price);
    std::set<Limit> seen;
    std::erase_if(
        limits, [&](const PricedLimit& each) { return count(seen) >= kMostLimits || !seen.insert(each.limit).second; });
    std::ranges::stable_sort(limits, {}, &PricedLimit::contingency);
    return limits;
}

}  // namespace

std::vector<Relief> findReliefs(const Setup& setup, const Assessor& assessor, const Assessment& at,
                                std::vector<PricedLimit> limits, ContingencyJudge& judge) {
    const Network& network = setup.network;
    const State& state = at.optimum.state;
    std::vector<double> worth(2 * network.generators.size(), 0);
    std::vector<Relief> reliefs(worth.size());
    std::optional<int> solved;
    for (const auto& [contingency, report, limit, price] : leading(std::move(limits))) {
        if (std::exchange(solved, contingency) != contingency) {
            contingency < 0 ? judge.solve({}, {}, {})
                            : judge.solve(setup.secured[contingency], assessor.lossOf(contingency),
                                          at.consequences[contingency].moves);
        }
        const Sensitivity excess = excessOver(setup, judge.solver(), limit);
        const bool isFlow = limit.kind == Limit::Kind::Flow;
        for (const Control& control : setup.controls) {
            if (control.generator < 0) {
                continue;
            }
            const Generator& unit = network.generators[control.generator];
            const auto weigh = [&, report = report, limit = limit, price = price](bool bySetPoint, double slope,
                                                                                  double move, double leastSlope) {
                const double reliefMva = -slope * move * network.baseMva;
                const int slot = 2 * control.generator + (bySetPoint ? 1 : 0);
                if (std::abs(slope) >= leastSlope && reliefMva >= kLeastReliefMva && price * reliefMva > worth[slot]) {
                    worth[slot] = price * reliefMva;
                    reliefs[slot] = {control.generator,
                                     bySetPoint,
                                     report,
                                     isFlow ? limit.element : -1,
                                     isFlow || limit.concernsInterface() ? -1 : limit.element,
                                     limit.concernsInterface() ? limit.element : -1};
                }
            };
            const security::ScheduleSlope& slope = excess.slopes[unit.bus];
            weigh(false, slope.byMw, state[control.variable] - unit.pMw / network.baseMva, kLeastMwEffect);
            if (judge.solver().stairOf(unit.bus) == security::Stair::AtSetPoint) {
                weigh(true, slope.byHeldVoltage, state[Setup::voltageOf(setup.nodeOfBus[unit.bus])] - unit.vmSet,
                      kLeastSetPointEffect);
            }
        }
    }
    std::vector<Relief> found;
    for (int slot = 0; slot < count(worth); ++slot) {
        if (worth[slot] > 0) {
            found.push_back(reliefs[slot]);
        }
    }
    return found;
}

}  // namespace gridsplit::acopf
