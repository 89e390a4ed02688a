// Crossover from ADMM's multipliers to an optimal basis by the dual simplex method, with Benders cuts for the states
// after contingencies (Monticelli, Pereira and Granville, 1987).

#include "core/dispatch/solver/polish.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "core/dispatch/solver/assessment.h"
#include "core/dispatch/solver/dual_bound.h"
#include "core/dispatch/solver/rebalance.h"

namespace gridsplit::scopf {
namespace {

constexpr double kFinestPriceStep = 1e-4;  // $/MWh between the chords at the present output
constexpr int kRowsPerTurn = 120;
/// A row that is released at once is soon wrong again, and the outputs swing from turn to turn.
constexpr int kTurnsOfPatience = 4;
constexpr int kMostTurns = 2000;
constexpr int kStepsPerLook = 200;
constexpr int kMostLooks = 500;

/// The column is the MW above the stretch's start.
void addChords(dc::PiecewiseLp& lp, const dc::CostCurve& cost, const Stretch& stretch, double centre, double price,
               double priceUnit) {
    std::vector<double> corners{0};
    std::vector<double> slopes{-kInfinity};
    for (const dc::CostCurve::Piece& piece : cost.pieces()) {
        const double end = std::min(piece.to, stretch.to);
        for (double from = std::max(piece.from, stretch.from); from < end;) {
            const double distance = std::abs(from - centre) * (from < centre ? 0.5 : 1);
            const double length = std::max({distance, kFinestPriceStep * priceUnit / piece.curvature, 1e-6});
            const double to = std::min(end, from + length);
            corners.push_back(to - stretch.from);
            slopes.push_back(std::max(slopes.back(), piece.marginalAt((from + to) / 2)));
            from = to;
        }
    }
    slopes.push_back(kInfinity);
    lp.addColumn(corners, slopes, price);
}

}  // namespace

Polisher::Polisher(const Setup& setup, const admm::ConvergenceTest& convergence)
    : setup_(setup), convergence_(convergence), stretches_(allStretches(setup)) {
    for (const Control& control : setup.controls) {
        lowest_.push_back(control.cost.lower());
    }
}

bool Polisher::polish(std::vector<State>& states, double allowedGap, double ceiling) {
    const bool keepsProgram = kept_ == Kept::Program && states.size() == states_.size();
    states_ = states;
    if (kept_ == Kept::Nothing) {
        for (Cut& cut : cuts_) {
            cut.weight = 0;
        }
        for (int state = 1; state < count(states); ++state) {
            cuts_.push_back(weightedCutOf(setup_, stretches_, states[state], state));
        }
    }
    if (!keepsProgram) {
        buildProgram(allowedGap);
    }
    limitRows_.resize(states_[0].limits.size(), -1);
    kept_ = Kept::Nothing;
    for (int turn = 0; turn < kMostTurns && solve(); ++turn) {
        readSolution();
        const bool isTooDear = ceiling < kInfinity && states_.size() == 1 && lowerBound(setup_, states_) > ceiling;
        if (isTooDear || (watchWrongLimits() + watchViolatedCuts() == 0 && addCuts(allowedGap) == 0)) {
            mixCuts(cuts_, setup_.penalty, states_);
            states = states_;
            states[0].mw = rebalanced(setup_, states_[0].mw);
            kept_ = Kept::Program;
            return true;
        }
    }
    return false;
}

void Polisher::buildProgram(double allowedGap) {
    double movableMw = 1;
    for (const Stretch& stretch : stretches_) {
        movableMw += stretch.to - stretch.from;
    }
    lp_ = dc::PiecewiseLp(std::clamp(allowedGap / movableMw, 1e-10 * setup_.priceUnit, 1e-6 * setup_.priceUnit));
    limitRows_.assign(states_[0].limits.size(), -1);
    cutRows_.assign(cuts_.size(), -1);
    addColumns();
    for (int island = 0; island < count(setup_.demand); ++island) {
        addRow(setup_.balanceRow(island), {setup_.demand[island], setup_.demand[island]}, kInfinity,
               -states_[0].islandPrices[island]);
    }
    for (int limit = 0; limit < count(limitRows_); ++limit) {
        if (states_[0].limits[limit].binds(setup_.penalty)) {
            watchLimit(limit);
        }
    }
    for (int cut = 0; cut < count(cuts_); ++cut) {
        if (cuts_[cut].weight > 0) {
            watchCut(cut);
        }
    }
}

void Polisher::addColumns() {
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
                  prices[column] + own[control], setup_.priceUnit);
    }
    for (int state = 1; state < count(states_); ++state) {
        lp_.addColumn(std::array{0.0}, std::array{-kInfinity, setup_.penalty}, weights[state]);
    }
}

int Polisher::addRow(const std::vector<double>& byControl, dc::Window window, double penalty, double price) {
    std::vector<double> row(stretches_.size());
    std::transform(stretches_.begin(), stretches_.end(), row.begin(),
                   [&](const Stretch& each) { return byControl[each.control]; });
    const double start = kernels::dot(byControl, lowest_);
    return lp_.addRow(row, {window.lower - start, window.upper - start}, penalty, price);
}

void Polisher::watchLimit(int index) {
    const Limit& limit = states_[0].limits[index];
    const double idle = limit.idleFlow(setup_);
    limitRows_[index] = addRow(limit.row(setup_), {limit.window.lower - idle, limit.window.upper - idle},
                               setup_.penalty, limit.multiplier);
}

