#pragma once

#include "core/dispatch/ac/rounds.h"

namespace gridsplit::acopf {

/// Improves on `search.best` by the test's named ADMM method, with one block for each state.
Status secureBySplitting(const Setup& setup, const Assessor& assessor, admm::ConvergenceTest& test, Search& search);

}  // namespace gridsplit::acopf
