// The dispatch split by network state, as in section IV of Liu and Han, "Multi-Block ADMM for Big Data Optimization in
// Smart Grid".

#include "core/dispatch/solver/admm_form.h"

#include <cmath>
#include <numeric>

#include "core/base/parallel.h"
#include "core/dispatch/solver/dual_bound.h"
#include "core/dispatch/solver/rebalance.h"
#include "core/dispatch/solver/unit_block.h"

namespace gridsplit::scopf {
namespace {

constexpr int kUnitsPerBlock = 16;
constexpr int kRowsBeforeResting = 1000;
constexpr int kRowsPerBranch = 3;
/// A sparse solve takes about as long as reading this many dense cells for each branch.
constexpr double kCellsPerBranch = 120;

std::vector<int> movableControls(const Setup& setup) {
    std::vector<int> movable;
    for (int index = 0; index < setup.controlCount(); ++index) {
        if (setup.controls[index].cost.range() > 0 || setup.controls[index].kind == Control::Kind::Shedding) {
            movable.push_back(index);
        }
    }
    return movable;
}

/// A range beyond the whole demand is never used, and would distort the scales.
std::vector<double> usefulRanges(const Setup& setup, const std::vector<int>& columns) {
    const double demand = std::accumulate(setup.demand.begin(), setup.demand.end(), 1.0,
                                          [](double sum, double each) { return sum + std::abs(each); });
    std::vector<double> ranges;
    for (const int index : columns) {
        const Control& control = setup.controls[index];
        ranges.push_back(control.kind == Control::Kind::Shedding ? demand / count(columns)
                                                                 : std::min(control.cost.range(), demand));
    }
    return ranges;
}

dc::Balance balanceOver(const Setup& setup, const std::vector<int>& columns) {
    std::vector<dc::Injector> injectors;
    injectors.reserve(columns.size());
    for (const int control : columns) {
        injectors.push_back(setup.injectors[control]);
    }
    return {setup.model.islands(), injectors, dc::scalesForRanges(usefulRanges(setup, columns))};
}

std::vector<int> allLimits(const State& state) {
    std::vector<int> limits(state.limits.size());
    std::iota(limits.begin(), limits.end(), 0);
    return limits;
}

/// Those that bind, and those whose multiplier is most in doubt: a few for every branch, since its limits are alike
/// and stand in for each other, and more while the rows are few.
std::vector<int> doubtfulLimits(const Setup& setup, const State& state) {
    const std::vector<double> flows = setup.flowsAt(state.mw);
    std::vector<double> doubts;
    doubts.reserve(state.limits.size());
    for (const Limit& limit : state.limits) {
        doubts.push_back(limit.binds(setup.penalty) ? kInfinity : limit.misfit(limit.flow(flows, state.mw)));
    }
    std::vector<int> limits = allLimits(state);
    std::stable_sort(limits.begin(), limits.end(), [&](int a, int b) { return doubts[a] > doubts[b]; });
    std::vector<int> takenOfBranch(setup.limits.flowCount() + setup.demand.size(), 0);
    int taken = 0;
    std::erase_if(limits, [&](int limit) {
        const bool isSpare = ++takenOfBranch[state.limits[limit].branch] > kRowsPerBranch && doubts[limit] < kInfinity;
        return ++taken > kRowsBeforeResting && isSpare;
    });
    return limits;
}

}  // namespace

double usualMarginalCost(const Setup& setup) {
    double weighted = 0;
    double ranges = 0;
    for (const Control& control : setup.controls) {
        for (const dc::CostCurve::Piece& piece : control.cost.pieces()) {
            weighted += (piece.to - piece.from) * std::abs(piece.marginalAt((piece.from + piece.to) / 2));
            ranges += piece.to - piece.from;
        }
    }
    return weighted > 0 ? weighted / ranges : 1;
}

double naturalRho(const Setup& setup) {
    const std::vector<double> ranges = usefulRanges(setup, movableControls(setup));
    return ranges.empty()
               ? 1
               : usualMarginalCost(setup) * count(ranges) / std::accumulate(ranges.begin(), ranges.end(), 0.0);
}

AdmmForm::AdmmForm(const Setup& setup, const std::vector<State>& states, const Cluster& cluster, bool mayRestLimits)
    : setup_(setup), columns_(movableControls(setup)), balance_(balanceOver(setup, columns_)) {
    for (const State& state : states) {
        const bool rests = mayRestLimits && state.contingency == kIntact;
        addNetworkState(state, rests ? doubtfulLimits(setup, state) : allLimits(state));
    }
    addUnitBlocks(states);
    for (dc::NetworkState& state : networkStates_) {
        state.addLimitBlock(problem_);
    }
    for (int state = 0; state < count(states); ++state) {
        const int owner = states.size() == 1 ? admm::Problem::kEveryRank : cluster.ownerOf(state);
        networkStates_[state].addNetworkBlock(problem_, owner, cluster.rank());
    }
}

int AdmmForm::blocksBuiltHere() const {
    int built = 0;
    for (int block = 0; block < problem_.blockCount(); ++block) {
        built += problem_.block(block) != nullptr ? 1 : 0;
    }
    return built;
}

std::vector<double> AdmmForm::columnsOf(const std::vector<double>& byControl) const {
    std::vector<double> values(columns_.size());
    std::transform(columns_.begin(), columns_.end(), values.begin(), [&](int control) { return byControl[control]; });
    return values;
}

void AdmmForm::addNetworkState(const State& state, std::vector<int> chosen) {
    std::vector<double> fixedMw;
    fixedMw.reserve(setup_.controls.size());
    for (const Control& control : setup_.controls) {
        fixedMw.push_back(control.cost.range() > 0 ? 0 : control.cost.lower());
    }
    for (const Detached& detached : setup_.detachedBy(state.contingency)) {
        fixedMw[detached.control] = 0;
    }
    std::vector<double> demand = setup_.demandAfter(state.contingency);
    setup_.subtractSupply(fixedMw, demand);

    std::vector<dc::FlowLimit> limits(chosen.size());
    parallelFor(count(limits), [&](int index) {
        const Limit& limit = state.limits[chosen[index]];
        const std::vector<double> row = limit.row(setup_);
        limits[index] = {columnsOf(row), limit.idleFlow(setup_) + kernels::dot(row, fixedMw), limit.window};
    });
    networkStates_.emplace_back(problem_, balance_, demand, std::move(limits), setup_.penalty);
    if (1.0 * count(chosen) * count(columns_) > kCellsPerBranch * count(setup_.idleFlows)) {
        networkStates_.back().setRowProducts(productsBySolves(state, chosen));
    }
    if (chosen.size() < state.limits.size()) {
        State resting = state;
        for (const int limit : chosen) {
            resting.limits[limit].multiplier = 0;
        }
        networkStates_.back().setLinearCost(columnsOf(congestionCharges(setup_, resting)));
    }
    rowLimits_.push_back(std::move(chosen));
}

dc::RowProducts AdmmForm::productsBySolves(const State& state, const std::vector<int>& chosen) const {
    const auto rows = std::make_shared<State>();
    for (const int limit : chosen) {
        rows->limits.push_back(state.limits[limit]);
    }
    const auto flows = [this, rows](const std::vector<double>& mw) {
        std::vector<double> moves(setup_.controlCount(), 0);
        for (int column = 0; column < count(columns_); ++column) {
            moves[columns_[column]] = mw[column];
        }
        const std::vector<double> changes = setup_.flowChanges(moves);
        std::vector<double> byLimit(rows->limits.size());
        std::ranges::transform(rows->limits, byLimit.begin(),
                               [&](const Limit& limit) { return limit.flowChange(changes, moves); });
        return byLimit;
    };
    const auto charges = [this, rows](const std::vector<double>& weights) {
        for (int limit = 0; limit < count(weights); ++limit) {
            rows->limits[limit].multiplier = weights[limit];
        }
        return columnsOf(congestionCharges(setup_, *rows));
    };
    return {flows, charges};
}

void AdmmForm::addUnitBlocks(const std::vector<State>& states) {
    std::vector<decltype(UnitBlock::Unit::detachedIn)> detachedIn(setup_.controlCount());
    for (int state = 0; state < count(states); ++state) {
        for (const Detached& detached : setup_.detachedBy(states[state].contingency)) {
            detachedIn[detached.control].emplace_back(state, detached.cost);
        }
    }
    for (int first = 0; first < count(columns_); first += kUnitsPerBlock) {
        std::vector<UnitBlock::Unit> units;
        std::vector<int> rows;
        for (int column = first; column < std::min(first + kUnitsPerBlock, count(columns_)); ++column) {
            const int control = columns_[column];
            units.push_back(
                {&setup_.controls[control], balance_.scales()[column], detachedIn[control], states[0].mw[control]});
            for (const dc::NetworkState& state : networkStates_) {
                rows.push_back(state.rowOfInjector(column));
            }
        }
        problem_.addBlock(std::make_unique<UnitBlock>(std::move(units), count(states)), rows);
    }
}

admm::Iterate AdmmForm::start(const std::vector<State>& states, double rho) const {
    admm::Iterate iterate{std::vector<double>(problem_.entryRows().size()), std::vector<double>(problem_.rowCount()),
                          rho};
    int entry = 0;
    for (int column = 0; column < count(columns_); ++column) {
        for (const State& state : states) {
            iterate.images[entry++] = state.mw[columns_[column]] / balance_.scales()[column];
        }
    }
    parallelFor(count(states), [&](int index) {
        const State& state = states[index];
        std::vector<double> multipliers;
        for (const int limit : rowLimits_[index]) {
            multipliers.push_back(state.limits[limit].multiplier);
        }
        networkStates_[index].start(iterate, problem_, columnsOf(state.mw), columnsOf(controlPrices(setup_, state)),
                                    multipliers);
    });
    return iterate;
}

void AdmmForm::read(const admm::Iterate& iterate, std::vector<State>& states) const {
    parallelFor(count(states), [&](int index) {
        State& state = states[index];
        for (int column = 0; column < count(columns_); ++column) {
            state.mw[columns_[column]] = iterate.images[column * states.size() + index] * balance_.scales()[column];
        }
        const std::vector<double> multipliers = networkStates_[index].limitMultipliers(iterate);
        for (int limit = 0; limit < count(multipliers); ++limit) {
            state.limits[rowLimits_[index][limit]].multiplier = multipliers[limit];
        }
        std::vector<double> uncongested = networkStates_[index].injectorPrices(iterate);
        kernels::addScaled(1, columnsOf(congestionCharges(setup_, state)), uncongested);
        state.islandPrices = balance_.islandPrices(uncongested);
    });
    states[0].mw = rebalanced(setup_, std::move(states[0].mw));
}

}  // namespace gridsplit::scopf
