#include "core/schedule/limit_report.h"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "core/base/parallel.h"
#include "core/security/dc/aftermath_flows.h"

namespace gridsplit::scheduling {
namespace {

/// A flow counts as on its limit up to this far over it, which is the precision of the balance that is promised.
constexpr double kOnLimitMw = 0.01;
constexpr double kLeastShadowPrice = 1e-4;
/// Of the contingencies that overload one branch in one period, the worst few.
constexpr int kListedPerFlow = 3;

/// One period's part of the report. Its contingencies are those of the period's grid.
class PeriodReport {
public:
    PeriodReport(const Day& day, const Plan& plan, int period)
        : day_(day), grid_(day.gridIn(period)), plan_(plan), period_(period), flows_(day.flows(plan, period)) {}

    void addPriced(const PeriodDuals& duals) {
        for (const auto& [limit, multiplier] : duals.limits) {
            const auto [contingency, flow] = limit->key;
            const double mw = Day::mwOf(*limit, flows_, plan_, period_);
            const double end = multiplier > 0 ? limit->window.upper : limit->window.lower;
            if (isFlow(flow) && std::abs(multiplier) > kLeastShadowPrice * day_.priceUnit &&
                limit->window.excess(mw) <= kOnLimitMw && std::abs(mw - end) <= kOnLimitMw + 0.01 * std::abs(end)) {
                add(contingency == kIntact ? nullptr : &grid_.secured()[contingency], flow, mw).shadowPrice =
                    std::abs(multiplier);
            }
        }
        std::ranges::stable_sort(limits, {}, [](const auto& each) { return each.first.branch; });
    }

    void addOverloads() {
        for (const auto& [flow, share, excessMw] : grid_.limits().loadedBeyond(1, flows_)) {
            if (excessMw > kOnLimitMw) {
                add(nullptr, flow, grid_.limits().mwOf(flow, flows_));
            }
        }
        const scopf::ContingencySet& set = grid_.setup().contingencies;
        std::vector<const Contingency*> upsetting;
        for (int index = 0; index < count(set.secured); ++index) {
            if (set.losses[index].takesPower()) {
                upsetting.push_back(&set.secured[index]);
            }
        }
        // Those are listed as held, so that they take no other's place.
        const auto takesPower = [&](int contingency, int /*flow*/) { return grid_.setup().takesPower(contingency); };
        for (const auto& [contingency, flow, mw, excessMw] :
             day_.screen(flows_, plan_, period_, kListedPerFlow, takesPower).overloads) {
            if (excessMw > kOnLimitMw && !takesPower(contingency, flow)) {
                add(&set.secured[contingency], flow, mw);
            }
        }
        const int inObjective = count(upsetting);
        for (const Contingency& contingency : set.islanding) {
            upsetting.push_back(&contingency);
        }
        addAftermaths(upsetting, inObjective);
    }

    std::vector<std::pair<PeriodLimit, const Contingency*>> limits;
    std::vector<std::pair<PeriodImbalance, const Contingency*>> imbalances;

private:
    bool isFlow(int flow) const { return flow != Limit::kSum && flow < grid_.limits().flowCount(); }

    PeriodLimit& add(const Contingency* after, int flow, double mw) {
        const LimitReport found = scopf::reportOfFlow(grid_.setup(), flow, mw, after != nullptr);
        const bool isOver = found.overloadMw > kOnLimitMw;
        return limits
            .emplace_back(
                PeriodLimit{period_, found.branch, shortened(mw), found.ratingMw, isOver ? found.overloadMw : 0,
                            isOver ? day_.penalty : 0, -1, found.interfaceIndex},
                after)
            .first;
    }

