#pragma once

#include <span>
#include <vector>

#include <string_view>
#include "core/grid/topology.h"
#include "core/kernels/kernels.h"

namespace gridsplit::dc {

/// The MW between which a flow is free of penalty; either end may be infinite.
struct Window {
    double lower = -kInfinity;
    double upper = kInfinity;

    double excess(double flow) const { return flow > upper ? flow - upper : flow < lower ? lower - flow : 0; }
};

/// One entry of a sparse vector.
struct Term {
    int index;
    double weight;
};

/// In radians within (−π, π]: shifts a whole turn apart are the same shift.
double shiftOf(const Branch& branch);
/// Its reactance is zero, or so small beside others that its flow cannot be read from its angles.
bool isTie(const Branch& branch);

/// The factored DC network. Vectors have one entry for each bus or branch of the case, in service or not.
/// What an island's injections leave unbalanced, its reference bus takes. Safe to share between threads.
///
/// The unknowns x are the angles, and the flow on each tie. With shifts φ,
///     K x = injections + Gᵀφ,    flows = G x − D φ,    K symmetric,
/// so one solve with K gives a branch's sensitivity to every injection and every flow's response to its loss.
class Model {
public:
    /// Throws InputError if the reactances give the network no unique flow. Keeps a reference to `network`.
    explicit Model(const Network& network);

    const Network& network() const { return network_; }
    const Islands& islands() const { return islands_; }

    /// Minus each live bus's load, shunt conductance and the constant losses of the DC lines that end there.
    std::vector<double> fixedInjections() const;
    /// Each island's sum of `injections`.
    std::vector<double> islandTotals(std::span<const double> injections) const;

    std::vector<double> flows(std::span<const double> injections) const;
    /// The change of flows for a change of injections: phase shifters play no part.
    std::vector<double> flowChanges(std::span<const double> injections) const;
    /// Degrees from each island's reference bus.
    std::vector<double> anglesDeg(std::span<const double> injections) const;
    /// PTDFᵀ·weights: by bus, the change of Σ weight·flow for each MW injected there. With the limits' multipliers as
    /// weights (positive at an upper limit), a bus's price is that of its reference bus minus this.
    std::vector<double> weightedPtdf(std::span<const double> branchWeights) const;

    /// RATE_A and the angle-difference limits together.
    Window intactWindow(int branch) const;

    // The parts, for those who solve for many branches at once.
    /// The length of x. Its last entry is always zero, and stands for references and buses out of service.
    int unknowns() const { return count(factor_.inversePivots); }
    int unknownOf(int bus) const { return unknownOfBus_[bus]; }
    /// The rows of G; zero for a branch that is not live.
    const std::vector<kernels::Difference>& flowRows() const { return flowRows_; }
    double shiftGain(int branch) const { return shiftGains_[branch]; }
    /// Lane i of x ← K⁻¹ times the row of G of branches[i]; spare lanes are zero.
    void solveForBranches(std::span<const int> branches, std::vector<kernels::Lanes>& x) const;
    /// The right-hand sides of solveForBranches(). Returns the entries of x that count, as kernels::solve takes them.
    std::vector<int> loadBranches(std::span<const int> branches, std::vector<kernels::Lanes>& x) const;
    const kernels::SparseFactor& factor() const { return factor_; }
    /// The diagonal of G K⁻¹Gᵀ, for the cost of a factorisation. It has fewer good digits than a solve gives.
    std::vector<double> roughOwnResponses() const;
    /// x ← K⁻¹x
    void solve(std::vector<double>& x) const;
    void solve(std::vector<kernels::Lanes>& x) const;
    /// Why a network with these reactances, or what an outage leaves of it, would have no unique flow.
    std::string_view causeOfSingularity() const;

private:
    void factorise();
    std::vector<double> solvedFor(std::span<const double> injections, bool withShifts) const;
    std::vector<double> flowsOf(const std::vector<double>& x) const;
    std::vector<double> byBus(const std::vector<double>& x) const;

    const Network& network_;
    Islands islands_;
    std::vector<int> unknownOfBus_;
    std::vector<kernels::Difference> flowRows_;
    std::vector<double> shiftGains_;  ///< D, in MW per radian.
    std::vector<int> shifters_;
    kernels::SparseFactor factor_;
};

}  // namespace gridsplit::dc
