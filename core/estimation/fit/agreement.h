#pragma once

#include <vector>

#include "core/admm/convergence.h"
#include "core/estimation/fit/boundary.h"

namespace gridsplit::estimation {

/// The step of the boundary buses on which the areas agree, after ADMM on one linearisation.
struct Agreement {
    Status status = Status::Solved;
    std::vector<Pair> step;
};

// Area k minimises ½‖Lₖᵀxₖ − bₖ‖². `rightSides` holds the bₖ only of the areas that this rank owns.

/// Two groups of blocks: the areas, and a consensus z, with Lₖᵀ(xₖ − z) = 0. Each area is so held to the consensus
/// as stiffly as its own readings hold it, and the number of iterations does not grow with the grid.
Agreement agreeByConsensus(const Boundary& boundary, const ByArea& rightSides, admm::ConvergenceTest& convergence,
                           double tolerance);

/// One block for each area and none besides, with xᵢ[j] = xⱼ[i] on the buses that two areas share.
Agreement agreeInPairs(Boundary& boundary, const ByArea& rightSides, admm::ConvergenceTest& convergence,
                       double tolerance);

}  // namespace gridsplit::estimation
