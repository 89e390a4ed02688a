// The dual simplex method for piecewise-linear costs (Fourer, 1985), with a bound-flipping ratio test and steepest-
// edge pricing on a dense tableau.

#include "core/dc/piecewise_lp.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace gridsplit::dc {
namespace {

constexpr double kFeasible = 1e-8;
constexpr double kLeastPivot = 1e-9;
/// A row is passed over if it turns out this many times longer, squared, than it was last known to be.
constexpr double kMostGrowth = 4;

}  // namespace

void PiecewiseLp::addVariable(std::span<const double> corners, std::span<const double> slopes, double price) {
    const auto above = std::lower_bound(slopes.begin() + 1, slopes.end() - 1, price);
    const int place = 2 * static_cast<int>(above - slopes.begin()) - 1;
    variables_.push_back({count(corners_), count(slopes_), count(corners), place, price});
    std::copy(corners.begin(), corners.end(), std::back_inserter(corners_));
    std::copy(slopes.begin(), slopes.end(), std::back_inserter(slopes_));
}

void PiecewiseLp::addColumn(std::span<const double> corners, std::span<const double> slopes, double price) {
    addVariable(corners, slopes, price);
    nonbasic_.push_back(columns_++);
    tableau_.addColumn(corners[variables_.back().place / 2]);
}

int PiecewiseLp::addRow(std::span<const double> coefficients, Window window, double penalty, double price) {
    const std::array corners{window.lower, window.upper};
    const std::array slopes{-penalty, 0.0, penalty};
    const int first = std::isinf(window.lower) ? 1 : 0;
    const int size = 2 - first - (std::isinf(window.upper) ? 1 : 0);
    addVariable(std::span(corners).subspan(first, size), std::span(slopes).subspan(first, size + 1), price);
    Variable& added = variables_.back();
    for (int slope = 0; slope <= size; ++slope) {
        added.place = price == slopes[first + slope] ? 2 * slope : added.place;
    }

    std::vector<double>& row = rows_.emplace_back(coefficients.begin(), coefficients.end());
    row.resize(columns_);
    const auto coefficientOf = [&](int variable) { return variable < columns_ ? row[variable] : 0; };
    std::vector<double> cells(columns_);
    std::ranges::transform(nonbasic_, cells.begin(), coefficientOf);
    std::vector<double> weights(basics_.size());
    std::ranges::transform(basics_, weights.begin(), coefficientOf, &Basic::variable);
    tableau_.addRow(cells, std::move(weights));
    basics_.push_back({count(variables_) - 1});
    return count(rows_) - 1;
}

inline Window PiecewiseLp::valuesAt(const Variable& variable, int place) const {
    const double* corners = &corners_[variable.firstCorner];
    return {place > 0 ? corners[(place - 1) / 2] : -kInfinity,
            place < 2 * variable.corners ? corners[place / 2] : kInfinity};
}

/// For a variable at a corner whose price changes at this rate.
inline double PiecewiseLp::lengthToNextSlope(const Variable& variable, double rate) const {
    const double slope = slopes_[variable.firstSlope + variable.place / 2 + (rate > 0 ? 1 : 0)];
    return std::max((slope + std::copysign(priceTolerance_, rate) - variable.price) / rate, 0.0);
}

inline double PiecewiseLp::wrongOf(int row) const {
    const Variable& variable = variables_[basics_[row].variable];
    const Window allowed = valuesAt(variable, variable.place);
    return std::max(std::max(tableau_.value(row) - allowed.upper, allowed.lower - tableau_.value(row)), 0.0);
}

int PiecewiseLp::mostWrongRow() const {
    int worst = -1;
    double worstScore = 0;
    for (int row = 0; row < count(basics_); ++row) {
        const double wrong = wrongOf(row);
        if (wrong * wrong > worstScore * tableau_.squaredLength(row) && wrong > kFeasible) {
            worst = row;
            worstScore = wrong * wrong / tableau_.squaredLength(row);
        }
    }
    return worst;
}

PiecewiseLp::Outcome PiecewiseLp::solve(int mostSteps) {
    Outcome outcome = Outcome::StepLimit;
    tableau_.catchUp();
    for (int taken = 0; taken < mostSteps && outcome == Outcome::StepLimit;) {
        int row = mostWrongRow();
        if (row < 0) {
            tableau_.catchUp();  // It measures the values anew.
            row = mostWrongRow();
        }
        if (row < 0) {
            return Outcome::Optimal;
        }
        const double knownLength = tableau_.squaredLength(row);
        const std::span<const double> cells = tableau_.choose(row);
        if (wrongOf(row) > kFeasible && !(tableau_.squaredLength(row) > kMostGrowth * knownLength)) {
            outcome = step(row, cells) ? outcome : Outcome::Infeasible;
            ++taken;
        }
    }
    tableau_.catchUp();
    return outcome;
}

