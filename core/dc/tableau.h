#pragma once

#include <span>
#include <vector>

#include "core/kernels/matrix.h"

namespace gridsplit::dc {

/// The dense tableau  basic = T · nonbasic  of a simplex method, with the values of both.
///
/// A pivot changes every cell, so on a tableau that outgrows the cache its time is that of the memory. There pivots
/// wait, and one pass applies many. Meanwhile the values are kept exact from a few columns, and any row can be had.
class Tableau {
public:
    int rows() const { return static_cast<int>(rows_.size()); }
    int columns() const { return static_cast<int>(nonbasicValues_.size()); }

    /// All columns come first.
    void addColumn(double value);
    /// The row is `cells` plus the earlier rows times `weights`, and counts from the next catchUp(). No pivot may wait.
    void addRow(std::span<const double> cells, std::vector<double> weights);
    /// No pivot or row may wait.
    void eraseRows(const std::vector<bool>& goes);
    /// Applies whatever waits.
    void catchUp();

    double value(int row) const { return values_[row]; }
    double nonbasicValue(int slot) const { return nonbasicValues_[slot]; }
    /// One more than the row's, when it was last chosen or caught up.
    double squaredLength(int row) const { return rows_[row].squaredLength; }
    /// As of the last catchUp().
    std::span<const double> cells(int row) const { return rows_[row].cells.row(0).first(nonbasicValues_.size()); }

    // A step chooses a row, moves nonbasic variables, may pivot, and ends.
    /// Returns the row as it is now, and measures it anew.
    std::span<const double> choose(int row);
    void move(int slot, double value);
    /// Exchanges the chosen row's variable, which takes `value`, with that of `slot`.
    void pivot(int slot, double value);
    void endStep();

private:
    struct Row {
        kernels::Matrix cells;
        double squaredLength = 1;
        int age = 0;  ///< How many of the waiting pivots it has had.
    };
    struct Pivot {
        int row = 0;
        int slot = 0;
        kernels::Matrix cells;  ///< The entering variable's row.
    };
    struct AtSlots;

    kernels::Matrix blankRow() const;
    int mostWaiting() const;
    void measure(int row, std::span<const double> cells);
    void completeNewRows();
    void applyPivots();
    void applyEarlierPivots(int firstRow, int endRow, std::span<const AtSlots> atSlots);
    void applyLastPivot(int row);
    void updateValues();

    std::vector<Row> rows_;
    std::vector<double> values_;
    std::vector<double> nonbasicValues_;
    std::vector<std::vector<double>> newRowWeights_;  ///< Of the last rows.
    std::vector<Pivot> pivots_;                       ///< Those that wait, then the chosen row, then spare room.
    int waiting_ = 0;

    // The last catchUp(), from which values follow.
    std::vector<double> baseValues_;
    std::vector<double> baseNonbasicValues_;
    std::vector<int> movedSlots_;
    std::vector<double> movedColumns_;  ///< One after another, for as many of those slots as were gathered.
};

}  // namespace gridsplit::dc
