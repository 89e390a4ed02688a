#include "core/dispatch/solver/report.h"

#include <cmath>
#include <map>

#include "core/dc/prices.h"
#include "core/dispatch/tables.h"

namespace gridsplit::scopf {
namespace {

constexpr double kLeastShadowPrice = 1e-5;
/// A dispatch that is not solved may overload a branch after nearly every contingency.
constexpr int kListedWhenUnsolved = 20;

std::vector<Price> busPrices(const Setup& setup, const std::vector<State>& states) {
    const Network& network = setup.network;
    std::vector<double> islandPrices(setup.demand.size(), 0);
    std::vector<double> weights(network.branches.size(), 0);
    for (const State& state : states) {
        kernels::addScaled(1, state.islandPrices, islandPrices);
        for (const Limit& limit : state.limits) {
            for (const Term& term : limit.branchTerms) {
                weights[term.index] += limit.multiplier * term.weight;
            }
        }
    }
    std::vector<dc::Injector> movable;
    for (int control = 0; control < setup.controlCount(); ++control) {
        if (setup.controls[control].cost.range() > 0) {
            movable.push_back(setup.injectors[control]);
        }
    }
    std::vector<double> loads(network.buses.size());
    std::ranges::transform(network.buses, loads.begin(), &Bus::loadMw);
    std::vector<Price> prices;
    prices.reserve(loads.size());
    const std::vector<double> lmps = dc::locationalPrices(setup.model, islandPrices, weights);
    for (const auto& [lmp, energy, congestion] : dc::splitPrices(setup.model.islands(), movable, lmps, loads)) {
        prices.push_back({lmp, energy, congestion});
    }
    return prices;
}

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
    }

    /// `screened` are the overloads after contingencies, when preventive.
    void addLimits(const std::vector<State>& states, const std::vector<dc::Overload>& screened) {
        for (const dc::Overload& overload : best_.overloads) {
            if (overload.contingency == kIntact) {
                note(kIntact, overload.branch, overload.flowMw);
            }
        }
        for (const dc::Overload& overload : screened) {
            note(overload.contingency, overload.branch, overload.flowMw);
        }
        for (const Redispatch& redispatch : best_.redispatches) {
            for (const Redispatch::Line& line : redispatch.lines) {
                note(redispatch.contingency, line.branch, line.flowMw);
            }
        }
        for (const State& state : states) {
            for (const Limit& limit : state.limits) {
                if (std::abs(limit.multiplier) > kLeastShadowPrice) {
                    note(limit.contingency, limit.branch, flowOf(limit), std::abs(limit.multiplier));
                }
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
        for (const Redispatch& redispatch : best_.redispatches) {
            const bool losesUnit = !setup_.contingencies.secured[redispatch.contingency].generators.empty();
            if (losesUnit ? !redispatch.moves.empty()
                          : best_.overloadBeforeMw[redispatch.contingency] - redispatch.overloadMw > kVisibleMw) {
                reportOf(redispatch.contingency);
            }
        }
    }

private:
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
        const double rating = setup_.limits.emergency[branch];
        const dc::Window window = contingency == kIntact ? setup_.limits.intact[branch] : dc::Window{-rating, rating};
        const double excess = window.excess(flow) > kVisibleMw ? window.excess(flow) : 0;
        if (excess > 0 || shadowPrice > 0) {
            const double nearer =
                std::abs(window.upper - flow) < std::abs(flow - window.lower) ? window.upper : window.lower;
            limits_[{contingency, branch}] = {
                -1, branch, flow, std::abs(nearer), excess, excess > 0 ? setup_.penalty : shadowPrice};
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
        std::vector<Term> moves;
        if (const auto redispatch = redispatches_.find(index); redispatch != redispatches_.end()) {
            moves = redispatch->second->moves;
            report.overloadMw = redispatch->second->overloadMw;
        } else if (!contingency.generators.empty()) {
            for (const double mw : Event(setup_, index).pickUp(best_.mw)) {
                moves.push_back({count(moves), mw});
            }
        }
        for (const auto& [control, mw] : moves) {
            const Control& moved = setup_.controls[control];
            if (moved.kind == Control::Kind::Shedding) {
                report.islandShedding.push_back({moved.index, mw});
            } else if (mw != 0 &&
                       !std::binary_search(contingency.generators.begin(), contingency.generators.end(), moved.index)) {
                report.generatorMoves.push_back({moved.index, mw});
            }
        }
        std::erase_if(report.islandShedding, [](const Move& shed) { return std::abs(shed.mw) <= kVisibleMw; });
        return found->second;
    }

    const Setup& setup_;
    const Assessment& best_;
    DispatchResult& result_;
    std::vector<double> flows_;
    std::map<int, const Redispatch*> redispatches_;
    std::map<std::pair<int, int>, LimitReport> limits_;
    std::map<int, int> reports_;
};

}  // namespace

void describeDispatch(const Setup& setup, Search& search, const admm::ConvergenceTest& convergence,
                      DispatchResult& result) {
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
    reporter.addLimits(search.certificate(), last.overloads);
    reporter.addRedispatches();
    result.islanding = describeIslanding(setup.network, setup.contingencies, result.generatorMw);
}

}  // namespace gridsplit::scopf
