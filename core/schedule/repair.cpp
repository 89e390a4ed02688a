// Near the optimum, a device between its limits has a marginal cost equal to its price, so moving it costs nothing to
// first order as long as balance and the priced flows end up exact. Each period takes the shortest such move δ:
//     δ = W Bᵀ(B W Bᵀ + εI)⁻¹ r,
// with B the rows to be met, r what they miss, and W large for devices with room both ways. Those that reach a limit
// drop out, and the rest is solved again.
#include "core/schedule/repair.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/parallel.h"
#include "core/schedule/balancer.h"

namespace gridsplit::scheduling {
namespace {

constexpr double kExactMw = 1e-7;
constexpr double kOneSidedWeight = 1e-3;
constexpr double kRidge = 1e-10;
constexpr int kFlowPasses = 12;
constexpr int kBalancePasses = 30;
constexpr int kBalancerSweeps = 50;
constexpr int kMostWatched = 400;

class PeriodRepair {
public:
    PeriodRepair(const Day& day, const Plan& plan, int period, std::vector<double> shortfall)
        : day_(day), plan_(plan), period_(period), shortfall_(std::move(shortfall)), moves_(day.movableCount()) {
        for (int d = 0; d < day.movableCount(); ++d) {
            const double mw = plan[d][period];
            const Interval room = day.devices[d]->room(plan[d], period);
            rooms_.push_back({room.lower - mw, room.upper - mw});
            const int sides = (room.lower < mw - kExactMw ? 1 : 0) + (room.upper > mw + kExactMw ? 1 : 0);
            const double scale = day.balance->scales()[d];
            freshWeights_.push_back(sides == 0 ? 0 : scale * scale * (sides == 2 ? 1 : kOneSidedWeight));
        }
        for (int island = 0; island < day.islands.size(); ++island) {
            std::vector<double> row(day.movableCount());
            for (int d = 0; d < day.movableCount(); ++d) {
                row[d] = day.shareIn(*day.devices[d], island);
            }
            if (kernels::dot(row, row) > 0) {
                balanceRows_.emplace_back(island, std::move(row));
            }
        }
        flows_ = day.flows(plan, period);
    }

    /// The cheaper of the move that minds the flows and the one that only balances.
    const std::vector<double>& bestMoves(const PeriodDuals& duals) {
        watch(duals);
        const std::vector<double> prices = devicePrices(day_, duals);
        settle(false, kBalancePasses);
        const double plainCost = estimatedCost(prices);
        std::vector<double> plain = std::exchange(moves_, std::vector<double>(moves_.size()));
        settle(true, kFlowPasses);
        settle(false, kBalancePasses);
        if (!(estimatedCost(prices) <= plainCost)) {
            moves_ = std::move(plain);
        }
        return moves_;
    }

private:
    struct Watched {
        const std::vector<double>* row = nullptr;
        double flow = 0;
        dc::Window window;
        dc::Window aim;  ///< Where the multiplier says that the flow belongs.
        bool held = false;
    };

    struct Equation {
        const std::vector<double>* row = nullptr;
        double miss = 0;
    };

    void watch(const PeriodDuals& duals) {
        const PeriodGrid& grid = day_.gridIn(period_);
        std::vector<bool> known(flows_.size());
        const auto add = [&](const Limit& limit, double flow, dc::Window aim, bool held) {
            watched_.push_back({&limit.row(), flow, limit.window, aim, held});
            if (const auto [contingency, branch] = limit.key;
                contingency == kIntact && branch != Limit::kSum && branch < count(known)) {
                known[branch] = true;
            }
        };
        const auto isNear = [&](const dc::Window& window, double flow) {
            return count(watched_) < kMostWatched &&
                   std::max(window.excess(1.005 * flow), window.excess(0.995 * flow)) > 0;
        };
        for (const auto& [limit, multiplier] : duals.limits) {
            const double end = multiplier > 0 ? limit->window.upper : limit->window.lower;
            const double beyond = std::abs(multiplier) >= day_.penalty * (1 - 1e-9) ? multiplier * kInfinity : end;
            add(*limit, Day::mwOf(*limit, flows_, plan_, period_), {std::min(end, beyond), std::max(end, beyond)},
                end == beyond);
        }
        for (const Limit* limit : duals.unpriced) {
            if (const double flow = Day::mwOf(*limit, flows_, plan_, period_); isNear(limit->window, flow)) {
                add(*limit, flow, limit->window, false);
            }
        }
        for (int branch = 0; branch < count(flows_); ++branch) {
            if (const dc::Window& window = grid.limits().intact[branch];
                !known[branch] && isNear(window, flows_[branch])) {
                watched_.push_back({&grid.ptdfs().of(branch), flows_[branch], window, window});
            }
        }
    }

