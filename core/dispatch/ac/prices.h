#pragma once

#include "core/dispatch/ac/intact_optimum.h"
#include "core/security/ac/contingency_solver.h"

namespace gridsplit::acopf {

/// Each bus's price and its parts. `intact` holds the state of the intact grid at the optimum.
std::vector<Price> pricesOf(const Setup& setup, const Optimum& optimum, security::ContingencySolver& intact);

}  // namespace gridsplit::acopf
