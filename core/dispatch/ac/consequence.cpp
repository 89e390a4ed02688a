// The redispatch after one contingency is found by sequential linear programming on its own power flow.

#include "core/dispatch/ac/consequence.h"

#include <algorithm>
#include <cmath>

#include "core/dispatch/ac/relief_program.h"
#include "core/dispatch/ac/tangent.h"
#include "core/grid/interfaces.h"

namespace gridsplit::acopf {
namespace {

constexpr double kNegligibleMva = 1e-5;
/// Flows over this share of their rating are watched while others are relieved.
constexpr double kWatchedLoading = 0.95;
constexpr int kMostWatched = 10;
constexpr int kReliefAttempts = 3;
constexpr double kLeastGain = 0.02;

}  // namespace

double Consequence::totalMva() const {
    double total = 0;
    for (const Excess& excess : excesses) {
        total += excess.mva;
    }
    return total;
}

ContingencyJudge::ContingencyJudge(const Setup& setup, const State& state, const security::ContingencySolver& solver)
    : setup_(setup), state_(state), solver_(solver) {}

Consequence ContingencyJudge::solve(const Contingency& contingency, const Loss& loss, Moves moves) {
    const Cover cover = setup_.isCorrective() ? coverWith(setup_, state_, loss, std::move(moves)) : Cover();
    Consequence found{true, true, cover.moves};
    if (solver_.solve(contingency, cover.inMegawatts(setup_)) == security::ContingencySolver::Outcome::NoState) {
        found.hasState = false;
        return found;
    }
    const auto note = [&](Limit::Kind kind, int element, double mva) {
        if (mva > kNegligibleMva) {
            found.excesses.push_back({{kind, element}, mva});
        }
    };
    for (const Overload& flow : solver_.flowsOver(1)) {
        note(Limit::Kind::Flow, flow.branch, flow.flowMva - flow.ratingMva);
    }
    for (int index = 0; index < count(setup_.network.interfaces); ++index) {
        const Interface& corridor = setup_.network.interfaces[index];
        const double mw = setup_.network.baseMva * flowOver(corridor, [&](int branch, bool atFrom) {
                              return solver_.endPower(branch, atFrom).power.real();
                          });
        note(Limit::Kind::HighInterface, index, mw - corridor.emergencyMaxMw);
        note(Limit::Kind::LowInterface, index, corridor.emergencyMinMw - mw);
    }
    found.overloadBeforeMva = found.totalMva();
    for (const auto& [bus, mvar] : solver_.support()) {
        note(mvar > 0 ? Limit::Kind::LowVoltage : Limit::Kind::HighVoltage, bus, std::abs(mvar));
    }
    for (const Deficit& deficit : loss.deficits) {
        for (const auto& [kind, sign] : {std::pair(Limit::Kind::Shedding, 1), std::pair(Limit::Kind::Surplus, -1)}) {
            const double excess = setup_.isCorrective()
                                      ? sign * cover.uncovered[deficit.island]
                                      : imbalanceTangent(setup_, loss, {kind, deficit.island}).at(state_, {});
            note(kind, deficit.island, excess * setup_.network.baseMva);
        }
    }
    for (const auto& [island, mw] : loss.blackouts) {
        note(Limit::Kind::Shedding, island, mw);
    }
    return found;
}

Consequence ContingencyJudge::relieve(const Contingency& contingency, const Loss& loss, Consequence start) {
    std::vector<Limit> limits;
    Consequence latest = start;
    for (int attempt = 0; attempt < kReliefAttempts && latest.hasState; ++attempt) {
        const double before = latest.totalMva();
        latest = solve(contingency, loss, bestMoves(loss, latest, limits));
        if (latest.hasState && latest.totalMva() <= start.totalMva()) {
            start = latest;
        }
        if (start.excesses.empty() || std::abs(latest.totalMva() - before) < kLeastGain * before) {
            break;
        }
    }
    return start;
}

/// `limits` are those that earlier attempts watched, and gains the present ones.
Moves ContingencyJudge::bestMoves(const Loss& loss, const Consequence& from, std::vector<Limit>& limits) {
    std::vector<Overload> loaded = solver_.flowsOver(kWatchedLoading);
    std::erase_if(loaded, [](const Overload& flow) { return flow.loading() > 1; });
    std::ranges::stable_sort(loaded, std::greater<>(), &Overload::loading);
    for (const Overload& flow : std::span(loaded).first(std::min(count(loaded), kMostWatched))) {
        limits.push_back({Limit::Kind::Flow, flow.branch});
    }
    for (const Excess& excess : from.excesses) {
        if (!excess.limit.concernsBalance()) {
            limits.push_back(excess.limit);
        }
    }
    std::ranges::sort(limits);
    limits.erase(std::unique(limits.begin(), limits.end()), limits.end());

    std::vector<Sensitivity> excesses;
    excesses.reserve(limits.size());
    for (const Limit limit : limits) {
        excesses.push_back(excessOver(setup_, solver_, limit));
    }
    return leastExcessMoves(setup_, state_, loss, from.moves, excesses);
}

}  // namespace gridsplit::acopf
