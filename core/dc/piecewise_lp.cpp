// The dual simplex method for piecewise-linear costs (Fourer, 1985), with a bound-flipping ratio test and steepest-
// edge pricing on a dense tableau.

#include "core/dc/piecewise_lp.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/base/parallel.h"
#include "core/kernels/row_products.h"

namespace gridsplit::dc {
namespace {

constexpr double kFeasible = 1e-8;
constexpr double kLeastPivot = 1e-9;
constexpr int kCellsPerTask = 50'000;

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
    nonbasicValues_.push_back(corners[variables_.back().place / 2]);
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
    Basic basic{count(variables_) - 1, std::vector<double>(columns_)};
    std::transform(nonbasic_.begin(), nonbasic_.end(), basic.tableau.begin(),
                   [&](int variable) { return variable < columns_ ? row[variable] : 0; });
    for (const Basic& other : basics_) {
        if (other.variable < columns_ && row[other.variable] != 0) {
            kernels::addScaled(row[other.variable], other.tableau, basic.tableau);
        }
    }
    refresh(basic);
    basics_.push_back(std::move(basic));
    return count(rows_) - 1;
}

void PiecewiseLp::refresh(Basic& basic) const {
    basic.value = kernels::dot(basic.tableau, nonbasicValues_);
    basic.squaredLength = 1 + kernels::dot(basic.tableau, basic.tableau);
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

int PiecewiseLp::mostWrongBasic() const {
    int worst = -1;
    double worstScore = 0;
    for (int slot = 0; slot < count(basics_); ++slot) {
        const Basic& basic = basics_[slot];
        const Variable& variable = variables_[basic.variable];
        const double wrong = valuesAt(variable, variable.place).excess(basic.value);
        if (wrong > kFeasible && wrong * wrong > worstScore * basic.squaredLength) {
            worst = slot;
            worstScore = wrong * wrong / basic.squaredLength;
        }
    }
    return worst;
}

PiecewiseLp::Outcome PiecewiseLp::solve(int mostSteps) {
    for (int taken = 0; taken < mostSteps; ++taken) {
        const int leaving = mostWrongBasic();
        if (leaving < 0) {
            return Outcome::Optimal;
        }
        if (!step(basics_[leaving])) {
            return Outcome::Infeasible;
        }
    }
    return Outcome::StepLimit;
}

bool PiecewiseLp::step(Basic& leaving) {
    Variable& own = variables_[leaving.variable];
    const Window allowed = valuesAt(own, own.place);
    const int direction = leaving.value > allowed.upper ? 1 : -1;
    own.place += own.place % 2 == 0 ? direction : 0;
    const auto rateOf = [&](int slot) { return slot < 0 ? direction : -direction * leaving.tableau[slot]; };
    const auto variableOf = [&](int slot) -> Variable& { return slot < 0 ? own : variables_[nonbasic_[slot]]; };
    const auto later = [](const Event& a, const Event& b) { return a.length > b.length; };
    const auto schedule = [&](int slot) {
        const double length = lengthToNextSlope(variableOf(slot), rateOf(slot));
        if (length < kInfinity) {
            events_.push_back({length, slot});
        }
        return length < kInfinity;
    };
    events_.clear();
    for (int slot = -1; slot < columns_; ++slot) {
        if (std::abs(rateOf(slot)) > kLeastPivot) {
            schedule(slot);
        }
    }
    std::make_heap(events_.begin(), events_.end(), later);

    // Each variable whose price passes a slope crosses that segment, which mends part of the wrong.
    // The one that would mend more than is left stops on its segment and becomes basic.
    double wrong = allowed.excess(leaving.value);
    crossings_.clear();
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
            nonbasicValues_[event.slot] = way > 0 ? segment.upper : segment.lower;
            crossings_.push_back({way * (segment.upper - segment.lower), event.slot});
        }
        if (schedule(event.slot)) {
            std::push_heap(events_.begin(), events_.end(), later);
        }
    }

    for (int slot = -1; slot < columns_; ++slot) {
        variableOf(slot).price += event.length * rateOf(slot);
    }
    if (event.slot >= 0) {
        pivot(leaving, event.slot);
        return true;
    }
    for (Basic& basic : basics_) {
        for (const auto& [distance, slot] : crossings_) {
            basic.value += basic.tableau[slot] * distance;
        }
    }
    return true;
}

void PiecewiseLp::pivot(Basic& leaving, int slot) {
    const Variable& own = variables_[leaving.variable];
    nonbasicValues_[slot] = valuesAt(own, own.place).lower;
    std::swap(nonbasic_[slot], leaving.variable);
    leaving.settledFor = 0;
    const double factor = -1 / std::exchange(leaving.tableau[slot], -1);
    for (double& cell : leaving.tableau) {
        cell *= factor;
    }
    const int rowsPerTask = 1 + kCellsPerTask / columns_;
    const auto update = [&](int task) {
        for (int row = task * rowsPerTask; row < std::min((task + 1) * rowsPerTask, count(basics_)); ++row) {
            Basic& basic = basics_[row];
            if (&basic == &leaving) {
                refresh(basic);
                continue;
            }
            const auto [value, squares] = kernels::addScaledAndMeasure(std::exchange(basic.tableau[slot], 0),
                                                                       leaving.tableau, basic.tableau, nonbasicValues_);
            basic.value = value;
            basic.squaredLength = 1 + squares;
        }
    };
    parallelFor((count(basics_) + rowsPerTask - 1) / rowsPerTask, std::cref(update));
}

std::vector<int> PiecewiseLp::releaseSettledRows(int patience) {
    std::vector<int> released;
    for (Basic& basic : basics_) {
        const Variable& variable = variables_[basic.variable];
        const Window segment = valuesAt(variable, variable.place);
        const bool isSettled = basic.variable >= columns_ && basic.value > segment.lower + kFeasible &&
                               basic.value < segment.upper - kFeasible;
        basic.settledFor = isSettled ? basic.settledFor + 1 : 0;
    }
    std::erase_if(basics_, [&](const Basic& basic) {
        if (basic.settledFor <= patience) {
            return false;
        }
        released.push_back(basic.variable - columns_);
        rows_[released.back()] = std::vector<double>();
        return true;
    });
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
            x[nonbasic_[slot]] = nonbasicValues_[slot];
        }
    }
    for (const Basic& basic : basics_) {
        if (basic.variable < columns_) {
            x[basic.variable] = basic.value;
        }
    }
    for (int slot = 0; slot < columns_; ++slot) {
        if (nonbasic_[slot] >= columns_) {
            errors[slot] = nonbasicValues_[slot] - kernels::dot(rows_[nonbasic_[slot] - columns_], x);
        }
    }
    for (const Basic& basic : basics_) {
        if (basic.variable < columns_) {
            x[basic.variable] += kernels::dot(basic.tableau, errors);
        }
    }
    return x;
}

}  // namespace gridsplit::dc
