// Constraint generation. An excess has kinks where units run out of Mvar. A tangent by voltages lists those ahead of
// it. One by controls cannot, so the earlier ones are kept as a bundle (Kiwiel, 1985), each lowered until it does not
// overstate the excess. A bundle is the poorer way: as the excess is not convex, it also shows kinks that are not
// there.

#include "core/dispatch/ac/held_limits.h"

#include <algorithm>

namespace gridsplit::acopf {
namespace {

constexpr int kBundleSize = 3;
constexpr int kMostIdleRounds = 6;
constexpr double kLeastPrice = 1e-2;
/// A tangent whose slopes are within this share of a later one's tells nothing more.
constexpr double kLeastDifference = 0.02;

bool holds(const HeldLimits& held, int contingency, Limit limit) {
    const auto found = held.find(contingency);
    return found != held.end() && std::ranges::find(found->second, limit, &HeldLimit::limit) != found->second.end();
}

/// Terms are in the order of their variables.
bool areAlike(const std::vector<Term>& first, const std::vector<Term>& second) {
    double difference = 0;
    double size = 0;
    auto other = second.begin();
    for (const Term& term : first) {
        for (; other != second.end() && other->variable < term.variable; ++other) {
            difference += std::abs(other->coefficient);
        }
        const bool matches = other != second.end() && other->variable == term.variable;
        difference += std::abs(term.coefficient - (matches ? other++->coefficient : 0));
        size += std::abs(term.coefficient);
    }
    for (; other != second.end(); ++other) {
        difference += std::abs(other->coefficient);
    }
    return difference <= kLeastDifference * size;
}

void addToBundle(std::vector<Tangent>& bundle, Tangent fresh, const State& state, const Moves& moves) {
    std::erase_if(bundle, [&](const Tangent& old) { return areAlike(old.byState, fresh.byState); });
    if (count(bundle) >= kBundleSize) {
        bundle.erase(bundle.begin());
    }
    const double excess = fresh.at(state, moves);
    for (Tangent& old : bundle) {
        old.offset -= std::max(0.0, old.at(state, moves) - excess);
    }
    bundle.push_back(std::move(fresh));
}

/// One contingency, just solved.
struct Solved {
    const Setup& setup;
    const Lineariser& lineariser;
    security::ContingencySolver& solver;
    const Loss& loss;
    const State& state;
    const Moves& moves;

    Tangent tangentOf(const Sensitivity& quantity) const { return lineariser.tangentOf(quantity, solver, loss, moves); }

    Tangent withKinks(const Sensitivity& excess) const {
        Tangent tangent = tangentOf(excess);
        tangent.kinks = lineariser.kinksOf(excess, solver);
        return tangent;
    }

    /// A corrective dispatch meets a deficit in the balance of its moves, and needs no tangent for it.
    Tangent ofBalance(Limit limit) const {
        if (loss.deficitOf(limit.element) == nullptr) {
            return {std::ranges::find(loss.blackouts, limit.element, &Move::index)->mw / setup.network.baseMva};
        }
        return setup.isCorrective() ? Tangent() : imbalanceTangent(setup, loss, limit);
    }
};

void renew(HeldLimit& held, const Solved& at, Basis basis) {
    if (held.limit.concernsBalance()) {
        held.tangents = {at.ofBalance(held.limit)};
        return;
    }
    if (basis != Basis::Controls) {
        held.tangents.clear();
    }
    addToBundle(held.tangents, at.withKinks(excessOver(at.setup, at.solver, held.limit)), at.state, at.moves);
    if (const int branch = held.limit.element; held.limit.kind == Limit::Kind::Flow) {
        held.sideways = at.tangentOf(sidewaysFlow(at.setup, at.solver, branch));
        const bool atFrom = isHeavierAtFrom(at.setup, at.solver, branch);
        held.wasHeavier[atFrom ? 0 : 1] = true;
        if (basis != Basis::Controls && held.wasHeavier[0] && held.wasHeavier[1]) {
            held.tangents.insert(held.tangents.begin(),
                                 at.withKinks(excessAtEnd(at.setup, at.solver, branch, !atFrom)));
        }
    }
}

}  // namespace

int holdWorst(HeldLimits& held, const Assessment& at, int most) {
    std::map<Limit, std::vector<std::pair<double, int>>> broken;
    for (int contingency = 0; contingency < count(at.consequences); ++contingency) {
        for (const auto& [limit, mva] : at.consequences[contingency].excesses) {
            if (!holds(held, contingency, limit)) {
                broken[limit].emplace_back(-mva, contingency);
            }
        }
    }
    int added = 0;
    for (auto& [limit, candidates] : broken) {
        std::ranges::sort(candidates);
        for (int rank = 0; rank < std::min(most, count(candidates)); ++rank, ++added) {
            held[candidates[rank].second].push_back({limit});
        }
    }
    return added;
}

void releaseIdle(HeldLimits& held, const Assessment& at) {
    for (auto& [contingency, limits] : held) {
        const std::vector<Excess>& excesses = at.consequences[contingency].excesses;
        for (HeldLimit& each : limits) {
            const bool isBroken = std::ranges::find(excesses, each.limit, &Excess::limit) != excesses.end();
            each.idleRounds = isBroken || each.price > kLeastPrice ? 0 : each.idleRounds + 1;
        }
        std::erase_if(limits, [](const HeldLimit& each) { return each.idleRounds > kMostIdleRounds; });
    }
    std::erase_if(held, [](const auto& entry) { return entry.second.empty(); });
}

void linearise(HeldLimits& held, const Setup& setup, const Assessor& assessor, const Assessment& at, Basis basis) {
    const State& state = at.optimum.state;
    const Lineariser lineariser(setup, state, basis);
    std::vector<HeldLimits::value_type*> entries;
    for (auto& entry : held) {
        entries.push_back(&entry);
    }
    using Limits = std::vector<HeldLimit>;
    std::vector<Limits> renewed =
        assessor.forEach<Limits>(state, count(entries), [&](ContingencyJudge& judge, int slot) {
            auto [contingency, limits] = *entries[slot];
            const Consequence& consequence = at.consequences[contingency];
            const Loss& loss = assessor.lossOf(contingency);
            if (consequence.hasState && judge.solve(setup.secured[contingency], loss, consequence.moves).hasState) {
                for (HeldLimit& each : limits) {
                    renew(each, {setup, lineariser, judge.solver(), loss, state, consequence.moves}, basis);
                }
            }
            return limits;
        });
    for (int slot = 0; slot < count(entries); ++slot) {
        entries[slot]->second = std::move(renewed[slot]);
    }
}

std::vector<Assessor::Plan> plansOf(const Assessment& at) {
    std::vector<Assessor::Plan> plans;
    plans.reserve(at.consequences.size());
    for (const Consequence& consequence : at.consequences) {
        plans.push_back({consequence.moves});
    }
    return plans;
}

}  // namespace gridsplit::acopf
