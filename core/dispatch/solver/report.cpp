#include "core/dispatch/solver/report.h"

#include <cmath>
#include <map>

#include "core/dispatch/aftermath.h"
#include "core/dispatch/solver/bus_prices.h"
#include "core/dispatch/solver/islanding.h"
#include "core/dispatch/tables.h"
#include "core/grid/interfaces.h"
#include "core/security/dc/aftermath_flows.h"

namespace gridsplit::scopf {
namespace {

constexpr double kLeastShadowPrice = 1e-5;
/// A dispatch that is not solved may overload a branch after nearly every contingency.
constexpr int kListedWhenUnsolved = 20;

class Reporter {
public:
    Reporter(const Setup& setup, const Assessment& best, DispatchResult& result)
        : setup_(setup), best_(best), result_(result), flows_(setup.flowsAt(best.mw)) {
        for (const Redispatch& redispatch : best.redispatches) {
            redispatches_[redispatch.contingency] = &redispatch;
        }
    }

    void addOutputs(const std::vector<double>& peakMw) {
        result_.generatorMw.assign(setup_.network.generators.size(), 0);
        result_.dcLineMw.assign(setup_.network.dcLines.size(), 0);
        for (int index = 0; index < setup_.controlCount(); ++index) {
            if (const Control& control = setup_.controls[index]; control.kind != Control::Kind::Shedding) {
                (control.kind == Control::Kind::Generator ? result_.generatorMw : result_.dcLineMw)[control.index] =
                    best_.mw[index];
            }
        }
        for (int branch = 0; branch < count(flows_); ++branch) {
            const double rating = setup_.limits.emergency[branch];
            result_.branches.push_back(
                {flows_[branch], peakMw.empty() || std::isinf(rating) ? kUnknown : peakMw[branch] / rating});
        }
        result_.interfaces = dcInterfaceFlows(setup_.network, LimitSet::Normal, flows_);
    }

    /// A preventive optimisation shares lost power without the units' stops. What is reported is the state with them.
    void checkPickUps(const Network& dispatched, Cluster& cluster) {
        std::vector<int> numbers;
        std::vector<Contingency> contingencies;
        for (int index = 0; index < count(setup_.contingencies.secured); ++index) {
            if (setup_.takesPower(index)) {
                numbers.push_back(index);
                contingencies.push_back(setup_.contingencies.secured[index]);
            }
        }
        if (numbers.empty()) {
            return;
        }
        finder_.emplace(dispatched);
        std::vector<dc::AftermathCheck> checks =
            dc::checkAftermaths(setup_.model, setup_.limits, dispatched, flows_, contingencies, cluster);
        for (int slot = 0; slot < count(numbers); ++slot) {
            pickUps_[numbers[slot]] = std::move(checks[slot]);
        }
    }

    /// `screened` are the overloads after contingencies, when preventive.
    void addLimits(const std::vector<State>& states, const std::vector<dc::Overload>& screened) {
        for (const dc::Overload& overload : best_.overloads) {
            if (overload.contingency == kIntact) {
                note(kIntact, overload.branch, overload.flowMw);
            }
        }
        for (const dc::Overload& overload : screened) {
            if (isFlowLimit(overload.branch)) {
                note(overload.contingency, overload.branch, overload.flowMw);
            }
        }
        for (const Redispatch& redispatch : best_.redispatches) {
            for (const Redispatch::Line& line : redispatch.lines) {
                note(redispatch.contingency, line.branch, line.flowMw);
            }
        }
        for (const State& state : states) {
            for (const Limit& limit : state.limits) {
                if (std::abs(limit.multiplier) > kLeastShadowPrice * setup_.priceUnit && isFlowLimit(limit.branch)) {
                    note(limit.contingency, limit.branch, flowOf(limit), std::abs(limit.multiplier));
                }
            }
        }
        std::erase_if(limits_, [&](const auto& each) {
            return each.second.overloadMw > 0 && pickUps_.contains(each.first.first);
        });
        for (const auto& [contingency, check] : pickUps_) {
            for (const auto& [branch, flow] : check.overloads) {
                note(contingency, branch, flow);
            }
        }
        for (auto& [key, limit] : limits_) {
            limit.contingency = key.first == kIntact ? -1 : reportOf(key.first);
            (limit.overloadMw > 0 ? result_.violated : result_.binding).push_back(limit);
        }
        std::stable_sort(result_.violated.begin(), result_.violated.end(),
                         [](const auto& a, const auto& b) { return a.overloadMw > b.overloadMw; });
        std::stable_sort(result_.binding.begin(), result_.binding.end(),
                         [](const auto& a, const auto& b) { return a.shadowPrice > b.shadowPrice; });
    }

    void addRedispatches() {
        for (const auto& [contingency, check] : pickUps_) {
            if (check.shedMw + check.surplusMw > kVisibleMw) {
                reportOf(contingency);
            }
        }
        for (const Redispatch& redispatch : best_.redispatches) {
            if (setup_.takesPower(redispatch.contingency)
                    ? !redispatch.moves.empty()
                    : best_.overloadBeforeMw[redispatch.contingency] - redispatch.overloadMw > kVisibleMw) {
                reportOf(redispatch.contingency);
            }
        }
    }

private:
    bool isFlowLimit(int branch) const { return branch < setup_.limits.flowCount(); }

