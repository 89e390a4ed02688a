#include "core/dispatch/ac/report.h"

#include <algorithm>
#include <cmath>

#include "core/ac/limits.h"
#include "core/dispatch/ac/prices.h"
#include "core/dispatch/ac/reliefs.h"
#include "core/grid/interfaces.h"

namespace gridsplit::acopf {
namespace {

/// In $/MWh. An interior point leaves every limit a little.
constexpr double kLeastShadowPrice = 1e-2;
constexpr double kAtLimitMvar = 1e-2;

class Reporter {
public:
    Reporter(const Setup& setup, const Search& search, DispatchResult& result)
        : setup_(setup),
          best_(search.best),
          held_(search.held),
          state_(best_.optimum.state),
          operating_(setup.operating(state_)),
          result_(result) {}

    const Network& operating() const { return operating_; }
    const std::vector<PricedLimit>& priced() const { return priced_; }

    void addOutputs() {
        PowerFlowResult& intact = result_.ac.state;
        for (const Bus& bus : operating_.buses) {
            intact.buses.push_back(bus.inService() ? BusVoltage{bus.vm, bus.vaDeg} : BusVoltage());
        }
        for (const Generator& unit : operating_.generators) {
            const bool atLimit = std::min(unit.qMax - unit.qMvar, unit.qMvar - unit.qMin) < kAtLimitMvar;
            intact.generators.push_back(operating_.isLive(unit) ? UnitOutput{unit.pMw, unit.qMvar, atLimit}
                                                                : UnitOutput());
            result_.generatorMw.push_back(intact.generators.back().mw);
        }
        for (const DcLine& line : operating_.dcLines) {
            const bool runs = operating_.isLive(line);
            result_.dcLineMw.push_back(runs ? line.pMw : 0);
            result_.ac.dcLineFromMvar.push_back(runs ? line.qFromMvar : 0);
            result_.ac.dcLineToMvar.push_back(runs ? line.qToMvar : 0);
        }
        intact.dcLineMw = result_.dcLineMw;
        intact.unservedMw = setup_.energisation.deadLoadMw;
    }

    void addFlows() {
        PowerFlowResult& intact = result_.ac.state;
        const double base = operating_.baseMva;
        intact.lossesMw = 0;
        intact.branches.resize(operating_.branches.size());
        result_.branches.resize(operating_.branches.size());
        for (int index = 0; index < count(setup_.links); ++index) {
            const Link& link = setup_.links[index];
            const Branch& branch = operating_.branches[link.branch];
            const auto [sent, returned] = flowsOf(link, state_);
            intact.branches[link.branch] = {sent.real() * base, sent.imag() * base, returned.real() * base,
                                            returned.imag() * base};
            intact.lossesMw += (sent + returned).real() * base;
            const bool hasWorst = !setup_.secured.empty() && std::isfinite(branch.emergencyRating());
            result_.branches[link.branch] = {
                sent.real() * base, hasWorst ? best_.peakMva[link.branch] / branch.emergencyRating() : kUnknown};
            addRating(-1, link.branch, ac::ratedFlow(operating_, intact, link.branch),
                      best_.optimum.ratingPrices[index]);
        }
        result_.interfaces = interfaceFlowsIn(intact, operating_);
        for (const InterfaceFlow& flow : result_.interfaces) {
            addInterface(-1, flow, best_.optimum.ratingPrices[count(setup_.links) + flow.index]);
        }
    }

    void addContingency(int index, const Loss& loss) {
        const Consequence& consequence = best_.consequences[index];
        if (!consequence.hasState) {
            result_.ac.unsolved.push_back(setup_.secured[index]);
            return;
        }
        ContingencyReport report{setup_.secured[index]};
        const size_t pricedBefore = priced_.size();
        report.overloadBeforeMw = consequence.overloadBeforeMva;
        for (const auto& [limit, mva] : consequence.excesses) {
            addExcess(index, limit, mva, report);
        }
        if (const auto found = held_.find(index); found != held_.end()) {
            for (const HeldLimit& held : found->second) {
                addBinding(index, held, consequence);
            }
        }
        for (int control = 0; control < count(consequence.moves); ++control) {
            if (consequence.moves[control] != 0 && !loss.takes(control)) {
                report.generatorMoves.push_back(
                    {setup_.controls[control].generator, consequence.moves[control] * operating_.baseMva});
            }
        }
        std::ranges::stable_sort(report.support, std::greater<>(),
                                 [](const ReactiveSupport& each) { return std::abs(each.mvar); });
        if (priced_.size() > pricedBefore || !report.generatorMoves.empty() ||
            consequence.totalMva() > ac::kMvaMargin) {
            result_.contingencies.push_back(std::move(report));
        }
    }

private:
    /// The report of the present contingency is the next to be added.
    int reportNumber(int contingency) const { return contingency < 0 ? -1 : count(result_.contingencies); }

