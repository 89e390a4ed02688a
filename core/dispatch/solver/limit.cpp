// A flow after a contingency as a sum of intact flows, by LODFs and generation shift factors (Wood, Wollenberg and
// Sheblé, "Power Generation, Operation, and Control").

#include "core/dispatch/solver/limit.h"

#include <cmath>
#include "core/base/parallel.h"
#include "core/security/aftermath.h"

namespace gridsplit::scopf {
namespace {

constexpr double kRounding = 1e-12;

double sumOf(const std::vector<Term>& terms, std::span<const double> values) {
    double sum = 0;
    for (const Term& term : terms) {
        sum += term.weight * values[term.index];
    }
    return sum;
}

double valueOf(const dc::Injector& injector, const std::vector<double>& byBus) {
    return dc::valuesAtInjectors(std::span(&injector, 1), byBus)[0];
}

void addInjection(const dc::Injector& injector, double mw, std::vector<double>& byBus) {
    dc::addInjections(std::span(&injector, 1), std::span(&mw, 1), byBus);
}

/// The island's units that are left and take part in a pick-up.
std::vector<int> helpersOf(const Setup& setup, const Loss& loss, int island) {
    std::vector<int> helpers;
    for (int index = 0; index < count(setup.network.generators); ++index) {
        const Generator& unit = setup.network.generators[index];
        if (setup.controlOfGenerator[index] >= 0 && setup.model.islands().ofBus[unit.bus] == island &&
            security::participationOf(unit) > 0 && !std::ranges::binary_search(loss.units, index)) {
            helpers.push_back(index);
        }
    }
    return helpers;
}

}  // namespace

double Limit::flowChange(std::span<const double> intactChanges, std::span<const double> moves) const {
    return sumOf(branchTerms, intactChanges) + sumOf(controlTerms, moves);
}

bool Limit::binds(double penalty) const {
    return std::abs(multiplier) > kRounding * penalty && std::abs(multiplier) < (1 - kRounding) * penalty;
}

double Limit::misfit(double flow) const {
    if (multiplier == 0) {
        return std::max(flow - window.upper, window.lower - flow);
    }
    return multiplier > 0 ? window.upper - flow : flow - window.lower;
}

double Limit::idleFlow(const Setup& setup) const {
    return offsetMw + sumOf(branchTerms, setup.idleFlows);
}

std::vector<double> Limit::row(const Setup& setup) const {
    std::vector<double> row(setup.controlCount(), 0);
    for (const Term& term : branchTerms) {
        kernels::addScaled(term.weight, setup.ptdfs.of(term.index), row);
    }
    for (const Term& term : controlTerms) {
        row[term.index] += term.weight;
    }
    return row;
}

Limit intactLimit(const Setup& setup, int branch) {
    return {kIntact, branch, setup.limits.beforeContingency(branch), setup.limits.termsOf(branch)};
}

std::vector<std::vector<Limit>> interfaceLimits(const Setup& setup) {
    const dc::FlowLimits& flows = setup.limits;
    std::vector<std::vector<Limit>> limits(flows.interfaces.empty() ? 0 : setup.contingencies.secured.size());
    parallelFor(count(limits), [&](int contingency) {
        const Event event(setup, contingency);
        for (int flow = flows.branchCount(); flow < flows.flowCount(); ++flow) {
            limits[contingency].push_back(event.limit(flow));
        }
    });
    return limits;
}

LimitReport reportOfFlow(const Setup& setup, int flow, double mw, bool isAfterContingency) {
    const dc::Window window =
        isAfterContingency ? setup.limits.afterContingency(flow) : setup.limits.beforeContingency(flow);
    const double nearer = std::abs(window.upper - mw) < std::abs(mw - window.lower) ? window.upper : window.lower;
    if (const int index = setup.limits.interfaceOf(flow); index >= 0) {
        return {-1, setup.network.interfaces[index].terms.front().branch, mw, nearer, window.excess(mw), 0, index};
    }
    return {-1, flow, mw, std::abs(nearer), window.excess(mw)};
}

Limit spareCapacityLimit(const Setup& setup, int contingency, int island) {
    const Loss& loss = setup.contingencies.losses[contingency];
    const std::vector<int>& islandOfBus = setup.model.islands().ofBus;
    Limit limit{contingency, setup.limits.flowCount() + island, {0, 0}};
    for (const int unit : helpersOf(setup, loss, island)) {
        limit.controlTerms.push_back({setup.controlOfGenerator[unit], 1});
        limit.window.lower += setup.network.generators[unit].pMin;
        limit.window.upper += setup.network.generators[unit].pMax;
    }
    for (const int control : setup.lostControls(loss)) {
        for (const dc::Terminal& terminal : setup.injectors[control]) {
            if (islandOfBus[terminal.bus] == island) {
                limit.controlTerms.push_back({control, terminal.share});
            }
        }
    }
    for (const auto& [bus, mw] : loss.fixedChanges) {
        limit.offsetMw -= islandOfBus[bus] == island ? mw : 0;
    }
    return limit;
}

dc::Injector pickUpPattern(const Setup& setup, const Loss& loss, int island) {
    dc::Injector pattern;
    double total = 0;
    for (const int index : helpersOf(setup, loss, island)) {
        const Generator& unit = setup.network.generators[index];
        pattern.push_back({unit.bus, security::participationOf(unit)});
        total += pattern.back().share;
    }
    for (dc::Terminal& terminal : pattern) {
        terminal.share /= total;
    }
    return pattern.empty() ? setup.sheddingPattern(island, loss.cutOff) : pattern;
}

bool isOutAfter(const Setup& setup, int contingency, int branch) {
    return std::ranges::binary_search(setup.contingencies.secured[contingency].branches, branch) ||
           std::ranges::binary_search(setup.contingencies.losses[contingency].deadBranches, branch);
}

Event::Event(const Setup& setup, int contingency, std::vector<std::vector<double>> solutions)
    : setup_(setup),
      index_(contingency),
      loss_(setup.contingencies.losses[contingency]),
      outage_(setup.model, loss_.opened, std::move(solutions)) {}

std::vector<double> Event::fixedChanges() const {
    std::vector<double> changes(setup_.network.buses.size(), 0);
    for (const auto& [bus, mw] : loss_.fixedChanges) {
        changes[bus] += mw;
    }
    return changes;
}

std::vector<double> Event::flowsWithPickUp(std::vector<double> intactFlows, std::span<const double> mw) const {
    std::vector<double> changes = fixedChanges();
    for (const int control : setup_.lostControls(loss_)) {
        addInjection(setup_.injectors[control], -mw[control], changes);
    }
    const std::vector<double> totals = setup_.model.islandTotals(changes);
    for (const int island : loss_.islands) {
        addInjection(pickUpPattern(setup_, loss_, island), -totals[island], changes);
    }
    return flowsWith(std::move(intactFlows), changes);
}

std::vector<double> Event::flowsWithMoves(std::vector<double> intactFlows, std::span<const double> moves) const {
    std::vector<double> changes = fixedChanges();
    for (int index = 0; index < count(moves); ++index) {
        if (moves[index] == 0) {
            continue;
        }
        if (const Control& control = setup_.controls[index]; control.kind == Control::Kind::Shedding) {
            addInjection(setup_.sheddingPattern(control.index, loss_.cutOff), moves[index], changes);
        } else {
            addInjection(setup_.injectors[index], moves[index], changes);
        }
    }
    return flowsWith(std::move(intactFlows), changes);
}

std::vector<double> Event::flowsPerMwShed(int island) const {
    std::vector<double> changes(setup_.network.buses.size(), 0);
    addInjection(setup_.sheddingPattern(island, loss_.cutOff), 1, changes);
    return flowsWith(std::vector<double>(setup_.network.branches.size(), 0), changes);
}

std::vector<double> Event::flowsWith(std::vector<double> flows, const std::vector<double>& injectionChanges) const {
    if (std::ranges::any_of(injectionChanges, [](double mw) { return mw != 0; })) {
        kernels::addScaled(1, setup_.model.flowChanges(injectionChanges), flows);
    }
    outage_.apply(flows);
    for (const int branch : loss_.deadBranches) {
        flows[branch] = 0;
    }
    return flows;
}

std::vector<Term> Event::termsOf(int flow) const {
    std::vector<Term> terms = setup_.limits.termsOf(flow);
    if (setup_.limits.interfaceOf(flow) >= 0) {
        std::erase_if(terms, [&](const Term& term) { return isOutAfter(setup_, index_, term.index); });
    }
    std::vector<double> shares(loss_.opened.size(), 0);
    for (const auto& [branch, weight] : terms) {
        kernels::addScaled(weight, outage_.lodfs(branch), shares);
    }
    for (int lost = 0; lost < count(shares); ++lost) {
        terms.push_back({loss_.opened[lost], shares[lost]});
    }
    return terms;
}

Limit Event::limit(int branch) const {
    if (branch >= setup_.limits.flowCount()) {
        return spareCapacityLimit(setup_, index_, branch - setup_.limits.flowCount());
    }
    Limit limit{index_, branch, setup_.limits.afterContingency(branch), termsOf(branch)};
    const bool preventive = setup_.security == Security::Preventive;
    if (!loss_.takesPower() || (!preventive && loss_.cutOff.empty())) {
        return limit;
    }
    std::vector<double> weights(setup_.network.branches.size(), 0);
    for (const auto& [index, weight] : limit.branchTerms) {
        weights[index] += weight;
    }
    const std::vector<double> ptdf = setup_.model.weightedPtdf(weights);
    limit.offsetMw = sumOf(loss_.fixedChanges, ptdf);
    preventive ? addPickUp(limit, ptdf) : addSheddingOfTheRest(limit, ptdf);
    return limit;
}

/// `ptdf` is the limit's own, by bus.
void Event::addPickUp(Limit& limit, const std::vector<double>& ptdf) const {
    const std::vector<int>& islandOfBus = setup_.model.islands().ofBus;
    std::vector<double> perMwPickedUp(setup_.demand.size(), 0);
    for (const int island : loss_.islands) {
        perMwPickedUp[island] = valueOf(pickUpPattern(setup_, loss_, island), ptdf);
    }
    for (const auto& [bus, mw] : loss_.fixedChanges) {
        limit.offsetMw -= mw * perMwPickedUp[islandOfBus[bus]];
    }
    for (const int control : setup_.lostControls(loss_)) {
        for (const auto& [bus, share] : setup_.injectors[control]) {
            limit.controlTerms.push_back({control, share * (perMwPickedUp[islandOfBus[bus]] - ptdf[bus])});
        }
    }
}

/// A shedding control spreads over all its island's loads, of which some are cut off here.
void Event::addSheddingOfTheRest(Limit& limit, const std::vector<double>& ptdf) const {
    for (const int island : loss_.islands) {
        const int control = setup_.sheddingOf(island);
        limit.controlTerms.push_back({control, valueOf(setup_.sheddingPattern(island, loss_.cutOff), ptdf) -
                                                   valueOf(setup_.injectors[control], ptdf)});
    }
}

}  // namespace gridsplit::scopf
