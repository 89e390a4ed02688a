#pragma once

#include "core/admm/problem.h"
#include "core/dc/network_state.h"
#include "core/dispatch/solver/working_set.h"

namespace gridsplit::scopf {

/// The working set as an ADMM problem: units and limits on one side, network states on the other.
/// Controls that cannot move are left out.
class AdmmForm {
public:
    /// With `mayRestLimits`, a first state with many limits leaves out those whose multiplier of 0 or ±penalty looks
    /// safest. They keep that multiplier.
    AdmmForm(const Setup& setup, const std::vector<State>& states, const Cluster& cluster, bool mayRestLimits);
    AdmmForm(const AdmmForm&) = delete;
    AdmmForm& operator=(const AdmmForm&) = delete;

    const admm::Problem& problem() const { return problem_; }
    int blocksBuiltHere() const;

    admm::Iterate start(const std::vector<State>& states, double rho) const;
    /// Takes the outputs and multipliers back into the states. The first state's outputs come rebalanced.
    void read(const admm::Iterate& iterate, std::vector<State>& states) const;

private:
    void addNetworkState(const State& state, std::vector<int> chosen);
    dc::RowProducts productsBySolves(const State& state, const std::vector<int>& chosen) const;
    void addUnitBlocks(const std::vector<State>& states);
    std::vector<double> columnsOf(const std::vector<double>& byControl) const;

    const Setup& setup_;
    std::vector<int> columns_;  ///< The controls that take part.
    dc::Balance balance_;
    admm::Problem problem_;
    std::vector<dc::NetworkState> networkStates_;
    std::vector<std::vector<int>> rowLimits_;  ///< By state, the limits that have a row.
};

/// The usual marginal cost over the usual range of a unit.
double naturalRho(const Setup& setup);
double usualMarginalCost(const Setup& setup);

}  // namespace gridsplit::scopf