    void addRating(int contingency, int branch, double mva, double price) {
        const Branch& rated = operating_.branches[branch];
        const double rating = contingency < 0 ? rated.normalRating() : rated.emergencyRating();
        const bool isBroken = ac::isOverloaded(mva, rating);
        price = isBroken ? setup_.options.penalty : price;
        if (isBroken || price > kLeastShadowPrice) {
            (isBroken ? result_.violated : result_.binding)
                .push_back({reportNumber(contingency), branch, mva, rating, isBroken ? mva - rating : 0, price});
            priced_.push_back({contingency, reportNumber(contingency), {Limit::Kind::Flow, branch}, price});
        }
    }

    void addInterface(int contingency, const InterfaceFlow& flow, double price) {
        price = flow.excessMw > 0 ? setup_.options.penalty : price;
        if (price > kLeastShadowPrice) {
            (flow.excessMw > 0 ? result_.violated : result_.binding)
                .push_back({reportNumber(contingency), subjectOf(flow, operating_).index, flow.flowMw, flow.limitMw,
                            flow.excessMw, price, flow.index});
            const Interface& corridor = operating_.interfaces[flow.index];
            const bool isHigh = flow.limitMw == (contingency < 0 ? corridor.maxMw : corridor.emergencyMaxMw);
            priced_.push_back({contingency,
                               reportNumber(contingency),
                               {isHigh ? Limit::Kind::HighInterface : Limit::Kind::LowInterface, flow.index},
                               price});
        }
    }

    /// `excessMw` is negative where there is room.
    InterfaceFlow interfaceAt(Limit limit, double excessMw) const {
        const Interface& corridor = operating_.interfaces[limit.element];
        const double mw = limit.kind == Limit::Kind::HighInterface ? corridor.emergencyMaxMw + excessMw
                                                                   : corridor.emergencyMinMw - excessMw;
        return judgeInterface(operating_, limit.element, mw, LimitSet::Emergency);
    }

    void addExcess(int contingency, Limit limit, double mva, ContingencyReport& report) {
        report.overloadMw += limit.kind == Limit::Kind::Flow || limit.concernsInterface() ? mva : 0;
        if (mva <= ac::kMvaMargin) {
            return;
        }
        if (limit.kind == Limit::Kind::Flow) {
            addRating(contingency, limit.element, operating_.branches[limit.element].emergencyRating() + mva, 0);
        } else if (limit.concernsInterface()) {
            addInterface(contingency, interfaceAt(limit, mva), 0);
        } else if (limit.concernsBalance()) {
            report.islandShedding.push_back({limit.element, limit.kind == Limit::Kind::Shedding ? mva : -mva});
        } else {
            report.support.push_back({limit.element, limit.kind == Limit::Kind::LowVoltage ? mva : -mva});
            priced_.push_back({contingency, reportNumber(contingency), limit, setup_.options.penalty});
        }
    }

    void addBinding(int contingency, const HeldLimit& held, const Consequence& consequence) {
        const auto excess = std::ranges::find(consequence.excesses, held.limit, &Excess::limit);
        const bool isBroken = excess != consequence.excesses.end() && excess->mva > ac::kMvaMargin;
        if (isBroken || held.price <= kLeastShadowPrice || held.tangents.empty() || held.limit.concernsBalance()) {
            return;
        }
        const double room = std::min(0.0, held.tangents.back().at(state_, consequence.moves)) * operating_.baseMva;
        if (held.limit.concernsInterface()) {
            addInterface(contingency, interfaceAt(held.limit, room), held.price);
        } else if (held.limit.kind == Limit::Kind::Flow) {
            addRating(contingency, held.limit.element, operating_.branches[held.limit.element].emergencyRating() + room,
                      held.price);
        } else {
            priced_.push_back({contingency, reportNumber(contingency), held.limit, held.price});
        }
    }

    const Setup& setup_;
    const Assessment& best_;
    const HeldLimits& held_;
    const State& state_;
    Network operating_;
    DispatchResult& result_;
    std::vector<PricedLimit> priced_;
};

}  // namespace

void describeDispatch(const Setup& setup, const Assessor& assessor, const Search& search, DispatchResult& result) {
    const Assessment& best = search.best;
    result.objective = best.objective;
    result.generationCost = setup.generationCost(best.optimum.state);
    result.penaltyCost = result.objective - result.generationCost;

    Reporter reporter(setup, search, result);
    reporter.addOutputs();
    reporter.addFlows();
    for (const int index : assessor.all()) {
        reporter.addContingency(index, assessor.lossOf(index));
    }
    std::ranges::stable_sort(result.violated, std::greater<>(), &LimitReport::overloadMw);
    std::ranges::stable_sort(result.binding, std::greater<>(), &LimitReport::shadowPrice);

    ContingencyJudge judge(setup, best.optimum.state, {reporter.operating(), {.alwaysSupport = true}});
    judge.solver().solve({});
    result.prices = pricesOf(setup, best.optimum, judge.solver());
    result.ac.reliefs = findReliefs(setup, assessor, best, reporter.priced(), judge);
}

}  // namespace gridsplit::acopf
