#include "core/dispatch/solver/polish.h"

#include <cmath>
#include <numeric>

#include "core/dispatch/solver/assessment.h"
#include "core/dispatch/solver/dual_bound.h"
#include "core/dispatch/solver/rebalance.h"

namespace gridsplit::scopf {
namespace {

using Stretch = Polisher::Stretch;
using Cut = Polisher::Cut;

constexpr double kFinestPriceStep = 1e-4;  // $/MWh between the chords at the present output
constexpr int kRowsPerTurn = 100;
constexpr int kMostTurns = 2000;
constexpr int kStepsPerLook = 200;
constexpr int kMostLooks = 500;

/// The column is the MW above the stretch's start.
void addChords(dc::PiecewiseLp& lp, const dc::CostCurve& cost, const Stretch& stretch, double centre, double price) {
    std::vector<double> corners{0};
    std::vector<double> slopes{-kInfinity};
    for (const dc::CostCurve::Piece& piece : cost.pieces()) {
        const double end = std::min(piece.to, stretch.to);
        for (double from = std::max(piece.from, stretch.from); from < end;) {
            const double distance = std::abs(from - centre) * (from < centre ? 0.5 : 1);
            const double length = std::max({distance, kFinestPriceStep / piece.curvature, 1e-6});
            const double to = std::min(end, from + length);
            corners.push_back(to - stretch.from);
            slopes.push_back(std::max(slopes.back(), piece.marginalAt((from + to) / 2)));
            from = to;
        }
    }
    slopes.push_back(kInfinity);
    lp.addColumn(corners, slopes, price);
}

Cut cutOf(const Setup& setup, const std::vector<Stretch>& stretches, const State& state, int index) {
    const StateBound bound = boundOf(setup, state);
    Cut cut{index, {}, state.islandPrices, bound.constant / setup.penalty};
    for (const Limit& limit : state.limits) {
        cut.multipliers.push_back(limit.multiplier);
    }
    const auto least = [&](int control, double mw) {
        const dc::Window after = setup.controls[control].windowAround(mw);
        const double price = bound.prices[control] / setup.penalty;
        return -price * (price > 0 ? after.upper : after.lower);
    };
    for (int control = 0; control < setup.controlCount(); ++control) {
        cut.constant += least(control, setup.controls[control].cost.lower());
    }
    for (const auto& [control, from, to] : stretches) {
        cut.row.push_back((least(control, to) - least(control, from)) / (to - from));
    }
    return cut;
}

/// One linear program: the stretches, then each contingency state's penalised MW. Rows join it while they matter.
class Finish {
public:
    Finish(const Setup& setup, const std::vector<Stretch>& stretches, std::vector<State> states, std::vector<Cut>& cuts)
        : setup_(setup),
          stretches_(stretches),
          states_(std::move(states)),
          cuts_(cuts),
          limitRows_(states_[0].limits.size(), -1),
          cutRows_(cuts.size(), -1) {
        for (const Control& control : setup.controls) {
            lowest_.push_back(control.cost.lower());
        }
        addColumns();
        for (int island = 0; island < count(setup.demand); ++island) {
            addRow(setup.balanceRow(island), {setup.demand[island], setup.demand[island]}, kInfinity,
                   -states_[0].islandPrices[island]);
        }
        for (int limit = 0; limit < count(limitRows_); ++limit) {
            const double size = std::abs(states_[0].limits[limit].multiplier);
            if (size > 0 && size < setup.penalty) {
                watchLimit(limit);
            }
        }
        for (int cut = 0; cut < count(cuts_); ++cut) {
            if (cuts_[cut].weight > 0) {
                watchCut(cut);
            }
        }
    }

    /// Returns the states, or nothing if it did not finish.
    std::optional<std::vector<State>> run(const admm::Monitor& monitor, double allowedGap) {
        for (int turn = 0; turn < kMostTurns; ++turn) {
            if (!solve(monitor)) {
                return std::nullopt;
            }
            readSolution();
            if (watchWrongLimits() + watchViolatedCuts() == 0 && addCuts(monitor.cluster(), allowedGap) == 0) {
                mixCuts();
                return std::move(states_);
            }
        }
        return std::nullopt;
    }

private:
    void addColumns() {
        const std::vector<double> own = controlPrices(setup_, states_[0]);
        std::vector<double> prices(stretches_.size(), 0);
        std::vector<double> weights(states_.size(), 0);
        for (const Cut& cut : cuts_) {
            kernels::addScaled(-cut.weight, cut.row, prices);
            weights[cut.state] += cut.weight;
        }
        for (int column = 0; column < count(stretches_); ++column) {
            const int control = stretches_[column].control;
            addChords(lp_, setup_.controls[control].cost, stretches_[column], states_[0].mw[control],
                      prices[column] + own[control]);
        }
        for (int state = 1; state < count(states_); ++state) {
            lp_.addColumn(std::array{0.0}, std::array{-kInfinity, setup_.penalty}, weights[state]);
        }
    }

