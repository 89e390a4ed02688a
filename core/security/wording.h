#pragma once

#include <string>
#include <vector>

#include "core/security/result.h"

namespace gridsplit::security {

/// The places of the result's contingencies: collapses, then shed load, then by the worst violation.
std::vector<int> worstFirst(const SecurityResult& result);

/// The element that a contingency troubles most; for a secure one, the element that it takes.
Subject worstSubjectOf(const SecurityResult& result, int contingency);
/// What is worst after it, such as "North – South carries 130% of its rating". Empty for a secure one.
std::string troubleOf(const ContingencyResult& result, const Network& network, GridModel model);

/// All that the intact state breaks.
StateViolations intactViolationsOf(const SecurityResult& result, const Network& network);
/// The verdict, its level, the figures and the actions.
Findings judgementOf(const SecurityResult& result, const Network& network);

}  // namespace gridsplit::security
