#pragma once

#include <functional>
#include <vector>

#include "core/security/aftermath.h"
#include "core/security/security.h"

namespace gridsplit::security {

/// Contingencies that one thread takes at a time.
inline constexpr int kBatchSize = 64;

/// Judges the contingency at a place in the list.
using Judge = std::function<ContingencyResult(int)>;

/// Runs `size` contingencies on the threads and ranks, each batch with a judge of its own, into `result`. A run that is
/// stopped or meets the time limit keeps those that it reached, and takes that status.
void sweep(int size, const std::function<Judge()>& newJudge, const SecurityOptions& options, const RunControl& control,
           SecurityResult& result);

/// Makes a contingency's result of its state, leaving out the violations that the intact state has already.
class ResultMaker {
public:
    ResultMaker(const Network& network, const SecurityResult& intact);

    static ContingencyResult begin(const Contingency& contingency, const Aftermath& aftermath);
    /// Each passes over a figure that breaks no emergency limit.
    void addFlow(const Overload& flow, ContingencyResult& result) const;
    void addVoltage(int bus, double vm, ContingencyResult& result) const;
    void addInterfaces(const std::vector<InterfaceFlow>& flows, ContingencyResult& result) const;
    /// Sorts the lists, and finds the outcome unless that is a collapse.
    static void finish(ContingencyResult& result);

private:
    std::vector<double> flowBars_;  ///< Beyond these a figure is listed.
    std::vector<std::pair<double, double>> voltageBars_;
    std::vector<InterfaceFlow> intactInterfaces_;
    const Network& network_;
};

}  // namespace gridsplit::security