bool PiecewiseLp::step(int row, std::span<const double> cells) {
    Basic& leaving = basics_[row];
    Variable& own = variables_[leaving.variable];
    double wrong = wrongOf(row);
    const int direction = tableau_.value(row) > valuesAt(own, own.place).upper ? 1 : -1;
    own.place += own.place % 2 == 0 ? direction : 0;
    const auto rateOf = [&](int slot) { return slot < 0 ? direction : -direction * cells[slot]; };
    const auto variableOf = [&](int slot) -> Variable& { return slot < 0 ? own : variables_[nonbasic_[slot]]; };
    const auto later = [](const Event& a, const Event& b) { return a.length > b.length; };
    // No branch here: whether a column has a slope ahead of it is as good as random.
    events_.resize(columns_ + 1);
    int pending = 0;
    for (int slot = -1; slot < columns_; ++slot) {
        const double rate = rateOf(slot);
        const double length = lengthToNextSlope(variableOf(slot), rate);
        events_[pending] = {length, slot};
        pending += static_cast<int>(std::abs(rate) > kLeastPivot) & static_cast<int>(length < kInfinity);
    }
    events_.resize(pending);
    std::make_heap(events_.begin(), events_.end(), later);

    // Each variable whose price passes a slope crosses that segment, which mends part of the wrong.
    // The one that would mend more than is left stops on its segment and becomes basic.
    Event event{};
    while (true) {
        if (events_.empty()) {
            return false;
        }
        std::pop_heap(events_.begin(), events_.end(), later);
        event = events_.back();
        events_.pop_back();
        Variable& variable = variableOf(event.slot);
        const int way = rateOf(event.slot) > 0 ? 1 : -1;
        variable.place += way;
        const Window segment = valuesAt(variable, variable.place);
        wrong -= std::abs(rateOf(event.slot)) * (segment.upper - segment.lower);
        if (wrong <= kFeasible / 2) {
            break;
        }
        variable.place += way;
        if (event.slot >= 0) {
            tableau_.move(event.slot, way > 0 ? segment.upper : segment.lower);
        }
        if (const double length = lengthToNextSlope(variable, rateOf(event.slot)); length < kInfinity) {
            events_.push_back({length, event.slot});
            std::push_heap(events_.begin(), events_.end(), later);
        }
    }

    for (int slot = -1; slot < columns_; ++slot) {
        variableOf(slot).price += event.length * rateOf(slot);
    }
    if (event.slot >= 0) {
        tableau_.pivot(event.slot, valuesAt(own, own.place).lower);
        std::swap(nonbasic_[event.slot], leaving.variable);
        leaving.settledFor = 0;
    }
    tableau_.endStep();
    return true;
}

std::vector<int> PiecewiseLp::releaseSettledRows(int patience) {
    tableau_.catchUp();
    std::vector<int> released;
    std::vector<bool> goes(basics_.size(), false);
    for (int row = 0; row < count(basics_); ++row) {
        Basic& basic = basics_[row];
        const Variable& variable = variables_[basic.variable];
        const Window segment = valuesAt(variable, variable.place);
        const bool isSettled = basic.variable >= columns_ && tableau_.value(row) > segment.lower + kFeasible &&
                               tableau_.value(row) < segment.upper - kFeasible;
        basic.settledFor = isSettled ? basic.settledFor + 1 : 0;
        if (basic.settledFor > patience) {
            goes[row] = true;
            released.push_back(basic.variable - columns_);
            rows_[released.back()] = std::vector<double>();
        }
    }
    tableau_.eraseRows(goes);
    std::erase_if(basics_, [&](const Basic& basic) { return basic.settledFor > patience; });
    return released;
}

double PiecewiseLp::rowPrice(int row) const {
    const Variable& variable = variables_[columns_ + row];
    return variable.place % 2 == 0 ? slopes_[variable.firstSlope + variable.place / 2] : variable.price;
}

// Rounding in the tableau leaves the nonbasic rows slightly off their corners; one correction puts them back.
std::vector<double> PiecewiseLp::columnValues() const {
    std::vector<double> x(columns_);
    std::vector<double> errors(columns_, 0);
    for (int slot = 0; slot < columns_; ++slot) {
        if (nonbasic_[slot] < columns_) {
            x[nonbasic_[slot]] = tableau_.nonbasicValue(slot);
        }
    }
    for (int row = 0; row < count(basics_); ++row) {
        if (basics_[row].variable < columns_) {
            x[basics_[row].variable] = tableau_.value(row);
        }
    }
    for (int slot = 0; slot < columns_; ++slot) {
        if (nonbasic_[slot] >= columns_) {
            errors[slot] = tableau_.nonbasicValue(slot) - kernels::dot(rows_[nonbasic_[slot] - columns_], x);
        }
    }
    for (int row = 0; row < count(basics_); ++row) {
        if (basics_[row].variable < columns_) {
            x[basics_[row].variable] += kernels::dot(tableau_.cells(row), errors);
        }
    }
    return x;
}

}  // namespace gridsplit::dc