    double flowOf(const Watched& limit) const { return limit.flow + kernels::dot(*limit.row, moves_); }

    std::vector<Equation> equations(bool withFlows) {
        std::vector<Equation> list;
        list.reserve(balanceRows_.size());
        for (const auto& [island, row] : balanceRows_) {
            list.push_back({&row, shortfall_[island] - kernels::dot(row, moves_)});
        }
        for (Watched& limit : withFlows ? std::span(watched_) : std::span<Watched>()) {
            const double flow = flowOf(limit);
            if (limit.held || limit.aim.excess(flow) > kExactMw) {
                const double end = std::clamp(flow, limit.aim.lower, limit.aim.upper);
                limit.aim = {end, end};
                limit.held = true;
                list.push_back({limit.row, end - flow});
            }
        }
        return list;
    }

    void settle(bool withFlows, int passes) {
        weights_ = freshWeights_;
        for (int pass = 0; pass < passes; ++pass) {
            const std::vector<Equation> list = equations(withFlows);
            if (std::ranges::all_of(list, [](const Equation& each) { return std::abs(each.miss) <= kExactMw; })) {
                return;
            }
            step(list);
        }
    }

    void step(const std::vector<Equation>& list) {
        const int size = count(list);
        Eigen::MatrixXd gram(size, size);
        Eigen::VectorXd misses(size);
        std::vector<double> weighted(moves_.size());
        for (int i = 0; i < size; ++i) {
            std::ranges::transform(*list[i].row, weights_, weighted.begin(), std::multiplies{});
            for (int j = i; j < size; ++j) {
                gram(j, i) = kernels::dot(weighted, *list[j].row);
            }
            gram(i, i) += kRidge * (1 + gram(i, i));
            misses[i] = list[i].miss;
        }
        const Eigen::VectorXd pulls = gram.llt().solve(misses);
        std::ranges::fill(weighted, 0.0);
        for (int i = 0; i < size; ++i) {
            kernels::addScaled(pulls[i], *list[i].row, weighted);
        }
        for (int d = 0; d < count(moves_); ++d) {
            const double unlimited = moves_[d] + weights_[d] * weighted[d];
            moves_[d] = std::clamp(unlimited, rooms_[d].lower, rooms_[d].upper);
            weights_[d] = moves_[d] == unlimited ? weights_[d] : 0;
        }
    }

    /// To first order, with a device that leaves a limit taken to cost a tenth of its price more than it earns.
    double estimatedCost(const std::vector<double>& prices) {
        double cost = kernels::dot(prices, moves_);
        for (int d = 0; d < count(moves_); ++d) {
            const bool oneSided = rooms_[d].lower > -kExactMw || rooms_[d].upper < kExactMw;
            cost += oneSided ? 0.1 * std::abs(prices[d] * moves_[d]) : 0;
        }
        for (const Watched& limit : watched_) {
            cost += day_.penalty * limit.window.excess(flowOf(limit));
        }
        for (const Equation& balance : equations(false)) {
            cost += 1e6 * std::max(day_.priceUnit, 1.0) * std::max(0.0, std::abs(balance.miss) - kExactMw);
        }
        return cost;
    }

    const Day& day_;
    const Plan& plan_;
    int period_;
    std::vector<double> shortfall_;
    std::vector<double> moves_;
    std::vector<Interval> rooms_;
    std::vector<double> freshWeights_;
    std::vector<double> weights_;
    std::vector<std::pair<int, std::vector<double>>> balanceRows_;
    std::vector<double> flows_;
    std::vector<Watched> watched_;
};

}  // namespace

std::optional<Plan> repaired(const Day& day, Plan plan, const Duals& duals) {
    const Sheet shortfall = day.shortfall(plan);
    // A period's room depends on its neighbours, so odd and even periods take turns.
    for (const int parity : {0, 1}) {
        parallelFor((day.periods() + 1 - parity) / 2, [&](int half) {
            const int t = 2 * half + parity;
            std::vector<double> mismatch(day.islands.size());
            for (int island = 0; island < count(mismatch); ++island) {
                mismatch[island] = shortfall[island][t];
            }
            PeriodRepair repair(day, plan, t, std::move(mismatch));
            const std::vector<double>& moves = repair.bestMoves(duals[t]);
            for (int d = 0; d < count(moves); ++d) {
                const Interval limits = day.devices[d]->limits(t);
                plan[d][t] = std::clamp(plan[d][t] + moves[d], limits.lower, limits.upper);
            }
        });
    }
    Balancer balancer(day, std::move(plan));
    return balancer.run(kBalancerSweeps) == Balancer::Outcome::Balanced ? std::optional(balancer.plan()) : std::nullopt;
}

}  // namespace gridsplit::scheduling
