// The Frank-Wolfe gap of the overloads: one linear program with a row for each island.

#include "core/dc/relief.h"

#include <algorithm>
#include <array>

#include "core/dc/piecewise_lp.h"

namespace gridsplit::dc {

double mostRelief(const Islands& islands, std::span<const Injector> injectors, std::span<const double> gradient,
                  std::span<const Window> moves) {
    PiecewiseLp lp;
    std::vector<std::vector<double>> balances(islands.size());
    for (int column = 0; column < count(injectors); ++column) {
        lp.addColumn(std::array{std::min(moves[column].lower, 0.0), std::max(moves[column].upper, 0.0)},
                     std::array{-kInfinity, gradient[column], kInfinity});
        for (const Terminal& terminal : injectors[column]) {
            std::vector<double>& row = balances[islands.ofBus[terminal.bus]];
            row.resize(injectors.size());
            row[column] += terminal.share;
        }
    }
    for (const std::vector<double>& row : balances) {
        if (!row.empty()) {
            lp.addRow(row, {0, 0}, kInfinity);
        }
    }
    const bool solved = lp.solve(100 * (1 + islands.size())) == PiecewiseLp::Outcome::Optimal;
    return solved ? -kernels::dot(gradient, lp.columnValues()) : kInfinity;
}

}  // namespace gridsplit::dc