    double flowOf(const Limit& limit) const {
        double flow = limit.flow(flows_, best_.mw);
        if (const auto found = redispatches_.find(limit.contingency); found != redispatches_.end()) {
            const std::vector<double> row = limit.row(setup_);
            for (const Term& move : found->second->moves) {
                flow += row[move.index] * move.weight;
            }
        }
        return flow;
    }

    void note(int contingency, int branch, double flow, double shadowPrice = 0) {
        LimitReport limit = reportOfFlow(setup_, branch, flow, contingency != kIntact);
        limit.overloadMw = limit.overloadMw > kVisibleMw ? limit.overloadMw : 0;
        limit.shadowPrice = limit.overloadMw > 0 ? setup_.penalty : shadowPrice;
        if (limit.shadowPrice > 0) {
            limits_[{contingency, branch}] = limit;
        }
    }

    /// The contingency's place in the result, which it gets when first asked for.
    int reportOf(int index) {
        const auto [found, isNew] = reports_.try_emplace(index, count(result_.contingencies));
        if (!isNew) {
            return found->second;
        }
        const Contingency& contingency = setup_.contingencies.secured[index];
        ContingencyReport& report = result_.contingencies.emplace_back(ContingencyReport{contingency});
        report.overloadBeforeMw = report.overloadMw = best_.overloadBeforeMw[index];
        if (const auto redispatch = redispatches_.find(index); redispatch != redispatches_.end()) {
            describeRedispatch(setup_, *redispatch->second, report);
        } else if (pickUps_.contains(index)) {
            describePickUp(index, report);
        }
        std::erase_if(report.islandShedding, [](const Move& shed) { return std::abs(shed.mw) <= kVisibleMw; });
        return found->second;
    }

    void describePickUp(int index, ContingencyReport& report) const {
        report.overloadMw = 0;
        for (const auto& [branch, flow] : pickUps_.at(index).overloads) {
            report.overloadMw += setup_.limits.afterContingency(branch).excess(flow);
        }
        report.overloadBeforeMw = report.overloadMw;
        const Loss& loss = setup_.contingencies.losses[index];
        const std::vector<double> after = finder_->after(report.contingency).unitMw;
        for (int unit = 0; unit < count(after); ++unit) {
            if (after[unit] != result_.generatorMw[unit] && !std::ranges::binary_search(loss.units, unit)) {
                report.generatorMoves.push_back({unit, after[unit] - result_.generatorMw[unit]});
            }
        }
        for (const int island : loss.islands) {
            const Limit spare = spareCapacityLimit(setup_, index, island);
            const double neededMw = spare.flow({}, best_.mw);
            report.islandShedding.push_back(
                {setup_.caseIsland(island), neededMw - std::clamp(neededMw, spare.window.lower, spare.window.upper)});
        }
    }

    const Setup& setup_;
    const Assessment& best_;
    DispatchResult& result_;
    std::vector<double> flows_;
    std::map<int, const Redispatch*> redispatches_;
    std::map<std::pair<int, int>, LimitReport> limits_;
    std::map<int, int> reports_;
    std::optional<security::AftermathFinder> finder_;
    std::map<int, dc::AftermathCheck> pickUps_;
};

}  // namespace

void describeDispatch(const Setup& setup, const DispatchOptions& options, Search& search,
                      const admm::ConvergenceTest& convergence, DispatchResult& result) {
    const Assessment& best = search.best();
    result.objective = best.objective;
    result.lowerBound = std::isfinite(search.lowerBound()) ? std::min(search.lowerBound(), best.objective) : kUnknown;
    result.generationCost = setup.generationCost(best.mw);
    result.penaltyCost = best.objective - result.generationCost;
    result.rho = search.rho();
    result.prices = search.certificate().empty() ? std::vector<Price>(setup.network.buses.size())
                                                 : busPrices(setup, search.certificate());

    // One more pass for the complete list and each branch's worst loading, unless the user is waiting to stop.
    const bool preventive = setup.security == Security::Preventive;
    dc::Screening last{{}, preventive ? best.overloads : std::vector<dc::Overload>()};
    const Status status = result.summary.status;
    if (!setup.contingencies.secured.empty() && status != Status::Cancelled && status != Status::TimeLimit) {
        const admm::ConvergenceTest patient({}, {.cluster = &convergence.cluster()}, 1, 1);
        const int listed = status == Status::Solved ? count(setup.contingencies.secured) : kListedWhenUnsolved;
        last = search.assessor().screen(search.working(), best.mw, preventive ? listed : 0, true, patient);
    }

    Reporter reporter(setup, best, result);
    reporter.addOutputs(last.peakMw);
    const Network dispatched = dispatchedNetwork(setup.network, result);
    if (preventive) {
        reporter.checkPickUps(dispatched, convergence.cluster());
    }
    reporter.addLimits(search.certificate(), last.overloads);
    reporter.addRedispatches();
    result.islanding = checkIslanding(setup, options, dispatched, best.mw, convergence.cluster());
    result.checksIslanding = true;
}

}  // namespace gridsplit::scopf
