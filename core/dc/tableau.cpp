// Delayed updates of a simplex tableau, as in the block form of Gauss-Jordan elimination.

#include "core/dc/tableau.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/base/numbers.h"
#include "core/base/parallel.h"
#include "core/kernels/row_products.h"

namespace gridsplit::dc {
namespace {

constexpr int kCellsInCache = 100'000;
constexpr int kCellsPerTask = 50'000;
constexpr int kMostWaiting = 24;
constexpr int kRowsPerWaitingPivot = 8;
/// Gathering this many columns costs about as much as a pass over all of them.
constexpr int kMostMovedSlots = 128;

/// Calls `task` with the first and the end of runs of rows, side by side.
template <class Task>
void forRuns(int first, int end, int columns, const Task& task) {
    const int run = (kCellsPerTask / (columns + 1) / kernels::kTargetsAtOnce + 1) * kernels::kTargetsAtOnce;
    const auto each = [&](int index) { task(first + index * run, std::min(first + (index + 1) * run, end)); };
    parallelFor((end - first + run - 1) / run, std::cref(each));
}

}  // namespace

/// What one pivot does to a row's cells at the slots of all that wait:  cell ← stays·cell + weight·entering.
struct Tableau::AtSlots {
    std::array<double, kMostWaiting> stays{};
    std::array<double, kMostWaiting> entering{};
};

kernels::Matrix Tableau::blankRow() const {
    constexpr int kRun = kernels::kColumnsAtOnce;
    return {1, (columns() + kRun - 1) / kRun * kRun};
}

int Tableau::mostWaiting() const {
    return rows() < kCellsInCache / (columns() + 1) ? 1 : std::clamp(rows() / kRowsPerWaitingPivot, 1, kMostWaiting);
}

void Tableau::addColumn(double value) {
    nonbasicValues_.push_back(value);
    baseNonbasicValues_.push_back(value);
}

void Tableau::addRow(std::span<const double> cells, std::vector<double> weights) {
    std::ranges::copy(cells, rows_.emplace_back(Row{blankRow()}).cells.row(0).begin());
    values_.push_back(0);
    newRowWeights_.push_back(std::move(weights));
}

void Tableau::eraseRows(const std::vector<bool>& goes) {
    int kept = 0;
    for (int row = 0; row < rows(); ++row) {
        if (!goes[row]) {
            std::swap(rows_[kept], rows_[row]);
            values_[kept++] = values_[row];
        }
    }
    rows_.resize(kept);
    values_.resize(kept);
    baseValues_ = values_;
}

void Tableau::measure(int row, std::span<const double> cells) {
    values_[row] = kernels::dot(nonbasicValues_, cells);
    rows_[row].squaredLength = 1 + kernels::dot(cells, cells);
}

void Tableau::catchUp() {
    if (waiting_ > 0) {
        applyPivots();
    }
    if (!newRowWeights_.empty()) {
        completeNewRows();
    }
    baseValues_ = values_;
    baseNonbasicValues_ = nonbasicValues_;
    movedSlots_.clear();
    movedColumns_.clear();
}

void Tableau::completeNewRows() {
    const int firstNew = rows() - count(newRowWeights_);
    forRuns(firstNew, rows(), columns(), [&](int first, int end) {
        const auto byTarget = std::span(newRowWeights_).subspan(first - firstNew, end - first);
        std::vector<const double*> sources;
        std::vector<double> weights;
        for (int source = 0; source < firstNew; ++source) {
            if (std::ranges::any_of(byTarget, [&](const auto& each) { return each[source] != 0; })) {
                sources.push_back(cells(source).data());
                std::ranges::transform(byTarget, std::back_inserter(weights),
                                       [&](const auto& each) { return each[source]; });
            }
        }
        std::vector<double*> targets;
        for (int row = first; row < end; ++row) {
            targets.push_back(rows_[row].cells.row(0).data());
        }
        kernels::addCombinations(sources, weights.data(), targets, rows_[first].cells.columns());
        for (int row = first; row < end; ++row) {
            measure(row, cells(row));
        }
    });
    newRowWeights_.clear();
}

std::span<const double> Tableau::choose(int row) {
    if (waiting_ == count(pivots_)) {
        pivots_.push_back({.cells = blankRow()});
    }
    pivots_[waiting_].row = row;
    const std::span<double> now = pivots_[waiting_].cells.row(0);
    std::ranges::copy(rows_[row].cells.row(0), now.begin());
    for (int turn = rows_[row].age; turn < waiting_; ++turn) {
        kernels::addScaled(std::exchange(now[pivots_[turn].slot], 0), pivots_[turn].cells.row(0), now);
    }
    if (waiting_ > 0) {
        measure(row, now);
    }
    return now.first(nonbasicValues_.size());
}

void Tableau::move(int slot, double value) {
    nonbasicValues_[slot] = value;
    if (count(movedSlots_) <= kMostMovedSlots && std::ranges::count(movedSlots_, slot) == 0) {
        movedSlots_.push_back(slot);
    }
}

void Tableau::pivot(int slot, double value) {
    move(slot, value);
    Pivot& made = pivots_[waiting_++];
    made.slot = slot;
    const std::span<double> entering = made.cells.row(0);
    const double factor = -1 / std::exchange(entering[slot], -1);
    for (double& cell : entering) {
        cell *= factor;
    }
    std::ranges::copy(entering, rows_[made.row].cells.row(0).begin());
    rows_[made.row].age = waiting_;
    measure(made.row, entering);
}

void Tableau::endStep() {
    if (waiting_ < mostWaiting() && count(movedSlots_) <= kMostMovedSlots) {
        updateValues();
        return;
    }
    for (int row = 0; waiting_ == 0 && row < rows(); ++row) {
        values_[row] = kernels::dot(nonbasicValues_, cells(row));
    }
    catchUp();
}

// Undoing the waiting pivots on the values gives those of the variables that were nonbasic before them.
void Tableau::updateValues() {
    const int gathered = count(movedColumns_) / rows();
    movedColumns_.resize(movedSlots_.size() * rows_.size());
    const auto columnOf = [&](int moved) { return std::span(movedColumns_).subspan(moved * rows_.size(), rows()); };
    for (int row = 0; gathered < count(movedSlots_) && row < rows(); ++row) {
        for (int moved = gathered; moved < count(movedSlots_); ++moved) {
            columnOf(moved)[row] = cells(row)[movedSlots_[moved]];
        }
    }
    std::vector<double> before = nonbasicValues_;
    std::array<double, kMostWaiting> entered{};
    for (int turn = waiting_ - 1; turn >= 0; --turn) {
        entered[turn] = kernels::dot(before, pivots_[turn].cells.row(0));
        before[pivots_[turn].slot] = entered[turn];
    }
    values_ = baseValues_;
    for (int moved = 0; moved < count(movedSlots_); ++moved) {
        const int slot = movedSlots_[moved];
        kernels::addScaled(before[slot] - baseNonbasicValues_[slot], columnOf(moved), values_);
    }
    for (int turn = 0; turn < waiting_; ++turn) {
        values_[pivots_[turn].row] = entered[turn];
    }
}

void Tableau::applyPivots() {
    std::vector<AtSlots> atSlots(waiting_ - 1);
    for (int turn = 0; turn < count(atSlots); ++turn) {
        for (int other = 0; other < count(atSlots); ++other) {
            atSlots[turn].stays[other] = pivots_[other].slot == pivots_[turn].slot ? 0 : 1;
            atSlots[turn].entering[other] = pivots_[turn].cells.row(0)[pivots_[other].slot];
        }
    }
    forRuns(0, rows(), columns(), [&](int first, int end) {
        for (int group = first; group < end; group += kernels::kTargetsAtOnce) {
            const int groupEnd = std::min(group + kernels::kTargetsAtOnce, end);
            if (waiting_ > 1) {
                applyEarlierPivots(group, groupEnd, atSlots);
            }
            for (int row = group; row < groupEnd; ++row) {
                applyLastPivot(row);
            }
        }
    });
    waiting_ = 0;
}

/// All that wait but the last. The rows' cells at the pivots' slots go through them in turn, which gives the multiple
/// of each pivot's row that the other cells take.
void Tableau::applyEarlierPivots(int firstRow, int endRow, std::span<const AtSlots> atSlots) {
    const int turns = count(atSlots);
    const int targetCount = endRow - firstRow;
    std::array<std::array<double, kMostWaiting>, kernels::kTargetsAtOnce> slotCells{};
    std::array<double, std::size_t{kMostWaiting} * kernels::kTargetsAtOnce> weights{};
    std::array<double*, kernels::kTargetsAtOnce> targets{};
    std::array<const double*, kMostWaiting> sources{};
    for (int target = 0; target < targetCount; ++target) {
        targets[target] = rows_[firstRow + target].cells.row(0).data();
        for (int turn = 0; turn < turns; ++turn) {
            slotCells[target][turn] = targets[target][pivots_[turn].slot];
        }
    }
    for (int turn = 0; turn < turns; ++turn) {
        sources[turn] = pivots_[turn].cells.row(0).data();
        const auto& [stays, entering] = atSlots[turn];
        for (int target = 0; target < targetCount; ++target) {
            if (rows_[firstRow + target].age <= turn) {
                const double weight = weights[turn * targetCount + target] = slotCells[target][turn];
                for (int other = 0; other < kMostWaiting; ++other) {
                    slotCells[target][other] = stays[other] * slotCells[target][other] + weight * entering[other];
                }
            }
        }
    }
    kernels::addCombinations(std::span(sources).first(turns), weights.data(), std::span(targets).first(targetCount),
                             rows_[firstRow].cells.columns());
    for (int target = 0; target < targetCount; ++target) {
        for (int turn = 0; turn < turns; ++turn) {
            targets[target][pivots_[turn].slot] = slotCells[target][turn];
        }
    }
}

void Tableau::applyLastPivot(int row) {
    const Pivot& last = pivots_[waiting_ - 1];
    const std::span<double> own = rows_[row].cells.row(0);
    const double weight = std::exchange(rows_[row].age, 0) == waiting_ ? 0 : std::exchange(own[last.slot], 0);
    const auto [value, squares] =
        kernels::addScaledAndMeasure(weight, last.cells.row(0).first(nonbasicValues_.size()), own, nonbasicValues_);
    values_[row] = value;
    rows_[row].squaredLength = 1 + squares;
}

}  // namespace gridsplit::dc