int Polisher::penaltyColumn(int state) const {
    return count(stretches_) + state - 1;
}

void Polisher::watchCut(int index) {
    const Cut& cut = cuts_[index];
    std::vector<double> row = cut.row;
    row.resize(penaltyColumn(cut.state) + 1);
    row.back() = -1;
    cutRows_[index] = lp_.addRow(row, {-kInfinity, -cut.constant}, kInfinity, cut.weight);
}

bool Polisher::solve() {
    auto outcome = dc::PiecewiseLp::Outcome::StepLimit;
    for (int look = 0;
         look < kMostLooks && outcome == dc::PiecewiseLp::Outcome::StepLimit && !convergence_.shouldHurry(); ++look) {
        outcome = lp_.solve(kStepsPerLook);
    }
    // Ranks are hurried at different moments, and must give up together.
    return convergence_.cluster().join(std::vector<char>(outcome == dc::PiecewiseLp::Outcome::Optimal ? 0 : 1)).empty();
}

void Polisher::readSolution() {
    columns_ = lp_.columnValues();
    State& base = states_[0];
    base.mw = lowest_;
    for (int column = 0; column < count(stretches_); ++column) {
        base.mw[stretches_[column].control] += columns_[column];
    }
    for (int island = 0; island < count(base.islandPrices); ++island) {
        base.islandPrices[island] = -lp_.rowPrice(island);
    }
    std::vector<int> released = lp_.releaseSettledRows(kTurnsOfPatience);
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

/// Takes in the limits whose flow does not suit their multiplier, which is 0 or ±penalty. A branch's limits are almost
/// parallel, so each branch's worst comes before the second worst of any.
int Polisher::watchWrongLimits() {
    const State& base = states_[0];
    const std::vector<double> flows = setup_.flowsAt(base.mw);
    std::vector<std::pair<double, int>> wrong;
    for (int index = 0; index < count(limitRows_); ++index) {
        const Limit& limit = base.limits[index];
        const double by = limit.misfit(limit.flow(flows, base.mw));
        if (limitRows_[index] < 0 && by > kNegligibleMw / 2) {
            wrong.emplace_back(-by, index);
        }
    }
    std::sort(wrong.begin(), wrong.end());
    std::unordered_map<int, int> seenOfBranch;
    std::vector<std::pair<int, int>> ranked;
    ranked.reserve(wrong.size());
    for (const auto& [by, index] : wrong) {
        ranked.emplace_back(seenOfBranch[base.limits[index].branch]++, index);
    }
    std::ranges::stable_sort(ranked, {}, &std::pair<int, int>::first);
    ranked.resize(std::min(count(ranked), kRowsPerTurn));
    for (const auto& [rank, index] : ranked) {
        watchLimit(index);
    }
    return count(ranked);
}

int Polisher::watchViolatedCuts() {
    std::vector<std::pair<double, int>> worst(states_.size(), {kNegligibleMw / 2, -1});
    for (int index = 0; index < count(cuts_); ++index) {
        if (const Cut& cut = cuts_[index]; cutRows_[index] < 0) {
            const double by = cut.at(columns_) - columns_[penaltyColumn(cut.state)];
            worst[cut.state] = std::max(worst[cut.state], {by, index});
        }
    }
    std::erase_if(worst, [](const auto& each) { return each.second < 0; });
    for (const auto& [by, index] : worst) {
        watchCut(index);
    }
    return count(worst);
}

/// Gives the state the redispatch's multipliers.
Cut Polisher::cutFrom(const Redispatch& redispatch, int index) {
    State& state = states_[index];
    for (int limit = 0; limit < count(state.limits); ++limit) {
        state.limits[limit].multiplier = setup_.penalty * redispatch.lines[limit].multiplier;
    }
    std::transform(redispatch.islandPrices.begin(), redispatch.islandPrices.end(), state.islandPrices.begin(),
                   [&](double share) { return setup_.penalty * share; });
    return cutOf(setup_, stretches_, state, index);
}

/// A cut from the best redispatch of each state whose penalty the present cuts put too low.
int Polisher::addCuts(double allowedGap) {
    const std::vector<Redispatch> redispatches = heldCost(setup_, states_, convergence_.cluster()).redispatches;
    const double allowedMw = std::max(allowedGap / setup_.penalty / count(states_), kNegligibleMw);
    int added = 0;
    for (int index = 1; index < count(states_); ++index) {
        const Redispatch& redispatch = redispatches[index - 1];
        const double expected = columns_[penaltyColumn(index)];
        if (redispatch.penalisedMw() <= expected + allowedMw) {
            continue;
        }
        const auto cutsOff = [&](const Cut& cut) { return cut.at(columns_) > expected + allowedMw / 2; };
        Cut cut = cutFrom(redispatch, index);
        if (!cutsOff(cut)) {
            const std::vector<double>& mw = states_[0].mw;
            cut = cutFrom(bestHeldRedispatch(setup_, states_[index], mw, setup_.flowsAt(mw), kFineMovePrice), index);
        }
        if (cutsOff(cut)) {
            cuts_.push_back(std::move(cut));
            cutRows_.push_back(-1);
            watchCut(count(cuts_) - 1);
            ++added;
        }
    }
    return added;
}

}  // namespace gridsplit::scopf
