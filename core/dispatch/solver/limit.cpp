// A flow after a contingency as a sum of intact flows, by LODFs and generation shift factors (Wood, Wollenberg and
// Sheblé, "Power Generation, Operation, and Control").

#include "core/dispatch/solver/limit.h"

#include <cmath>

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

}  // namespace

double Limit::flow(std::span<const double> intactFlows, std::span<const double> mw) const {
    return sumOf(branchTerms, intactFlows) + sumOf(controlTerms, mw);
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
    return sumOf(branchTerms, setup.idleFlows);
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
    return {kIntact, branch, setup.limits.intact[branch], {{branch, 1}}};
}

Event::Event(const Setup& setup, int contingency)
    : setup_(setup),
      index_(contingency),
      contingency_(setup.contingencies.secured[contingency]),
      outage_(setup.model, contingency_.branches) {}

std::vector<double> Event::pickUpOf(int lostUnit) const {
    const std::vector<double> shares =
        pickUpShares(setup_.network, setup_.model.islands().ofBus, contingency_, lostUnit);
    std::vector<double> byControl(setup_.controlCount(), 0);
    for (int unit = 0; unit < count(shares); ++unit) {
        if (shares[unit] != 0) {
            byControl[setup_.controlOfGenerator[unit]] = shares[unit];
        }
    }
    return byControl;
}

std::vector<double> Event::pickUp(std::span<const double> mw) const {
    std::vector<double> moves(contingency_.generators.empty() ? 0 : mw.size(), 0);
    for (const int unit : contingency_.generators) {
        kernels::addScaled(mw[setup_.controlOfGenerator[unit]], pickUpOf(unit), moves);
    }
    return moves;
}

std::vector<double> Event::flows(std::vector<double> intactFlows, std::span<const double> moves) const {
    if (std::any_of(moves.begin(), moves.end(), [](double move) { return move != 0; })) {
        kernels::addScaled(1, setup_.flowChanges(moves), intactFlows);
    }
    outage_.apply(intactFlows);
    return intactFlows;
}

Limit Event::limit(int branch) const {
    const double rating = setup_.limits.emergency[branch];
    Limit limit{index_, branch, {-rating, rating}, {{branch, 1}}};
    const std::vector<double> shares = outage_.lodfs(branch);
    for (int lost = 0; lost < count(shares); ++lost) {
        limit.branchTerms.push_back({contingency_.branches[lost], shares[lost]});
    }
    if (setup_.security == Security::Preventive && !contingency_.generators.empty()) {
        const std::vector<double> row = limit.row(setup_);
        for (const int unit : contingency_.generators) {
            limit.controlTerms.push_back({setup_.controlOfGenerator[unit], kernels::dot(row, pickUpOf(unit))});
        }
    }
    return limit;
}

}  // namespace gridsplit::scopf
