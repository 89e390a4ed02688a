#include "core/dispatch/trouble.h"

#include <algorithm>
#include <set>

namespace gridsplit {

DispatchTrouble::DispatchTrouble(const DispatchResult& result) : contingenciesChecked(result.contingenciesChecked) {
    const auto note = [&](const Contingency& contingency, double shedMw, double surplusMw,
                          const std::vector<Move>& moves) {
        worstShedding = shedMw > worstShedding.mw ? Imbalance{&contingency, shedMw} : worstShedding;
        worstSurplus = surplusMw > worstSurplus.mw ? Imbalance{&contingency, surplusMw} : worstSurplus;
        redispatched += result.security == Security::Corrective && !moves.empty() ? 1 : 0;
    };
    for (const LimitReport& limit : result.violated) {
        overloads.push_back(
            {limit, limit.contingency < 0 ? nullptr : &result.contingencies[limit.contingency].contingency});
    }
    for (const ContingencyReport& report : result.contingencies) {
        double shedMw = 0;
        double surplusMw = 0;
        for (const Move& shed : report.islandShedding) {
            (shed.mw > 0 ? shedMw : surplusMw) += std::max(shed.mw, -shed.mw);
        }
        note(report.contingency, shedMw, surplusMw, report.generatorMoves);
    }
    for (int index = 0; index < count(result.islanding); ++index) {
        const IslandingReport& report = result.islanding[index];
        contingenciesChecked += result.checksIslanding && !report.inObjective ? 1 : 0;
        note(report.contingency, report.shedMw, report.surplusMw, report.generatorMoves);
        for (LimitReport limit : report.overloads) {
            limit.contingency = count(result.contingencies) + index;
            overloads.push_back({limit, &report.contingency, false});
        }
    }
    std::ranges::stable_sort(overloads, std::greater{}, [](const Overload& each) { return each.limit.overloadMw; });
}

std::vector<DispatchTrouble::Overload> DispatchTrouble::worstOfEachBranch() const {
    std::set<std::pair<int, int>> seen;
    std::vector<Overload> worst;
    std::ranges::copy_if(overloads, std::back_inserter(worst), [&](const Overload& each) {
        return seen.emplace(each.limit.branch, each.limit.interfaceIndex).second;
    });
    return worst;
}

}  // namespace gridsplit
