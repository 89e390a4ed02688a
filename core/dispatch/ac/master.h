#pragma once

#include <optional>

#include "core/dispatch/ac/held_limits.h"

namespace gridsplit::acopf {

/// A point to assess next.
struct Proposal {
    Optimum optimum;
    std::vector<Assessor::Plan> plans;
    double predictedObjective = 0;  ///< $/h, by the held limits alone.
};

/// The intact optimal power flow with the held limits, each control within `radius` times its range of the centre.
/// Notes each held limit's price. Nothing if the interior point fails or is stopped.
std::optional<Proposal> solveMaster(const Setup& setup, const Assessor& assessor, HeldLimits& held,
                                    const Assessment& centre, double radius, const interior_point::Options& options);

}  // namespace gridsplit::acopf
