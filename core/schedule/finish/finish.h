#pragma once

#include "core/schedule/certificate.h"
#include "core/schedule/working_set.h"

namespace gridsplit::scheduling {

/// Goes from a point near the optimum until the certificate holds and the prices have settled. Each Newton step counts
/// as an iteration, and every rank takes them all. It may give up, or be interrupted, before that.
void finish(const Day& day, Point point, WorkingSet working, Certificate& certificate,
            admm::ConvergenceTest& convergence);

}  // namespace gridsplit::scheduling