    /// With the period's loads, outputs and limits. Storage and flexible load are part of their buses' loads.
    Network operatingPoint() const {
        Network state = grid_.model().network();
        const std::vector<double> loads = day_.busLoads(period_);
        for (int bus = 0; bus < count(loads); ++bus) {
            state.buses[bus].loadMw = loads[bus];
        }
        for (int d = 0; d < day_.deviceCount(); ++d) {
            const auto [kind, index] = day_.origins[d];
            const double mw = plan_[d][period_];
            if (kind == Day::Origin::Kind::Listed) {
                state.buses[day_.devices[d]->terminals().front().bus].loadMw -= mw;
            } else if (kind == Day::Origin::Kind::DcLine) {
                state.dcLines[index].pMw = mw;
            } else {
                Generator& unit = state.generators[index];
                const auto [lower, upper] = day_.devices[d]->limits(period_);
                std::tie(unit.pMw, unit.pMin, unit.pMax) = std::tuple(mw, lower, upper);
            }
        }
        return state;
    }

    void addAftermaths(const std::vector<const Contingency*>& upsetting, int inObjective) {
        if (upsetting.empty()) {
            return;
        }
        std::vector<Contingency> list(upsetting.size());
        std::ranges::transform(upsetting, list.begin(), [](const Contingency* each) { return *each; });
        const std::vector<dc::AftermathCheck> checks =
            dc::checkAftermaths(grid_.model(), grid_.limits(), operatingPoint(), flows_, list, Cluster::alone());
        std::vector<dc::Overload> overloads;
        for (int index = 0; index < count(checks); ++index) {
            const dc::AftermathCheck& check = checks[index];
            if (std::max(check.shedMw, check.surplusMw) > kOnLimitMw) {
                imbalances.emplace_back(PeriodImbalance{period_, 0, check.shedMw, check.surplusMw}, upsetting[index]);
            }
            for (const auto& [flow, mw] : check.overloads) {
                const double excessMw = grid_.limits().afterContingency(flow).excess(mw);
                if (excessMw > kOnLimitMw && !dc::isNoWorse(grid_.limits(), flow, flows_, mw)) {
                    overloads.push_back({index, flow, mw, excessMw});
                }
            }
        }
        dc::keepWorst(overloads, dc::ScreeningOptions().isHeld, kListedPerFlow);
        for (const auto& [index, flow, mw, excessMw] : overloads) {
            PeriodLimit& limit = add(upsetting[index], flow, mw);
            limit.inObjective = index < inObjective;
            limit.shadowPrice = limit.inObjective ? limit.shadowPrice : 0;
        }
    }

    const Day& day_;
    const PeriodGrid& grid_;
    const Plan& plan_;
    int period_;
    std::vector<double> flows_;
};

}  // namespace

void writeLimits(const Day& day, const Plan& plan, const Duals& duals, ScheduleResult& result) {
    std::vector<std::optional<PeriodReport>> reports(day.periods());
    parallelFor(day.periods(), [&](int t) {
        PeriodReport& report = reports[t].emplace(day, plan, t);
        report.addPriced(duals[t]);
        report.addOverloads();
    });
    std::map<std::pair<std::vector<int>, std::vector<int>>, int> numbers;
    const auto numberOf = [&](const Contingency* after) {
        if (after == nullptr) {
            return -1;
        }
        const auto [place, isNew] =
            numbers.try_emplace({after->branches, after->generators}, count(result.contingencies));
        if (isNew) {
            result.contingencies.push_back(*after);
        }
        return place->second;
    };
    for (std::optional<PeriodReport>& report : reports) {
        for (auto& [limit, after] : report->limits) {
            limit.contingency = numberOf(after);
            (limit.overloadMw > 0 ? result.violated : result.binding).push_back(limit);
        }
        for (auto& [imbalance, after] : report->imbalances) {
            imbalance.contingency = numberOf(after);
            result.imbalances.push_back(imbalance);
        }
    }
    std::ranges::stable_sort(result.violated, std::greater{}, &PeriodLimit::overloadMw);
    std::ranges::stable_sort(result.imbalances, std::greater{},
                             [](const PeriodImbalance& each) { return std::pair(each.shedMw, each.surplusMw); });
}

}  // namespace gridsplit::scheduling
