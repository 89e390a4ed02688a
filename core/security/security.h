#pragma once

#include <functional>
#include <optional>

#include "core/base/run_control.h"
#include "core/security/result.h"

namespace gridsplit {

struct SecurityOptions {
    GridModel model = GridModel::Ac;
    bool ignoreQLimits = false;
    bool generatorOutages = false;
    bool spreadSlack = false;  ///< In the intact power flow. After a contingency the units always share the losses.
    std::optional<double> timeLimit;  ///< In seconds.
};

/// What the operator does after a contingency. Either list may be empty.
struct Redispatch {
    std::vector<double> unitMw;      ///< A move for each generator.
    std::vector<double> sheddingMw;  ///< For each island.
};

struct SecurityInputs {
    /// Unset: each branch in service, with a three-winding transformer as one.
    std::optional<ContingencyList> contingencies;
    /// If set, gives each contingency's corrective action. Called from several threads at once.
    std::function<Redispatch(const Contingency&)> redispatch;
};

/// Solves the intact grid at the network's own outputs, and then every contingency. Uses the threads of the caller's
/// withThreads(). In a cluster every rank calls it, takes a share, and returns the whole result.
SecurityResult analyseSecurity(const Network& network, const SecurityOptions& options = {},
                               const SecurityInputs& inputs = {}, const RunControl& control = {});

/// The voltages, flows and outputs after one contingency of that analysis, found again in milliseconds. Dead buses have
/// no voltage. A collapse is shown as its support holds it up; with no such state the status is not Solved.
PowerFlowResult stateAfter(const Network& network, const SecurityResult& result, const Contingency& contingency,
                           const Redispatch& redispatch = {});

}  // namespace gridsplit
