#include "core/dispatch/solver/islanding.h"

#include <cmath>

#include "core/dispatch/solver/redispatch.h"
#include "core/dispatch/tables.h"
#include "core/security/dc/aftermath_flows.h"

namespace gridsplit::scopf {
namespace {

void listOverloads(const Setup& setup, const std::vector<double>& intactFlows, const std::vector<Term>& flows,
                   IslandingReport& report) {
    report.overloads.clear();
    for (const auto& [branch, flow] : flows) {
        const LimitReport limit = reportOfFlow(setup, branch, flow, true);
        if (limit.overloadMw > kVisibleMw && !isNoWorse(setup.limits, branch, intactFlows, flow)) {
            report.overloads.push_back(limit);
        }
    }
    std::ranges::stable_sort(report.overloads, std::greater{}, &LimitReport::overloadMw);
}

/// A corrective dispatch may move its units instead of leaving the loss to their Pmax. It does so where that sheds
/// nothing and leaves less overload.
void tryRedispatches(const Setup& solved, DispatchOptions options, std::vector<double> mw,
                     const std::vector<double>& flows, std::vector<IslandingReport>& reports, Cluster& cluster) {
    ContingencyList troubled;
    std::vector<IslandingReport*> owners;
    for (IslandingReport& report : reports) {
        if (report.troubleMw() > 0) {
            troubled.contingencies.push_back(report.contingency);
            owners.push_back(&report);
        }
    }
    if (owners.empty()) {
        return;
    }
    options.islanding = true;
    options.generatorOutages = false;
    const Setup setup(solved.grid, options, troubled, solved.standIn);
    mw.resize(setup.controlCount(), 0);  // Only the shedding controls differ, which come last and stand at zero.
    const std::vector<Redispatch> redispatches = spread<Redispatch>(
        cluster, count(owners), [&](int index) { return bestRedispatch(setup, index, mw, flows, {}); });
    for (const Redispatch& redispatch : redispatches) {
        IslandingReport moved = *owners[redispatch.contingency];
        moved.shedMw = moved.surplusMw = 0;
        std::vector<Term> after;
        after.reserve(redispatch.lines.size());
        for (const Redispatch::Line& line : redispatch.lines) {
            after.push_back({line.branch, line.flowMw});
        }
        listOverloads(setup, flows, after, moved);
        if (std::isfinite(redispatch.overloadMw) && redispatch.shedMw <= kVisibleMw &&
            moved.troubleMw() < owners[redispatch.contingency]->troubleMw()) {
            ContingencyReport action;
            describeRedispatch(setup, redispatch, action);
            moved.generatorMoves = std::move(action.generatorMoves);
            *owners[redispatch.contingency] = std::move(moved);
        }
    }
}

}  // namespace

std::vector<IslandingReport> checkIslanding(const Setup& setup, const DispatchOptions& options,
                                            const Network& dispatched, const std::vector<double>& mw,
                                            Cluster& cluster) {
    const ContingencySet& set = setup.contingencies;
    std::vector<Contingency> splitting = set.islanding;
    for (int index = 0; index < count(set.secured); ++index) {
        if (!set.losses[index].cutOff.empty() && set.losses[index].takesPower()) {
            splitting.push_back(set.secured[index]);
        }
    }
    if (splitting.empty()) {
        return {};
    }
    const std::vector<double> flows = setup.flowsAt(mw);
    const std::vector<dc::AftermathCheck> checks =
        dc::checkAftermaths(setup.model, setup.limits, dispatched, flows, splitting, cluster);
    std::vector<IslandingReport> reports;
    for (int index = 0; index < count(checks); ++index) {
        const dc::AftermathCheck& check = checks[index];
        IslandingReport& report =
            reports.emplace_back(IslandingReport{std::move(splitting[index]), check.busesCutOff, check.loadCutOffMw,
                                                 check.generationCutOffMw, index >= count(set.islanding)});
        if (!report.inObjective) {
            report.shedMw = check.shedMw > kVisibleMw ? check.shedMw : 0;
            report.surplusMw = check.surplusMw > kVisibleMw ? check.surplusMw : 0;
            listOverloads(setup, flows, check.overloads, report);
        }
    }
    if (setup.security == Security::Corrective) {
        tryRedispatches(setup, options, mw, flows, reports, cluster);
    }
    return reports;
}

}  // namespace gridsplit::scopf
