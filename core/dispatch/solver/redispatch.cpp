// Corrective rescheduling after one contingency: a linear program that takes in limits as they are violated (Stott and
// Hobson, 1978).

#include "core/dispatch/solver/redispatch.h"

#include <cmath>

#include "core/dispatch/solver/rebalance.h"

namespace gridsplit::scopf {
namespace {

constexpr double kLeastMoveMw = 1e-11;

class RedispatchLp {
public:
    RedispatchLp(const Setup& setup, int contingency, const std::vector<double>& mw, double movePrice)
        : setup_(setup),
          contingency_(contingency),
          demandAfter_(setup.demandAfter(contingency)),
          balanceRows_(setup.demand.size(), -1) {
        const std::vector<Detached> detached = setup.detachedBy(contingency);
        for (int index = 0; index < setup.controlCount(); ++index) {
            const Control& control = setup.controls[index];
            const auto freed = std::find_if(detached.begin(), detached.end(),
                                            [&](const Detached& each) { return each.control == index; });
            if (freed == detached.end()) {
                const dc::Window window = control.windowAround(mw[index]);
                addMoveColumn(lp_, {window.lower - mw[index], window.upper - mw[index]}, movePrice);
            } else if (control.kind == Control::Kind::Shedding) {
                addMoveColumn(lp_, {freed->cost->lower(), freed->cost->upper()}, 1);
            } else {
                lp_.addColumn(std::array{-mw[index]}, std::array{-kInfinity, kInfinity});
            }
        }
        for (const Detached& each : detached) {
            keepBalanceAt(setup.injectors[each.control][0].bus);
        }
    }

    /// `flow` is that before any move.
    void watch(int branch, const std::vector<double>& row, double flow) {
        for (const Term& term : setup_.limits.termsOf(branch)) {
            keepBalanceAt(setup_.network.branches[term.index].from);
        }
        const auto [lower, upper] = setup_.limits.afterContingency(branch);
        watched_.push_back({branch, lp_.addRow(row, {lower - flow, upper - flow}, 1)});
    }

    bool watches(int branch) const {
        return std::any_of(watched_.begin(), watched_.end(),
                           [&](const Watched& each) { return each.branch == branch; });
    }

    std::vector<double> solve() {
        const bool solved = lp_.solve(200 + 50 * count(watched_)) == dc::PiecewiseLp::Outcome::Optimal;
        std::vector<double> moves = lp_.columnValues();
        for (double& move : moves) {
            move = std::abs(move) < kLeastMoveMw ? 0 : move;
        }
        failed_ = !solved;
        return moves;
    }

    /// Moves that were cut short may break a limit, so they are no answer.
    Redispatch describe(const std::vector<double>& moves,
                        const std::function<double(int line, int branch)>& flowOf) const {
        Redispatch redispatch{contingency_, failed_ ? kInfinity : 0};
        for (int control = 0; control < count(moves); ++control) {
            if (moves[control] != 0) {
                redispatch.moves.push_back({control, moves[control]});
                redispatch.shedMw +=
                    setup_.controls[control].kind == Control::Kind::Shedding ? std::abs(moves[control]) : 0;
            }
        }
        redispatch.shedMw = redispatch.shedMw > kNegligibleMw ? redispatch.shedMw : 0;
        for (const auto& [branch, row] : watched_) {
            const double flow = flowOf(count(redispatch.lines), branch);
            const double excess = setup_.limits.afterContingency(branch).excess(flow);
            redispatch.overloadMw += excess > kNegligibleMw ? excess : 0;
            redispatch.lines.push_back({branch, flow, std::clamp(lp_.rowPrice(row), -1.0, 1.0)});
        }
        for (const int row : balanceRows_) {
            redispatch.islandPrices.push_back(row < 0 ? 0 : -lp_.rowPrice(row));
        }
        return redispatch;
    }

private:
    struct Watched {
        int branch;
        int row;
    };

    void keepBalanceAt(int bus) {
        const int island = setup_.model.islands().ofBus[bus];
        if (balanceRows_[island] < 0) {
            const double change = demandAfter_[island] - setup_.demand[island];
            balanceRows_[island] = lp_.addRow(setup_.balanceRow(island), {change, change}, kInfinity);
        }
    }

