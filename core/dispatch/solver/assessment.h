#pragma once

#include "core/dispatch/solver/redispatch.h"
#include "core/security/dc/screener.h"

namespace gridsplit::scopf {

/// What a balanced dispatch costs, and where it is in trouble.
struct Assessment {
    std::vector<double> mw;
    double objective = kInfinity;
    bool complete = true;                  ///< No contingency in scope was passed over.
    std::vector<double> overloadBeforeMw;  ///< By contingency, before redispatch.
    /// Intact ones, and those after contingencies; when corrective, the limits that shape an overload that is left.
    std::vector<dc::Overload> overloads;
    std::vector<Redispatch> redispatches;
};

/// Prices dispatches, and remembers which limits each contingency's redispatch met.
class Assessor {
public:
    enum class Scope {
        Intact,
        /// When corrective, redispatches only each branch's worst contingencies and those that have had an overload
        /// left before. The cost is then too low, but found in a fraction of the time.
        Likely,
        Everything,
    };

    Assessor(const Setup& setup, const admm::ConvergenceTest& convergence);

    /// Lists `perBranch` overloads for each branch besides the held ones. Incomplete if the convergence test says to
    /// hurry.
    Assessment assess(const WorkingSet& working, Scope scope, int perBranch);
    /// The flows after every contingency, with lost output picked up but no redispatch.
    dc::Screening screen(const WorkingSet& working, const std::vector<double>& mw, int listedPerBranch, bool findsPeaks,
                         const admm::ConvergenceTest& convergence);

private:
    void screenInterfaces(const std::vector<double>& flows, const std::vector<double>& mw,
                          dc::Screening& screening) const;
    double addLackOfSpareCapacity(Assessment& assessment) const;
    std::vector<int> chooseForRedispatch(Assessment& assessment, Scope scope) const;
    double addRedispatches(Assessment& assessment, const std::vector<double>& flows,
                           const std::vector<int>& contingencies);

    const Setup& setup_;
    const admm::ConvergenceTest& convergence_;
    dc::Screener screener_;
    std::vector<std::vector<Limit>> interfaceLimits_;
    std::vector<std::vector<int>> likelyBranches_;
    std::vector<bool> troubled_;
};

/// The cost of the first state's outputs against the held limits alone, with each other state's best redispatch.
struct HeldCost {
    double objective = 0;
    std::vector<Redispatch> redispatches;  ///< For states 1, 2, ...
};

HeldCost heldCost(const Setup& setup, const std::vector<State>& states, Cluster& cluster);

}  // namespace gridsplit::scopf
