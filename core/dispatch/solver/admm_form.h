#pragma once

#include "core/admm/problem.h"
#include "core/dc/network_state.h"
#include "core/dispatch/solver/working_set.h"

namespace gridsplit::scopf {

/// The working set as an ADMM problem: units and limits on one side, network states on the other.
/// Controls that cannot move are left out.
class AdmmForm {
public:
    AdmmForm(const Setup& setup, const std::vector<State>& states, const Cluster& cluster);
    AdmmForm(const AdmmForm&) = delete;
    AdmmForm& operator=(const AdmmForm&) = delete;

    const admm::Problem& problem() const { return problem_; }
    int blocksBuiltHere() const;

    admm::Iterate start(const std::vector<State>& states, double rho) const;
    /// Takes the outputs and multipliers back into the states. The first state's outputs come rebalanced.
    void read(const admm::Iterate& iterate, std::vector<State>& states) const;

private:
    void addNetworkState(const State& state);
    void addUnitBlocks(const std::vector<State>& states);
    std::vector<double> columnsOf(const std::vector<double>& byControl) const;

    const Setup& setup_;
    std::vector<int> columns_;  ///< The controls that take part.
    dc::Balance balance_;
    admm::Problem problem_;
    std::vector<dc::NetworkState> networkStates_;
};

/// The usual marginal cost over the usual range of a unit.
double naturalRho(const Setup& setup);
double usualMarginalCost(const Setup& setup);

}  // namespace gridsplit::scopf
