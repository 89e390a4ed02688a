#pragma once

#include "core/dc/piecewise_lp.h"
#include "core/dispatch/solver/setup.h"

namespace gridsplit::scopf {

/// Outputs near `mw` that keep their limits and balance every island, as far as any can.
std::vector<double> rebalanced(const Setup& setup, std::vector<double> mw);

/// Names the islands that these rebalanced outputs leave short or long, with the MW; empty if there are none.
std::string describeImbalance(const Setup& setup, const std::vector<double>& mw);

/// Adds a column for a move from 0 within `window`, at `price` for each MW either way.
void addMoveColumn(dc::PiecewiseLp& lp, dc::Window window, double price);

}  // namespace gridsplit::scopf
