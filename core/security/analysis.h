#pragma once

#include <functional>

#include "core/security/ac/contingency_solver.h"
#include "core/security/security.h"

namespace gridsplit::security {

/// Sees each AC power flow that is found, with its contingency's place in the list. Called from several threads at
/// once, but from one for each batch of the sweep.
using FlowObserver = std::function<void(int, const ContingencySolver&)>;

/// analyseSecurity() of a list that listContingencies() gave.
SecurityResult analyse(const Network& network, const SecurityOptions& options, const ContingencyList& list,
                       const std::function<Redispatch(const Contingency&)>& redispatch, const RunControl& control,
                       const FlowObserver& observer = {});

}  // namespace gridsplit::security