    int addRow(const std::vector<double>& byControl, dc::Window window, double penalty, double price) {
        std::vector<double> row(stretches_.size());
        std::transform(stretches_.begin(), stretches_.end(), row.begin(),
                       [&](const Stretch& each) { return byControl[each.control]; });
        const double start = kernels::dot(byControl, lowest_);
        return lp_.addRow(row, {window.lower - start, window.upper - start}, penalty, price);
    }

    void watchLimit(int index) {
        const Limit& limit = states_[0].limits[index];
        const double idle = limit.idleFlow(setup_);
        limitRows_[index] = addRow(limit.row(setup_), {limit.window.lower - idle, limit.window.upper - idle},
                                   setup_.penalty, limit.multiplier);
    }

    int penaltyColumn(int state) const { return count(stretches_) + state - 1; }

    void watchCut(int index) {
        const Cut& cut = cuts_[index];
        std::vector<double> row = cut.row;
        row.resize(penaltyColumn(cut.state) + 1);
        row.back() = -1;
        cutRows_[index] = lp_.addRow(row, {-kInfinity, -cut.constant}, kInfinity, cut.weight);
    }

    bool solve(const admm::Monitor& monitor) {
        auto outcome = dc::PiecewiseLp::Outcome::StepLimit;
        for (int look = 0;
             look < kMostLooks && outcome == dc::PiecewiseLp::Outcome::StepLimit && !monitor.shouldHurry(); ++look) {
            outcome = lp_.solve(kStepsPerLook);
        }
        // Ranks are hurried at different moments, and must give up together.
        return monitor.cluster().join(std::vector<char>(outcome == dc::PiecewiseLp::Outcome::Optimal ? 0 : 1)).empty();
    }

    void readSolution() {
        columns_ = lp_.columnValues();
        State& base = states_[0];
        base.mw = lowest_;
        for (int column = 0; column < count(stretches_); ++column) {
            base.mw[stretches_[column].control] += columns_[column];
        }
        for (int island = 0; island < count(base.islandPrices); ++island) {
            base.islandPrices[island] = -lp_.rowPrice(island);
        }
        std::vector<int> released = lp_.releaseSettledRows();
        std::sort(released.begin(), released.end());
        const auto takePrice = [&](int& row, double& price, double least, double most) {
            if (row >= 0) {
                price = std::clamp(lp_.rowPrice(row), least, most);
                row = std::binary_search(released.begin(), released.end(), row) ? -1 : row;
            }
        };
        for (int index = 0; index < count(limitRows_); ++index) {
            Limit& limit = base.limits[index];
            takePrice(limitRows_[index], limit.multiplier, std::isinf(limit.window.lower) ? 0 : -setup_.penalty,
                      std::isinf(limit.window.upper) ? 0 : setup_.penalty);
        }
        for (int cut = 0; cut < count(cuts_); ++cut) {
            takePrice(cutRows_[cut], cuts_[cut].weight, 0, setup_.penalty);
        }
    }

    /// Takes in the limits whose flow does not suit their multiplier, which is 0 or ±penalty, the worst first.
    int watchWrongLimits() {
        const State& base = states_[0];
        const std::vector<double> flows = setup_.flowsAt(base.mw);
        std::vector<std::pair<double, int>> wrong;
        for (int index = 0; index < count(limitRows_); ++index) {
            const Limit& limit = base.limits[index];
            const double flow = limit.flow(flows, base.mw);
            const double by = limit.multiplier > 0   ? limit.window.upper - flow
                              : limit.multiplier < 0 ? flow - limit.window.lower
                                                     : limit.window.excess(flow);
            if (limitRows_[index] < 0 && by > kNegligibleMw / 2) {
                wrong.emplace_back(-by, index);
            }
        }
        std::sort(wrong.begin(), wrong.end());
        wrong.resize(std::min(count(wrong), kRowsPerTurn));
        for (const auto& [by, index] : wrong) {
            watchLimit(index);
        }
        return count(wrong);
    }

