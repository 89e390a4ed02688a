#pragma once

#include <span>
#include <vector>

#include "core/dc/model.h"
#include "core/dc/tableau.h"

namespace gridsplit::dc {

/// Minimises convex piecewise-linear costs of some columns x and of a few dense rows y = Ax, exactly.
/// It serves the small problems beside ADMM: the best redispatch, a repair of balance, the finish on the active set.
///
/// It is a dual simplex method with long steps, on the tableau  basic = T · nonbasic.  Every variable has a price,
/// with  price(x) = −Aᵀ price(y)  throughout, and a nonbasic one sits at the corner of its cost that suits its price.
/// A step takes a basic variable whose value does not suit its price, and moves the price until it does.
/// It can start from any prices, so ADMM's multipliers leave it little to do.
class PiecewiseLp {
public:
    /// A price may pass a slope by `priceTolerance`, which steers steps away from the tiny pivots of rows that are
    /// almost parallel. The prices are then optimal for slopes that far off.
    explicit PiecewiseLp(double priceTolerance = 0) : priceTolerance_(priceTolerance) {}

    /// `slopes` has one entry more than `corners`; an infinite one at either end is a bound. All columns come first.
    void addColumn(std::span<const double> corners, std::span<const double> slopes, double price = 0);
    /// Charges `penalty`, which may be infinite, for each unit outside the window. A `price` other than 0 must already
    /// be part of the columns' prices. `coefficients` may stop short of the last column. Returns the row's number.
    int addRow(std::span<const double> coefficients, Window window, double penalty, double price = 0);

    enum class Outcome { Optimal, Infeasible, StepLimit };
    /// May be called again, also after more rows.
    Outcome solve(int mostSteps);

    /// Stops watching the rows that are strictly inside or outside their windows, to keep steps cheap. Their prices
    /// stay in force. A row goes only once more than `patience` calls have found it so. Returns their numbers.
    std::vector<int> releaseSettledRows(int patience = 0);

    std::vector<double> columnValues() const;
    double rowPrice(int row) const;

private:
    /// `place` counts along the cost: 2s on the segment of slope s, and 2c + 1 at corner c.
    struct Variable {
        int firstCorner;
        int firstSlope;
        int corners;
        int place;
        double price;
    };
    struct Basic {
        int variable;
        int settledFor = 0;  ///< Calls of releaseSettledRows() in a row.
    };
    /// The step length at which a price meets a slope. `slot` is into nonbasic_, or -1 for the leaving variable.
    struct Event {
        double length;
        int slot;
    };

    void addVariable(std::span<const double> corners, std::span<const double> slopes, double price);
    Window valuesAt(const Variable& variable, int place) const;
    double lengthToNextSlope(const Variable& variable, double rate) const;
    double wrongOf(int row) const;
    int mostWrongRow() const;
    bool step(int row, std::span<const double> cells);

    double priceTolerance_;
    int columns_ = 0;
    std::vector<double> corners_;
    std::vector<double> slopes_;
    std::vector<Variable> variables_;  ///< Columns, then rows.
    std::vector<std::vector<double>> rows_;
    std::vector<Basic> basics_;  ///< By row of the tableau, as nonbasic_ is by its slots.
    std::vector<int> nonbasic_;
    Tableau tableau_;
    std::vector<Event> events_;
};

}  // namespace gridsplit::dc