    const Setup& setup_;
    int contingency_;
    std::vector<double> demandAfter_;
    dc::PiecewiseLp lp_;
    std::vector<int> balanceRows_;
    std::vector<Watched> watched_;
    bool failed_ = false;
};

}  // namespace

Redispatch bestRedispatch(const Setup& setup, int contingency, const std::vector<double>& mw,
                          const std::vector<double>& flows, const std::vector<int>& likely) {
    const Event event(setup, contingency);
    const std::vector<double> before = event.flowsWithMoves(flows, {});
    // Rows for the lost branches come from the event's own solves, so that they are not kept for every branch.
    std::vector<std::vector<double>> lostRows;
    for (const std::vector<double>& solution : event.outage().solutions()) {
        lostRows.push_back(setup.ptdfs.fromSolution(solution));
    }
    // The PTDF rows spread a shedding over all its island's loads, of which some may be cut off here.
    const Loss& loss = setup.contingencies.losses[contingency];
    std::vector<std::pair<int, std::vector<double>>> flowsPerMwShed;
    for (const int island : loss.cutOff.empty() ? std::span<const int>() : loss.islands) {
        flowsPerMwShed.emplace_back(setup.sheddingOf(island), event.flowsPerMwShed(island));
    }
    RedispatchLp lp(setup, contingency, mw, kMovePrice);
    const auto watch = [&](int branch) {
        const std::vector<Term> terms = event.termsOf(branch);
        const int own = count(terms) - count(lostRows);
        std::vector<double> row(setup.controlCount(), 0);
        for (int term = 0; term < count(terms); ++term) {
            kernels::addScaled(terms[term].weight,
                               term < own ? setup.ptdfs.of(terms[term].index) : lostRows[term - own], row);
        }
        for (const auto& [control, perMw] : flowsPerMwShed) {
            row[control] = setup.limits.mwOf(branch, perMw);
        }
        lp.watch(branch, row, setup.limits.mwOf(branch, before));
    };
    const auto watchOverloads = [&](const std::vector<double>& after) {
        bool found = false;
        const auto watchIf = [&](int flow, double excess) {
            if (excess > kNegligibleMw && !lp.watches(flow)) {
                watch(flow);
                found = true;
            }
        };
        for (int branch = 0; branch < count(after); ++branch) {
            watchIf(branch, std::abs(after[branch]) - setup.limits.emergency[branch]);
        }
        for (int flow = count(after); flow < setup.limits.flowCount(); ++flow) {
            watchIf(flow, setup.limits.afterContingency(flow).excess(setup.limits.mwOf(flow, after)));
        }
        return found;
    };
    std::for_each(likely.begin(), likely.end(), watch);
    if (loss.cutOff.empty()) {
        watchOverloads(before);  // With a part cut off they are out of balance, and say little.
    }
    while (true) {
        const std::vector<double> moves = lp.solve();
        const std::vector<double> after = event.flowsWithMoves(flows, moves);
        if (!watchOverloads(after)) {
            return lp.describe(moves, [&](int, int branch) { return setup.limits.mwOf(branch, after); });
        }
    }
}

void describeRedispatch(const Setup& setup, const Redispatch& redispatch, ContingencyReport& report) {
    const std::vector<int>& lostUnits = setup.contingencies.losses[redispatch.contingency].units;
    report.overloadMw = redispatch.overloadMw;
    for (const auto& [control, mw] : redispatch.moves) {
        const Control& moved = setup.controls[control];
        if (moved.kind == Control::Kind::Shedding) {
            report.islandShedding.push_back({setup.caseIsland(moved.index), mw});
        } else if (moved.kind == Control::Kind::Generator && !std::ranges::binary_search(lostUnits, moved.index)) {
            report.generatorMoves.push_back({moved.index, mw});
        }
    }
}

Redispatch bestHeldRedispatch(const Setup& setup, const State& state, const std::vector<double>& mw,
                              const std::vector<double>& flows, double movePrice) {
    RedispatchLp lp(setup, state.contingency, mw, movePrice);
    std::vector<std::vector<double>> rows;
    for (const Limit& limit : state.limits) {
        lp.watch(limit.branch, rows.emplace_back(limit.row(setup)), limit.flow(flows, mw));
    }
    const std::vector<double> moves = lp.solve();
    return lp.describe(
        moves, [&](int line, int) { return state.limits[line].flow(flows, mw) + kernels::dot(rows[line], moves); });
}

}  // namespace gridsplit::scopf