    int watchViolatedCuts() {
        std::vector<std::pair<double, int>> worst(states_.size(), {kNegligibleMw / 2, -1});
        for (int index = 0; index < count(cuts_); ++index) {
            if (const Cut& cut = cuts_[index]; cutRows_[index] < 0) {
                const double by = cut.constant + kernels::dot(cut.row, columns_) - columns_[penaltyColumn(cut.state)];
                worst[cut.state] = std::max(worst[cut.state], {by, index});
            }
        }
        std::erase_if(worst, [](const auto& each) { return each.second < 0; });
        for (const auto& [by, index] : worst) {
            watchCut(index);
        }
        return count(worst);
    }

    /// A cut from the best redispatch of each state whose penalty the present cuts put too low.
    int addCuts(Cluster& cluster, double allowedGap) {
        const std::vector<Redispatch> redispatches = heldCost(setup_, states_, cluster).redispatches;
        const double allowedMw = std::max(allowedGap / setup_.penalty / count(states_), kNegligibleMw);
        int added = 0;
        for (int index = 1; index < count(states_); ++index) {
            const Redispatch& redispatch = redispatches[index - 1];
            const double expected = columns_[penaltyColumn(index)];
            if (redispatch.penalisedMw() <= expected + allowedMw) {
                continue;
            }
            State& state = states_[index];
            for (int limit = 0; limit < count(state.limits); ++limit) {
                state.limits[limit].multiplier = setup_.penalty * redispatch.lines[limit].multiplier;
            }
            std::transform(redispatch.islandPrices.begin(), redispatch.islandPrices.end(), state.islandPrices.begin(),
                           [&](double share) { return setup_.penalty * share; });
            Cut cut = cutOf(setup_, stretches_, state, index);
            if (cut.constant + kernels::dot(cut.row, columns_) > expected + allowedMw / 2) {
                cuts_.push_back(std::move(cut));
                cutRows_.push_back(-1);
                watchCut(count(cuts_) - 1);
                ++added;
            }
        }
        return added;
    }

    /// A state's multipliers are the mix of its cuts' by their weights.
    void mixCuts() {
        for (int index = 1; index < count(states_); ++index) {
            std::fill(states_[index].islandPrices.begin(), states_[index].islandPrices.end(), 0.0);
            for (Limit& limit : states_[index].limits) {
                limit.multiplier = 0;
            }
        }
        for (const Cut& cut : cuts_) {
            State& state = states_[cut.state];
            kernels::addScaled(cut.weight / setup_.penalty, cut.islandPrices, state.islandPrices);
            for (int limit = 0; limit < count(cut.multipliers); ++limit) {
                double& mixed = state.limits[limit].multiplier;
                mixed = std::clamp(mixed + cut.weight / setup_.penalty * cut.multipliers[limit], -setup_.penalty,
                                   setup_.penalty);
            }
        }
    }

    const Setup& setup_;
    const std::vector<Stretch>& stretches_;
    std::vector<State> states_;
    std::vector<Cut>& cuts_;
    std::vector<double> lowest_;
    dc::PiecewiseLp lp_;
    std::vector<int> limitRows_;  ///< -1 while not in the program, as are cutRows_.
    std::vector<int> cutRows_;
    std::vector<double> columns_;
};

}  // namespace

Polisher::Polisher(const Setup& setup, const admm::Monitor& monitor) : setup_(setup), monitor_(monitor) {
    for (int index = 0; index < setup.controlCount(); ++index) {
        std::array<double, 4> ends = stretchesOf(setup.controls[index]);
        if (setup.security != Security::Corrective) {
            ends[1] = ends[2] = ends[3];
        }
        for (int stretch = 0; stretch < 3; ++stretch) {
            if (ends[stretch] < ends[stretch + 1]) {
                stretches_.push_back({index, ends[stretch], ends[stretch + 1]});
            }
        }
    }
}

void Polisher::forgetWeights() {
    weightsAreCurrent_ = false;
}

bool Polisher::polish(std::vector<State>& states, double allowedGap) {
    if (!weightsAreCurrent_) {
        for (Cut& cut : cuts_) {
            cut.weight = 0;
        }
        for (int state = 1; state < count(states); ++state) {
            cuts_.push_back(cutOf(setup_, stretches_, states[state], state));
            cuts_.back().weight = setup_.penalty;
        }
    }
    auto finished = Finish(setup_, stretches_, states, cuts_).run(monitor_, allowedGap);
    weightsAreCurrent_ = finished.has_value();
    if (finished) {
        states = std::move(*finished);
        states[0].mw = rebalanced(setup_, std::move(states[0].mw));
    }
    return weightsAreCurrent_;
}

}  // namespace gridsplit::scopf
