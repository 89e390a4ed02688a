#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/base/findings.h"
#include "core/base/run_control.h"
#include "core/grid/network.h"
#include "core/security/security.h"

namespace gridsplit {

struct AcCheckOptions {
    bool qLimits = false;
};

/// A branch over its MVA rating, or a bus outside its voltage band, in the state where it is worst.
struct AcViolation {
    int element = 0;          ///< The branch or the bus.
    std::string contingency;  ///< Empty for the intact grid.
    double value = 0;         ///< MVA, or per-unit voltage.
    double limit = 0;
    int contingencies = 0;  ///< After how many contingencies the element breaks this limit; 0 for the intact grid.
};

/// Its own lists hold voltages to their normal limits in every state; the verdict comes from `analysis`.
/// An element is listed at most once for the intact grid, and once for its worst contingency. Worst first.
struct AcCheckResult {
    bool cancelled = false;
    bool intactConverged = false;  ///< If not, no contingency is tried.
    int contingencies = 0;         ///< How many there are.
    int checked = 0;               ///< How many were tried.
    int insecure = 0;              ///< Of those, how many break a limit or do not converge.
    double lossesMw = kUnknown;    ///< On the intact grid.
    double seconds = 0;
    std::vector<AcViolation> overloads;
    std::vector<AcViolation> voltages;
    std::vector<std::string> notConverged;   ///< Contingencies, in their order.
    std::optional<SecurityResult> analysis;  ///< Unset in a check by copies, as 0.1 made them.

    bool secure() const;
};

/// The security analysis of a dispatched network, with its lists by element.
AcCheckResult checkAc(const Network& dispatched, const SecurityOptions& options, const SecurityInputs& inputs,
                      const RunControl& control = {});

/// The network after contingency i, with the rows of the intact one. Called from several threads at once.
using NetworkAfter = std::function<Network(int)>;

/// The check by copies, for changes that are no Contingency. It is many times slower.
/// Runs an AC power flow, with losses spread over the units, on the intact grid and after each contingency.
/// Uses the threads of the caller's withThreads(). In a cluster every rank calls it and takes a share.
AcCheckResult checkAc(const Network& dispatched, const std::vector<std::string>& contingencyNames,
                      const NetworkAfter& networkAfter, const AcCheckOptions& options = {},
                      const RunControl& control = {});

Json toJson(const AcCheckResult& result, const Network& network);
AcCheckResult acCheckResultFromJson(const Json& json);

/// The words with which a dispatch's verdict owns up to having had no AC check.
inline constexpr std::string_view kCheckedInDcOnly = " (checked in DC only)";

/// Adds the check's tables, figures and marks to a dispatch's findings, and gives them the verdict of both.
void addAcCheck(Findings& findings, const AcCheckResult& result, const Network& network);

}  // namespace gridsplit
