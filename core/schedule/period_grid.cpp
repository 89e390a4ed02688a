#include "core/schedule/period_grid.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "core/schedule/day.h"

namespace gridsplit::scheduling {
namespace {

std::unique_ptr<Network> alteredBy(const PeriodOutages& outages, const Network& network) {
    if (outages == PeriodOutages()) {
        return nullptr;
    }
    auto altered = std::make_unique<Network>(network);
    outages.applyTo(*altered);
    return altered;
}

DispatchOptions dispatchOptionsOf(const ScheduleOptions& options) {
    return {.security = options.security, .penalty = options.penalty, .generatorOutages = options.generatorOutages};
}

std::vector<dc::Term> termsOf(const std::map<int, double>& weights) {
    std::vector<dc::Term> terms;
    terms.reserve(weights.size());
    for (const auto& [index, weight] : weights) {
        terms.push_back({index, weight});
    }
    return terms;
}

}  // namespace

const std::vector<double>& Limit::row() const {
    if (key.contingency == kIntact && key.flow != kSum && key.flow < grid->limits().branchCount()) {
        return grid->ptdfs().of(key.flow);
    }
    std::call_once(rowFound, [this] {
        std::vector<double> weights(grid->limits().branchCount(), 0);
        for (const auto& [branch, weight] : branchTerms) {
            weights[branch] += weight;
        }
        ownRow = dc::valuesAtInjectors(grid->day().injectors, grid->model().weightedPtdf(weights));
        for (const auto& [device, weight] : deviceTerms) {
            if (device < count(ownRow)) {
                ownRow[device] += weight;
            }
        }
    });
    return ownRow;
}

PeriodGrid::PeriodGrid(const Day& day, PeriodOutages outages)
    : day_(day),
      outages_(std::move(outages)),
      altered_(alteredBy(outages_, day.network)),
      setup_(altered_ ? alteredGrid_.emplace(*altered_) : day.grid, dispatchOptionsOf(day.options),
             day.inputs.contingencies, day.standIn),
      ptdfs_(setup_.model, day.injectors),
      screener_(setup_.model, setup_.limits, secured()) {
    for (std::vector<scopf::Limit>& limits : scopf::interfaceLimits(setup_)) {
        std::ranges::move(limits, std::back_inserter(unscreened_));
    }
    for (int contingency = 0; contingency < count(secured()); ++contingency) {
        for (const int island : setup_.contingencies.losses[contingency].islands) {
            unscreened_.push_back(scopf::spareCapacityLimit(setup_, contingency, island));
        }
    }
}

int PeriodGrid::deviceOf(int control) const {
    const scopf::Control& own = setup_.controls[control];
    return (own.kind == scopf::Control::Kind::Generator ? day_.deviceOfUnit : day_.deviceOfDcLine)[own.index];
}

const Limit& PeriodGrid::limit(LimitKey key) const {
    const std::scoped_lock lock(mutex_);
    const auto [place, isNew] = limits_.try_emplace(key);
    Limit& limit = place->second;
    if (isNew) {
        scopf::Limit found = key.contingency == kIntact ? scopf::intactLimit(setup_, key.flow)
                                                        : scopf::Event(setup_, key.contingency).limit(key.flow);
        limit.grid = this;
        limit.key = key;
        limit.window = found.window;
        limit.branchTerms = std::move(found.branchTerms);
        limit.offsetMw = found.offsetMw;
        for (const auto& [control, weight] : found.controlTerms) {
            limit.deviceTerms.push_back({deviceOf(control), weight});
        }
    }
    return limit;
}

const Limit& PeriodGrid::sumOf(std::span<const PricedLimit> members) const {
    std::map<int, double> branches;
    std::map<int, double> devices;
    double offsetMw = 0;
    for (const auto& [member, multiplier] : members) {
        const double side = multiplier > 0 ? 1 : -1;
        offsetMw += side * (member->offsetMw - (side > 0 ? member->window.upper : member->window.lower));
        for (const auto& [branch, weight] : member->branchTerms) {
            branches[branch] += side * weight;
        }
        for (const auto& [device, weight] : member->deviceTerms) {
            devices[device] += side * weight;
        }
    }
    const std::scoped_lock lock(mutex_);
    Limit& sum = sums_.emplace_back();
    sum.grid = this;
    sum.key = {kIntact, Limit::kSum};
    sum.window = {-kInfinity, 0};
    sum.branchTerms = termsOf(branches);
    sum.deviceTerms = termsOf(devices);
    sum.offsetMw = offsetMw;
    return sum;
}

dc::Screening PeriodGrid::screen(const std::vector<double>& flows, std::span<const double> deviceMw, int listedPerFlow,
                                 const dc::IsHeld& isHeld) const {
    if (secured().empty()) {
        return {};
    }
    std::vector<double> mw(setup_.controlCount());
    for (int control = 0; control < count(mw); ++control) {
        mw[control] = deviceMw[deviceOf(control)];
    }
    // Every rank screens every period, and none leaves a screening unfinished.
    const admm::ConvergenceTest patient({}, {}, 1, 1);
    const dc::ScreeningOptions options{listedPerFlow, false, isHeld, [&](int contingency) {
                                           return scopf::Event(setup_, contingency).flowsWithPickUp(flows, mw);
                                       }};
    dc::Screening screening = screener_.screen(flows, options, patient);
    for (const scopf::Limit& limit : unscreened_) {
        const double flow = limit.flow(flows, mw);
        if (const double excess = limit.window.excess(flow); excess > dc::kNegligibleMw) {
            screening.overloadMw[limit.contingency] += excess;
            screening.overloads.push_back({limit.contingency, limit.branch, flow, excess});
        }
    }
    if (!unscreened_.empty()) {
        dc::keepWorst(screening.overloads, isHeld, listedPerFlow);
    }
    return screening;
}

}  // namespace gridsplit::scheduling
